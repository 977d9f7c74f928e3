// Turns the merged cells of a whole run into tables, with bootstrap intervals.

import type { Value } from "../common/values.ts";
import { type Cell, type Cells, emptyCell, type Statistic } from "./aggregate.ts";
import { applyStep, cellFrame, RESIDUAL_COLUMNS, residualFrame, sortedCells } from "./apply.ts";
import { runChain } from "./chain.ts";
import { departuresOf, type Frame, rowsOf, type Table } from "./frame.ts";
import { withIntervals } from "./intervals.ts";
import { type Resampling, standardErrors } from "./standard-errors.ts";
import type { Step } from "./steps.ts";
import { Bases } from "./support.ts";

/** Keys that a table must have a row for. One that is undefined may have any value. */
export type ExpectedKeys = (step: Step) => readonly (readonly (Value | undefined)[])[];

/** Adds a cell without cases for each expected key that has none. */
function withExpected(cells: Cells, expected: ReturnType<ExpectedKeys>, statistic: Statistic): Cells {
  if (expected.length === 0) return cells;
  const nameOf = (key: readonly (Value | undefined)[]): string =>
    JSON.stringify(key.map((value, i) => (expected[0][i] === undefined ? null : value)));
  const found = new Set([...cells.values()].map(({ key }) => nameOf(key)));
  const missing = expected.map(nameOf).filter((name) => !found.has(name));
  return new Map([...cells, ...missing.map((name) => [name, emptyCell(JSON.parse(name), statistic)] as const)]);
}

export function finishTables(
  allSteps: readonly Step[],
  merged: ReadonlyMap<string, Cells>,
  resampling: Resampling,
  expectedKeys: ExpectedKeys,
): Table[] {
  const steps = allSteps.filter((step) => step.pooled);
  const cells = new Map<string, Cell[]>();
  const gathered = new Map<Step, Frame>();
  for (const step of steps) {
    const own = merged.get(step.name);
    if (!own || !step.statistic) continue;
    const sorted = sortedCells(step, withExpected(own, expectedKeys(step), step.statistic));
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
    const errorsOf = (estimate: string): number[] => errors.get(`${step.name}.${estimate}`) as number[];
    const [first] = step.statistic.estimates;
    const hasFailedFits = (row: number): boolean =>
      step.statistic.mayNotConverge === true && Number.isNaN(errorsOf(first)[row]);
    return withIntervals(
      step,
      frame,
      bases.of(step, frame, source, hasFailedFits),
      errorsOf,
      resampling.replicates > 0,
    );
  });

  return steps.flatMap((step) => {
    const frame = frames.get(step.name) as Frame;
    const { name, keys, statistic, columns } = step;
    const estimates = statistic?.estimates ?? [];
    const tables: Table[] = [
      { name, keys, estimates, columns, rows: rowsOf(frame, columns), ofAllCases: departuresOf(frame, columns) },
    ];
    if (step.residuals && step.source.pooled) {
      const columns = [...step.source.keys, ...RESIDUAL_COLUMNS];
      const rows = rowsOf(residualFrame(step, frames.get(step.source.name) as Frame, frame), columns);
      tables.push({ name: `${step.name}-residuals`, keys: step.source.keys, estimates: [], columns, rows });
    }
    return tables;
  });
}
