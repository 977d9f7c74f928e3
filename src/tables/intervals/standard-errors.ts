// Standard errors by the stratified cluster bootstrap (Davison and Hinkley 1997, chapter 3). A cluster is the records
// of one earthquake or recording, and a stratum is a suite. Every pooled table is computed again for each resample.
// An estimate's sd over the resamples is its error.

import { batchesOf } from "../../common/collections.ts";
import type { Value } from "../../common/values.ts";
import { drawCount, isExhaustive, resamples } from "../../stats/bootstrap.ts";
import type { DataFrame } from "../data-frame.ts";
import { toNumber } from "../formulas/values.ts";
import type { Step } from "../spec/steps.ts";
import { leastValid, type PointEstimates, Resampler } from "./resampler.ts";

export interface Resampling {
  /** Cluster count of each stratum. */
  readonly strata: readonly number[];
  readonly replicates: number;
  readonly seed: number;
  /** If not, only a statistic that resamples its samples has intervals. */
  readonly hasRecords: boolean;
  /** Takes the fraction of the resamples that is done. */
  onProgress?(share: number): void;
}

/** For one estimate, by row: the count, sum and sum of squares of the resamples' deviations from its value. */
export class ReplicateSums {
  readonly #point: readonly number[];
  readonly #sums: Float64Array;

  constructor(point: ArrayLike<Value>) {
    this.#point = Array.from(point, toNumber);
    this.#sums = new Float64Array(3 * point.length);
  }

  add(values: ArrayLike<Value>, times: number): void {
    for (let row = 0; row < values.length; row++) {
      const deviation = toNumber(values[row]) - this.#point[row];
      if (!Number.isFinite(deviation)) continue;
      this.#sums[3 * row] += times;
      this.#sums[3 * row + 1] += times * deviation;
      this.#sums[3 * row + 2] += times * deviation * deviation;
    }
  }

  /** NaN for a row that had a value in no more than `needed` draws. */
  errors(needed: number, isPopulation: boolean): number[] {
    return this.#point.map((_, row) => {
      const [count, total, squares] = this.#sums.subarray(3 * row, 3 * row + 3);
      if (!(count > Math.max(1, needed))) return Number.NaN;
      return Math.sqrt(Math.max(0, squares - (total * total) / count) / (isPopulation ? count : count - 1));
    });
  }
}

/** An estimate's errors by row. They are NaN where it has none. */
export type StandardErrors = (step: Step, estimate: string) => readonly number[];

export function standardErrors(
  points: PointEstimates,
  { strata, replicates, seed, onProgress }: Resampling,
): StandardErrors {
  const pointOf = (step: Step): DataFrame => points.frames.get(step.name) as DataFrame;
  const wanted = strata.some((size) => size > 1) ? replicates : 0;
  const total = drawCount(strata, wanted);
  const resampler = new Resampler(points, total);
  const sums = new Map(
    resampler.steps.map((step) => [step, step.estimates.map((name) => new ReplicateSums(pointOf(step).column(name)))]),
  );
  let drawn = 0;
  for (const batch of batchesOf(resamples(strata, sums.size > 0 ? wanted : 0, seed), resampler.batchSize)) {
    let i = 0;
    for (const resampled of resampler.tablesOf(batch)) {
      const { times } = batch[i++];
      for (const [step, own] of sums)
        for (const [k, name] of step.estimates.entries()) own[k].add(resampled(step, name), times);
      drawn += times;
      onProgress?.(drawn / total);
    }
  }
  return (step, estimate) =>
    sums.get(step)?.[step.estimates.indexOf(estimate)]?.errors(total * leastValid(step), isExhaustive(strata)) ??
    new Array<number>(pointOf(step).length).fill(Number.NaN);
}
