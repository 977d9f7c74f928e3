// The bootstrap: the pooled tables are made again from resampled clusters of records.

import { batchesOf } from "../common/collections.ts";
import { clamp, sum } from "../common/numbers.ts";
import type { Value } from "../common/values.ts";
import { isExhaustive, resamples } from "../stats/bootstrap.ts";
import { weighTotals } from "../stats/weighted-sums.ts";
import type { Cell, Statistic } from "./aggregate.ts";
import { runChain } from "./chain.ts";
import { toNumber } from "./formulas/values.ts";
import { type Frame, lazyFrame } from "./frame.ts";
import { plainLineage } from "./lineage.ts";
import { COLLAPSED } from "./statuses.ts";
import type { Step } from "./steps.ts";

export interface Resampling {
  /** The number of clusters in each suite. */
  readonly strata: readonly number[];
  readonly replicates: number;
  readonly seed: number;
}

/** Resamples are weighed in batches of up to `most`, and fewer where their estimates would pass this many values. */
const BATCH = { most: 64, values: 2_000_000 };

/** The share of resamples that must give an estimate. Where a search fails it is for the far ones, on which the width rests. */
const NEEDED = { usual: 0.5, searched: 0.975 };

/** For each resample, a column for each of the statistic's estimates. */
function resampleCells(
  cells: readonly Cell[],
  weights: readonly Float64Array[],
  statistic: Statistic,
): Float64Array[][] {
  const columns = weights.map(() => statistic.estimates.map(() => new Float64Array(cells.length).fill(Number.NaN)));
  if (!statistic.resampler)
    weighTotals(cells, weights, (totals, row, resample) => statistic.estimate(totals, columns[resample], row));
  else
    for (const [row, { state }] of cells.entries())
      for (const [resample, estimates] of weights.map(statistic.resampler(state)).entries())
        for (const [i, value] of estimates.entries()) columns[resample][i][row] = value;
  return columns;
}

const isInfinite = (value: Value): boolean => value === Infinity || value === -Infinity;

/** A resample's rows. Statistics that are not resampled are blank, so that no interval is built on them. */
function resampledFrame(step: Step, point: Frame, estimates: readonly Float64Array[]): Frame {
  const statistic = step.statistic as Statistic;
  return lazyFrame(plainLineage(point.length), (name) => {
    const index = statistic.estimates.indexOf(name);
    if (index >= 0 && !point.lineage.statuses.includes(COLLAPSED)) return estimates[index];
    // A group that collapsed as a whole has done so in every resample.
    if (index >= 0)
      return estimates[index].map((value, row) =>
        isInfinite(point.column(name)[row]) ? Number(point.column(name)[row]) : value,
      );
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
    (step.statistic?.estimates ?? []).map((column) => {
      const point = Array.from((points.get(step.name) as Frame).column(column), toNumber);
      return { step, column, point, sums: new Float64Array(3 * point.length) };
    }),
  );
  const replicates = resampling.strata.some((size) => size > 1) && tallies.length > 0 ? resampling.replicates : 0;
  const gathered = steps.filter((step) => cells.has(step.name));
  const size = clamp(Math.floor(BATCH.values / sum(tallies.map(({ point }) => point.length))), 1, BATCH.most);
  let drawn = 0;
  for (const batch of batchesOf(resamples(resampling.strata, replicates, resampling.seed), size)) {
    const weights = batch.map((each) => each.weights);
    const estimates = gathered.map((step) =>
      resampleCells(cells.get(step.name) as Cell[], weights, step.statistic as Statistic),
    );
    batch.forEach(({ times }, i) => {
      drawn += times;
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
        return count > Math.max(1, drawn * (step.statistic?.mayNotConverge ? NEEDED.searched : NEEDED.usual))
          ? Math.sqrt(
              Math.max(0, squares - (total * total) / count) / (isExhaustive(resampling.strata) ? count : count - 1),
            )
          : Number.NaN;
      }),
    ]),
  );
}
