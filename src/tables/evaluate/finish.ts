// Turns the merged cells of a whole run into tables, with bootstrap intervals.

import type { Value } from "../../common/values.ts";
import { departuresOf, type Frame, rowsOf, type Table } from "../data-frame.ts";
import { withIntervals } from "../intervals/intervals.ts";
import { type Resampling, standardErrors } from "../intervals/standard-errors.ts";
import { Bases } from "../intervals/support.ts";
import type { Step } from "../spec/steps.ts";
import { type Cell, type Cells, emptyCell, type Statistic, withUnassessed } from "./aggregate.ts";
import { applyStep, cellFrame, residualColumns, residualFrame, sortedCells } from "./apply.ts";
import { runChain } from "./chain.ts";

type PartialKey = readonly (Value | undefined)[];

/** The keys of an inventory's rows in a table. One that is undefined may have any value, and is so in all of them. */
export interface RowKeys {
  /** Those that the table must have a row for. */
  readonly expected: readonly PartialKey[];
  /** Those of the structures that meet no record. */
  readonly withoutRecords: readonly PartialKey[];
}

/** Adds a cell without cases for each expected key that has none, and marks the cells that lack a structure. */
function withEveryRow(cells: Cells, { expected, withoutRecords }: RowKeys, statistic: Statistic): Cells {
  const pattern = expected.at(0) ?? withoutRecords.at(0);
  if (!pattern) return cells;
  const nameOf = (key: PartialKey): string =>
    JSON.stringify(key.map((value, i) => (pattern[i] === undefined ? null : value)));
  const [found, lacking] = [[...cells.values()].map(({ key }) => key), withoutRecords].map(
    (keys) => new Set(keys.map(nameOf)),
  );
  const all: Cells = new Map();
  for (const [name, cell] of cells) all.set(name, lacking.has(nameOf(cell.key)) ? withUnassessed(cell) : cell);
  for (const name of expected.map(nameOf)) if (!found.has(name)) all.set(name, emptyCell(JSON.parse(name), statistic));
  return all;
}

export function finishTables(
  allSteps: readonly Step[],
  merged: ReadonlyMap<string, Cells>,
  resampling: Resampling,
  rowKeysOf: (step: Step) => RowKeys,
): Table[] {
  const steps = allSteps.filter((step) => step.pooled);
  const cells = new Map<string, Cell[]>();
  const gathered = new Map<Step, Frame>();
  for (const step of steps) {
    const own = merged.get(step.name);
    if (!own || !step.statistic) continue;
    const sorted = sortedCells(step, withEveryRow(own, rowKeysOf(step), step.statistic));
    cells.set(step.name, sorted);
    gathered.set(step, cellFrame(step, sorted, step.statistic));
  }
  const rowsOfStep = (step: Step, source: Frame | undefined): Frame =>
    source ? applyStep(step, source) : (gathered.get(step) as Frame);
  const errors = standardErrors(steps, runChain(steps, rowsOfStep), cells, resampling);

  const bases = new Bases(resampling.strata, cells);
  const frames = runChain(steps, (step, source) => {
    const frame = rowsOfStep(step, source);
    if (!step.statistic) return frame;
    const own = errors.get(step) as number[][];
    const hasFailedFits = (row: number): boolean => step.statistic.mayNotConverge === true && Number.isNaN(own[0][row]);
    return withIntervals(step, frame, bases.of(step, frame, source, hasFailedFits), own, resampling.replicates > 0);
  });

  return steps.flatMap((step) => {
    const frame = frames.get(step.name) as Frame;
    const { name, keys, statistic, columns } = step;
    const estimates = statistic?.estimates ?? [];
    const tables: Table[] = [
      { name, keys, estimates, columns, rows: rowsOf(frame, columns), ofAllCases: departuresOf(frame, columns) },
    ];
    if (step.residuals && step.source.pooled) {
      const columns = residualColumns(step);
      const rows = rowsOf(residualFrame(step, frames.get(step.source.name) as Frame, frame), columns);
      tables.push({ name: `${step.name}-residuals`, keys: step.source.keys, estimates: [], columns, rows });
    }
    return tables;
  });
}
