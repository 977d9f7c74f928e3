// Turns the merged cells of a whole run into tables, with bootstrap intervals.

import type { Cell, Cells, Statistic } from "./aggregate.ts";
import { cellFrame, RESIDUAL_COLUMNS, residualFrame, sortedCells } from "./apply.ts";
import { runChain } from "./chain.ts";
import { toNumber } from "./formulas/values.ts";
import { type Frame, lazyFrame, noteOf, rowsOf, type Table } from "./frame.ts";
import { inheritedSupport, supportOfCells, withIntervals } from "./intervals.ts";
import { type Resampling, standardErrors } from "./standard-errors.ts";
import type { Step } from "./steps.ts";

/** Says why a fit that has coefficients, and clusters enough, has no interval. */
function withLostIntervals(frame: Frame, estimate: string): Frame {
  return lazyFrame(frame.lineage, (name) => {
    if (name !== "note") return frame.column(name);
    const [values, ends, clusters] = [estimate, `${estimate}Low`, "clusters"].map((each) =>
      Array.from(frame.column(each), toNumber),
    );
    return Array.from(frame.column(name), (note, row) => {
      const isLost = Number.isFinite(values[row]) && Number.isNaN(ends[row]) && clusters[row] > 1;
      return isLost ? noteOf(note, "there is no interval, since the fit failed in too many resamples") : note;
    });
  });
}

export function finishTables(
  allSteps: readonly Step[],
  merged: ReadonlyMap<string, Cells>,
  resampling: Resampling,
): Table[] {
  const steps = allSteps.filter((step) => step.pooled);
  const cells = new Map(
    [...merged].map(([name, each]) => [name, sortedCells(steps.find((step) => step.name === name) as Step, each)]),
  );
  const gathered = new Map(
    steps.flatMap((step) =>
      cells.has(step.name)
        ? [[step, cellFrame(step, cells.get(step.name) as Cell[], step.statistic as Statistic)] as const]
        : [],
    ),
  );
  const first = (step: Step): Frame => gathered.get(step) as Frame;
  const plain = runChain(steps, first, (_, frame) => frame);
  const errors = standardErrors(steps, plain, cells, resampling);

  const frames = runChain(steps, first, (step, frame, source) => {
    const { statistic } = step;
    if (!statistic) return frame;
    const supports = source
      ? inheritedSupport(step, frame, source)
      : supportOfCells(cells.get(step.name) as Cell[], resampling.strata);
    const errorsOf = (estimate: string): number[] => errors.get(`${step.name}.${estimate}`) as number[];
    const whole = withIntervals(step, statistic, frame, supports, errorsOf);
    return statistic.mayNotConverge && resampling.replicates > 0
      ? withLostIntervals(whole, statistic.estimates[0])
      : whole;
  });

  return steps.flatMap((step) => {
    const frame = frames.get(step.name) as Frame;
    const { name, keys, statistic } = step;
    const estimates = statistic?.estimates ?? [];
    const tables = [{ name, keys, estimates, columns: step.columns, rows: rowsOf(frame, step.columns) }];
    if (step.residuals && step.source.pooled) {
      const columns = [...step.source.keys, ...RESIDUAL_COLUMNS];
      const rows = rowsOf(residualFrame(step, frames.get(step.source.name) as Frame, frame), columns);
      tables.push({ name: `${step.name}-residuals`, keys: step.source.keys, estimates: [], columns, rows });
    }
    return tables;
  });
}
