// Writes the files that grow with the run, one leaf of cases at a time.

import { closeSync, openSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { temporaryFor } from "../../local/folder-store.ts";
import { pause } from "../common/pause.ts";
import { csvLine, csvRows, markFor } from "../output/csv.ts";
import type { Value } from "../sweep/expression.ts";
import type { Reducer, Reduction } from "../sweep/reducer.ts";
import { RESIDUAL_COLUMNS, residualFrame } from "../sweep/tables/apply.ts";
import { caseColumns } from "../sweep/tables/case-frame.ts";
import { type Frame, frameOfTable, type Table } from "../sweep/tables/frame.ts";
import { CASES } from "../sweep/tables/steps.ts";
import { type RunFolder, readerOf } from "./folder.ts";
import { syntheticLabel } from "./manifest.ts";

/** Is shown each leaf's rows in turn. */
export interface Sink {
  add(frameOf: (table: string) => Frame): void;
  finish?(): void;
  /** Called in the end, whatever happened. */
  dispose?(): void;
}

const ROWS_AT_ONCE = 4096;

function csvSink(
  path: string,
  mark: string,
  columns: readonly string[],
  label: string | undefined,
  pick: (frameOf: (table: string) => Frame) => Frame,
): Sink {
  const temporary = temporaryFor(path);
  let file: number | undefined = openSync(temporary, "w");
  const close = (): void => {
    if (file !== undefined) closeSync(file);
    file = undefined;
  };
  writeFileSync(file, mark + csvLine(label ? [...columns, "input"] : columns));
  return {
    add(frameOf) {
      const frame = pick(frameOf);
      const values = [
        ...columns.map((name) => frame.column(name)),
        ...(label ? [new Array<Value>(frame.length).fill(label)] : []),
      ];
      for (let row = 0; row < frame.length; row += ROWS_AT_ONCE)
        writeFileSync(file as number, csvRows(values, row, Math.min(frame.length, row + ROWS_AT_ONCE)));
    },
    finish() {
      close();
      renameSync(temporary, path);
    },
    dispose() {
      close();
      rmSync(temporary, { force: true });
    },
  };
}

function csvSinks({ folder, plan, manifest }: RunFolder, { steps }: Reducer, { tables }: Reduction): Sink[] {
  const { inputs, variants, tables: specs, outputs } = plan.job;
  const mark = markFor([
    JSON.stringify([
      inputs.map(({ id, suite }) => [id, suite]),
      variants.map(({ label, axes }) => [label, axes]),
      outputs,
    ]),
  ]);
  const tableMark = markFor([mark, JSON.stringify([specs, inputs])]);
  const label = syntheticLabel(manifest);
  const tablePath = (name: string): string => join(folder, "tables", `${name}.csv`);
  // In cases.csv, each synthetic record's own name says so.
  const sinks = [csvSink(join(folder, "cases.csv"), mark, caseColumns(plan), undefined, (frameOf) => frameOf(CASES))];
  for (const step of steps) {
    if (!step.pooled && step.spec.save !== false)
      sinks.push(csvSink(tablePath(step.name), tableMark, step.columns, label, (frameOf) => frameOf(step.name)));
    if (!step.spec.residuals || step.source.pooled) continue;
    const fitted = step.pooled ? frameOfTable(tables.find((table) => table.name === step.name) as Table) : undefined;
    const residuals = (frameOf: (table: string) => Frame): Frame =>
      residualFrame(step, frameOf(step.source.name), fitted ?? frameOf(step.name));
    sinks.push(
      csvSink(
        tablePath(`${step.name}-residuals`),
        tableMark,
        [...step.source.keys, ...RESIDUAL_COLUMNS],
        label,
        residuals,
      ),
    );
  }
  return sinks;
}

export async function streamCases(
  run: RunFolder,
  reducer: Reducer,
  sinks: readonly Sink[],
  signal?: AbortSignal,
): Promise<void> {
  try {
    const reader = await readerOf(run);
    for (const leaf of reducer.leaves) {
      await pause(signal);
      const frameOf = reducer.framesOf(leaf, await reader.read(leaf));
      for (const sink of sinks) sink.add(frameOf);
    }
    for (const sink of sinks) sink.finish?.();
  } finally {
    for (const sink of sinks) sink.dispose?.();
  }
}

/** cases.csv, and the tables that have rows for each record. */
export function exportCases(
  run: RunFolder,
  reducer: Reducer,
  reduction: Reduction,
  others: readonly Sink[],
  signal?: AbortSignal,
): Promise<void> {
  return streamCases(run, reducer, [...csvSinks(run, reducer, reduction), ...others], signal);
}
