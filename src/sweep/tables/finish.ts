// Turns the merged cells of a whole run into tables, with bootstrap intervals.

import { intervalFactor, resamples } from "../../stats/bootstrap.ts";
import { toNumber, type Value } from "../expression.ts";
import { type Cell, type Cells, resampleCells, type Statistic } from "./aggregate.ts";
import {
  applyStep,
  cellFrame,
  inputOf,
  matchRows,
  RESIDUAL_COLUMNS,
  residualFrame,
  sortedCells,
  withOutputColumns,
} from "./apply.ts";
import { type Frame, lazyFrame, rowsOf, type Table, tabulate } from "./frame.ts";
import { intervalColumns, type Step } from "./steps.ts";

export interface Resampling {
  /** The number of clusters in each suite. */
  readonly strata: readonly number[];
  readonly replicates: number;
  readonly seed: number;
}

const statisticOf = (step: Step): Statistic | undefined =>
  "statistic" in step.action ? step.action.statistic : undefined;

/** Runs the pooled steps in order. `first` gives those that read the records' rows, and `amend` adjusts each result. */
function runChain(
  steps: readonly Step[],
  first: (step: Step) => Frame,
  amend: (step: Step, frame: Frame, source?: Frame) => Frame,
): Map<string, Frame> {
  const frames = new Map<string, Frame>();
  const earlier = (name: string): { frame: Frame; keys: readonly string[] } => ({
    frame: frames.get(name) as Frame,
    keys: steps.find((step) => step.name === name)?.keys ?? [],
  });
  for (const step of steps) {
    const source = frames.get(step.source.name);
    frames.set(
      step.name,
      withOutputColumns(step, amend(step, source ? applyStep(step, source) : first(step), source), earlier),
    );
  }
  return frames;
}

/** A resample's rows. Statistics that are not resampled are blank, so that no interval is built on them. */
function resampledFrame(step: Step, point: Frame, cells: readonly Cell[], weights: Float64Array): Frame {
  const statistic = statisticOf(step) as Statistic;
  const estimates = resampleCells(cells, weights, statistic);
  return lazyFrame(point.statuses, (name) => {
    const index = statistic.estimates.indexOf(name);
    if (index >= 0) return estimates[index];
    return step.keys.includes(name) ? point.column(name) : new Float64Array(point.length).fill(Number.NaN);
  });
}

/** Adds to each row's count, sum and sum of squares of its distance from the point estimate. */
function addDistances(sums: Float64Array, values: ArrayLike<Value>, point: readonly number[], times: number): void {
  if (values.length !== point.length) return;
  for (let row = 0; row < point.length; row++) {
    const distance = toNumber(values[row]) - point[row];
    if (!Number.isFinite(distance)) continue;
    sums[3 * row] += times;
    sums[3 * row + 1] += times * distance;
    sums[3 * row + 2] += times * distance * distance;
  }
}

/** For each step and estimate: each row's standard deviation over the resamples. */
function standardErrors(
  steps: readonly Step[],
  points: Map<string, Frame>,
  cells: Map<string, Cell[]>,
  resampling: Resampling,
): Map<string, number[]> {
  const tallies = steps.flatMap((step) =>
    (statisticOf(step)?.estimates ?? []).map((column) => {
      const point = Array.from((points.get(step.name) as Frame).column(column), toNumber);
      return { step, column, point, sums: new Float64Array(3 * point.length) };
    }),
  );
  const replicates = resampling.strata.some((size) => size > 1) && tallies.length > 0 ? resampling.replicates : 0;
  for (const { weights, times } of resamples(resampling.strata, replicates, resampling.seed)) {
    const frames = runChain(
      steps,
      (step) => resampledFrame(step, points.get(step.name) as Frame, cells.get(step.name) as Cell[], weights),
      (_, frame) => frame,
    );
    for (const { step, column, point, sums } of tallies)
      addDistances(sums, (frames.get(step.name) as Frame).column(column), point, times);
  }
  return new Map(
    tallies.map(({ step, column, point, sums }) => [
      `${step.name}.${column}`,
      point.map((_, row) => {
        const count = sums[3 * row];
        const total = sums[3 * row + 1];
        const squares = sums[3 * row + 2];
        return count > Math.max(1, replicates / 2)
          ? Math.sqrt(Math.max(0, squares - (total * total) / count) / (count - 1))
          : Number.NaN;
      }),
    ]),
  );
}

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
    return lazyFrame(frame.statuses, (name) => {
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
