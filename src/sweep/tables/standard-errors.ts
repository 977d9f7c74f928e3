// The bootstrap: the pooled tables are made again from resampled clusters of records.

import { batchesOf } from "../../common/collections.ts";
import { resamples } from "../../stats/bootstrap.ts";
import { toNumber, type Value } from "../expression.ts";
import type { Cell, Statistic } from "./aggregate.ts";
import { runChain, statisticOf } from "./chain.ts";
import { type Frame, lazyFrame } from "./frame.ts";
import type { Step } from "./steps.ts";

export interface Resampling {
  /** The number of clusters in each suite. */
  readonly strata: readonly number[];
  readonly replicates: number;
  readonly seed: number;
}

/** Resamples are summed this many at a time: the cells then leave memory less often, and the adders stay busy. */
const RESAMPLES_AT_ONCE = 4;

/** For each of up to four resamples, a column for each estimate, with each cluster counted as its weight says. */
function resampleCells(
  cells: readonly Cell[],
  resamples: readonly Float64Array[],
  statistic: Statistic,
): Float64Array[][] {
  const columns = resamples.map(() => statistic.estimates.map(() => new Float64Array(cells.length).fill(Number.NaN)));
  const weights = new Float64Array(RESAMPLES_AT_ONCE * resamples[0].length);
  for (let i = 0; i < weights.length; i++) weights[i] = resamples[i & 3]?.[i >> 2] ?? 0;
  const width = (cells.find((cell) => cell.stride > 0)?.stride ?? 1) - 1;
  const sums = Array.from({ length: RESAMPLES_AT_ONCE }, () => new Float64Array(width));
  for (let row = 0; row < cells.length; row++) {
    if (cells[row].stride === 0) continue;
    weighSums(cells[row], weights, sums);
    for (let i = 0; i < columns.length; i++) statistic.estimate(sums[i], columns[i], row);
  }
  return columns;
}

/** `weights` holds four for each cluster. */
function weighSums({ clusters, stride }: Cell, weights: Float64Array, sums: readonly Float64Array[]): void {
  for (let k = 1; k < stride; k++) {
    let a = 0;
    let b = 0;
    let c = 0;
    let d = 0;
    for (let at = 0; at < clusters.length; at += stride) {
      const first = clusters[at] << 2;
      const value = clusters[at + k];
      a += weights[first] * value;
      b += weights[first + 1] * value;
      c += weights[first + 2] * value;
      d += weights[first + 3] * value;
    }
    sums[0][k - 1] = a;
    sums[1][k - 1] = b;
    sums[2][k - 1] = c;
    sums[3][k - 1] = d;
  }
}

/** A resample's rows. Statistics that are not resampled are blank, so that no interval is built on them. */
function resampledFrame(step: Step, point: Frame, estimates: readonly Float64Array[]): Frame {
  const statistic = statisticOf(step) as Statistic;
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
export function standardErrors(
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
  const gathered = steps.filter((step) => cells.has(step.name));
  for (const batch of batchesOf(resamples(resampling.strata, replicates, resampling.seed), RESAMPLES_AT_ONCE)) {
    const weights = batch.map((each) => each.weights);
    const estimates = gathered.map((step) =>
      resampleCells(cells.get(step.name) as Cell[], weights, statisticOf(step) as Statistic),
    );
    batch.forEach(({ times }, i) => {
      const first = (step: Step): Frame =>
        resampledFrame(step, points.get(step.name) as Frame, estimates[gathered.indexOf(step)][i]);
      const frames = runChain(steps, first, (_, frame) => frame);
      for (const { step, column, point, sums } of tallies)
        addDistances(sums, (frames.get(step.name) as Frame).column(column), point, times);
    });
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
