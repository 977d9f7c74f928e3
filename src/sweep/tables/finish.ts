// Turns the merged cells of a whole run into tables, with bootstrap intervals.

import { intervalFactor } from "../../stats/bootstrap.ts";
import { toNumber, type Value } from "../expression.ts";
import type { Cell, Cells, Statistic } from "./aggregate.ts";
import { cellFrame, inputOf, matchRows, RESIDUAL_COLUMNS, residualFrame, sortedCells } from "./apply.ts";
import { runChain, statisticOf } from "./chain.ts";
import { type Frame, lazyFrame, rowsOf, type Table, tabulate } from "./frame.ts";
import { type Resampling, standardErrors } from "./standard-errors.ts";
import { intervalColumns, type Step } from "./steps.ts";

/** How many clusters stand behind each row: for a table built on another, the most behind any row that it read. */
function clusterCounts(
  step: Step,
  frame: Frame,
  source: Frame | undefined,
  cells: readonly Cell[] | undefined,
): number[] {
  if (!source) return (cells as Cell[]).map((cell) => (cell.stride > 0 ? cell.clusters.length / cell.stride : 0));
  const input = inputOf(step, source);
  const behind = input.column("clusters");
  const counts = new Array<number>(frame.length).fill(0);
  matchRows(input, frame, step.keys).forEach((match, row) => {
    if (match !== undefined) counts[match] = Math.max(counts[match], toNumber(behind[row]) || 0);
  });
  return counts;
}

export function finishTables(
  allSteps: readonly Step[],
  merged: ReadonlyMap<string, Cells>,
  resampling: Resampling,
): Table[] {
  const steps = allSteps.filter((step) => step.pooled);
  const cells = new Map([...merged].map(([name, each]) => [name, sortedCells(each)]));
  const first = (step: Step): Frame => cellFrame(step, cells.get(step.name) as Cell[], statisticOf(step) as Statistic);
  const errors = standardErrors(
    steps,
    runChain(steps, first, (_, frame) => frame),
    cells,
    resampling,
  );
  const factors = new Map<number, number>();

  const frames = runChain(steps, first, (step, frame, source) => {
    const statistic = statisticOf(step);
    if (!statistic) return frame;
    const clusters = clusterCounts(step, frame, source, cells.get(step.name));
    for (const count of clusters) if (count > 1 && !factors.has(count)) factors.set(count, intervalFactor(count));
    return lazyFrame(frame.lineage, (name) => {
      if (!intervalColumns(statistic.estimates).includes(name)) return frame.column(name);
      if (name === "clusters") return clusters;
      const [, column, side] = /^(.*)(Low|High)$/.exec(name) as string[];
      const [point, error] = [frame.column(column), errors.get(`${step.name}.${column}`) as number[]];
      return tabulate<Value>(
        frame.length,
        (row) =>
          toNumber(point[row]) + (side === "Low" ? -1 : 1) * (factors.get(clusters[row]) ?? Number.NaN) * error[row],
      );
    });
  });

  return steps.flatMap((step) => {
    const frame = frames.get(step.name) as Frame;
    const tables = [
      {
        name: step.name,
        keys: step.keys,
        estimates: statisticOf(step)?.estimates ?? [],
        columns: step.columns,
        rows: rowsOf(frame, step.columns),
      },
    ];
    if (step.spec.residuals && step.source.pooled) {
      const columns = [...step.source.keys, ...RESIDUAL_COLUMNS];
      const rows = rowsOf(residualFrame(step, frames.get(step.source.name) as Frame, frame), columns);
      tables.push({ name: `${step.name}-residuals`, keys: step.source.keys, estimates: [], columns, rows });
    }
    return tables;
  });
}
