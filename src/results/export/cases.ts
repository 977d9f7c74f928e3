// The CSV files that have rows for each case or each record.

import { closeSync, openSync, writeFileSync } from "node:fs";
import type { Value } from "../../common/values.ts";
import { bomFor, csvLine, csvRows } from "../../files/text/csv.ts";
import type { RunFolder } from "../../run-folder/folder.ts";
import { syntheticLabel } from "../../run-folder/manifest.ts";
import type { Job } from "../../sweep/job/job.ts";
import { caseColumns } from "../../sweep/reduce/case-frame.ts";
import type { FrameOf, Reducer, Reduction } from "../../sweep/reduce/reducer.ts";
import { type DataFrame, frameOfTable, type Table } from "../../tables/data-frame.ts";
import { residualColumns, residualFrame } from "../../tables/evaluate/apply.ts";
import { CASES, type Step } from "../../tables/spec/steps.ts";
import { type CaseConsumer, tempFileFor } from "./consumers.ts";
import type { TableFiles } from "./table-files.ts";

const ROWS_AT_ONCE = 512;

type Selector = (frameOf: FrameOf) => DataFrame;

interface CsvFile {
  readonly name: string;
  readonly mark: string;
  readonly columns: readonly string[];
  /** For a last column, `input`. */
  readonly label?: string;
}

function csvWriter(folder: string, { name, mark, columns, label }: CsvFile, select: Selector): CaseConsumer {
  const temp = tempFileFor(folder, name);
  let file: number | undefined = temp.write(() => openSync(temp.path, "w"));
  const put = (text: string): void => temp.write(() => writeFileSync(file as number, text));
  const close = (): void => {
    if (file !== undefined) closeSync(file);
    file = undefined;
  };
  put(mark + csvLine(label ? [...columns, "input"] : columns));
  return {
    add(frameOf) {
      const frame = select(frameOf);
      const values = columns.map((column) => frame.column(column));
      if (label) values.push(new Array<Value>(frame.length).fill(label));
      for (let row = 0; row < frame.length; row += ROWS_AT_ONCE)
        put(csvRows(values, row, Math.min(frame.length, row + ROWS_AT_ONCE)));
    },
    finish() {
      close();
      temp.commit();
    },
    dispose() {
      close();
      temp.discard();
    },
  };
}

function byteOrderMark({ inputs, variants, outputs, inventory = [], recordColumns = [] }: Job): string {
  const ofRecords = inputs.map(({ id, suite, properties }) => [
    id,
    suite,
    recordColumns.map((name) => properties[name]),
  ]);
  const names = [ofRecords, recordColumns, variants.map(({ label, axes }) => [label, axes]), outputs];
  return bomFor([JSON.stringify(names)]) || bomFor(inventory.map(({ values }) => bomFor(values)));
}

function tableWriter(run: RunFolder, stem: string, columns: readonly string[], select: Selector): CaseConsumer {
  const { folder, plan, manifest } = run;
  const mark = bomFor([byteOrderMark(plan.job), JSON.stringify([plan.job.tables, plan.job.inputs])]);
  return csvWriter(folder, { name: `${stem}.csv`, mark, columns, label: syntheticLabel(manifest) }, select);
}

function residualWriter(run: RunFolder, files: TableFiles, step: Step, fitted: Selector): CaseConsumer {
  const select: Selector = (frameOf) => residualFrame(step, frameOf(step.source.name), fitted(frameOf));
  return tableWriter(run, files.stemOf(`${step.name}-residuals`), residualColumns(step), select);
}

/** Writers of cases.csv and the per-record tables, which can be written before the run has ended. */
export function caseWriters(run: RunFolder, files: TableFiles, { steps }: Reducer): CaseConsumer[] {
  // In cases.csv, each synthetic record's own name says so.
  const cases = { name: "cases.csv", mark: byteOrderMark(run.plan.job), columns: caseColumns(run.plan) };
  const consumers = [csvWriter(run.folder, cases, (frameOf) => frameOf(CASES))];
  for (const step of steps.filter(({ pooled }) => !pooled)) {
    const own: Selector = (frameOf) => frameOf(step.name);
    if (step.spec.save !== false) consumers.push(tableWriter(run, files.stemOf(step.name), step.columns, own));
    if (step.residuals) consumers.push(residualWriter(run, files, step, own));
  }
  return consumers;
}

/** Writers of per-record residuals from pooled fits, which need the finished reduction. */
export function pooledResidualWriters(
  run: RunFolder,
  files: TableFiles,
  { steps }: Reducer,
  { tables }: Reduction,
): CaseConsumer[] {
  return steps
    .filter(({ pooled, residuals, source }) => pooled && residuals && !source.pooled)
    .map((step) => {
      const fitted = frameOfTable(tables.find((table) => table.name === step.name) as Table);
      return residualWriter(run, files, step, () => fitted);
    });
}
