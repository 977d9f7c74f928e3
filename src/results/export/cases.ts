// The CSV files that have rows for each case or each record.

import { closeSync, openSync, writeFileSync } from "node:fs";
import type { Value } from "../../common/values.ts";
import { bomFor, csvLine, csvRows } from "../../files/text/csv.ts";
import type { RunFolder } from "../../run-folder/folder.ts";
import { syntheticLabel } from "../../run-folder/manifest.ts";
import type { Job } from "../../sweep/job/job.ts";
import { caseColumns } from "../../sweep/reduce/case-frame.ts";
import type { FrameOf, Reducer } from "../../sweep/reduce/reducer.ts";
import type { DataFrame } from "../../tables/data-frame.ts";
import { CASES, fitsAwaited, type Step } from "../../tables/spec/steps.ts";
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

function tableWriters(run: RunFolder, files: TableFiles, steps: readonly Step[]): CaseConsumer[] {
  return steps
    .filter(({ pooled, spec }) => !pooled && spec.save !== false)
    .map(({ name, columns }) => tableWriter(run, files.stemOf(name), columns, (frameOf) => frameOf(name)));
}

const awaitsFit = (step: Step): boolean => fitsAwaited(step).length > 0;

/** Writers of cases.csv and the per-record tables that can be written before the run has ended. */
export function caseWriters(run: RunFolder, files: TableFiles, { steps }: Reducer): CaseConsumer[] {
  // In cases.csv, each synthetic record's own name says so.
  const cases = { name: "cases.csv", mark: byteOrderMark(run.plan.job), columns: caseColumns(run.plan) };
  const early = steps.filter((step) => !awaitsFit(step));
  return [csvWriter(run.folder, cases, (frameOf) => frameOf(CASES)), ...tableWriters(run, files, early)];
}

/** Writers of the other per-record tables, which read the residuals of pooled fits. */
export const residualWriters = (run: RunFolder, files: TableFiles, { steps }: Reducer): CaseConsumer[] =>
  tableWriters(run, files, steps.filter(awaitsFit));
