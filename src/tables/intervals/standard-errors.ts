// Standard errors by the stratified cluster bootstrap (Davison and Hinkley 1997, chapter 3). A cluster is the records
// of one earthquake or recording, and a stratum is a suite. A resample gives each cluster a weight: how often it was
// drawn. Every pooled table is computed again under those weights. An estimate's sd over the resamples is its error.

import { batchesOf } from "../../common/collections.ts";
import { clamp, sum } from "../../common/numbers.ts";
import type { Value } from "../../common/values.ts";
import { drawCount, isExhaustive, resamples } from "../../stats/bootstrap.ts";
import { forEachResampledTotal } from "../../stats/weighted-sums.ts";
import { type DataFrame, lazyFrame, matchRows, pickRows, rowsOf } from "../data-frame.ts";
import { accumulate, type Group, type Statistic } from "../evaluate/aggregate.ts";
import { applyStep, groupFrame, inputOf } from "../evaluate/apply.ts";
import { runChain } from "../evaluate/chain.ts";
import { toNumber } from "../formulas/values.ts";
import { allOk } from "../row-metadata.ts";
import type { GroupingStep, Step } from "../spec/steps.ts";
import { hasOneClusterPerRow } from "./cluster-sets.ts";

export interface Resampling {
  /** Cluster count of each stratum. */
  readonly strata: readonly number[];
  readonly replicates: number;
  readonly seed: number;
  /** Takes the fraction of the resamples that is done. */
  onProgress?(share: number): void;
}

/** A batch has at most `most` resamples, and at most `values` estimates in memory. */
const BATCH = { most: 64, values: 2_000_000 };

/** The fraction of resamples that must give an estimate. Iteration fails for the extreme ones, which decide the width. */
const LEAST_VALID = { usual: 0.5, iterative: 0.975 };

/** For each resample, a column for each of the statistic's estimates. */
function resampleGroups(
  groups: readonly Group[],
  weights: readonly Float64Array[],
  statistic: Statistic,
): Float64Array[][] {
  const columns = weights.map(() => statistic.estimates.map(() => new Float64Array(groups.length).fill(Number.NaN)));
  if (!statistic.resampler)
    forEachResampledTotal(groups, weights, (totals, row, resample) =>
      statistic.estimate?.(totals, columns[resample], row),
    );
  else
    for (const [row, { state }] of groups.entries())
      for (const [resample, estimates] of weights.map(statistic.resampler(state)).entries())
        for (const [i, value] of estimates.entries()) columns[resample][i][row] = value;
  return columns;
}

/** A resample's rows. Statistics that are not resampled are blank, so that no interval is built on them. */
function resampledFrame(
  { keys, statistic }: GroupingStep,
  point: DataFrame,
  estimates: readonly Float64Array[],
): DataFrame {
  const meta = point.ofAllCases ? point.meta : allOk(point.length);
  const resampled = (name: string, fixed: DataFrame | undefined): ArrayLike<Value> => {
    const index = statistic.estimates.indexOf(name);
    if (index < 0) return keys.includes(name) ? point.column(name) : new Float64Array(point.length).fill(Number.NaN);
    // A value that a collapse makes infinite, or unknown, is so in every resample.
    const values = fixed?.column(name);
    return values
      ? estimates[index].map((value, row) => (Number.isFinite(values[row]) ? value : toNumber(values[row])))
      : estimates[index];
  };
  const { ofAllCases } = point;
  const allCases = ofAllCases && lazyFrame(meta, (name) => resampled(name, ofAllCases));
  return lazyFrame(meta, (name) => resampled(name, ofAllCases && point), allCases);
}

/** For a table with one cluster to a row: repeats each row as often as its cluster is drawn. */
const drawnRows = (point: DataFrame, groups: readonly Group[], weights: Float64Array): DataFrame =>
  pickRows(
    point,
    groups.flatMap(({ clusters }, row) => new Array<number>(clusters.length > 0 ? weights[clusters[0]] : 1).fill(row)),
  );

/** For one estimate, by row: the count, sum and sum of squares of the resamples' deviations from its value. */
class ReplicateSums {
  readonly #point: readonly number[];
  readonly #sums: Float64Array;

  constructor(point: ArrayLike<Value>) {
    this.#point = Array.from(point, toNumber);
    this.#sums = new Float64Array(3 * point.length);
  }

  /** `rows` gives each value's row of the table, if they are not in its order. */
  add(values: ArrayLike<Value>, rows: readonly (number | undefined)[] | undefined, times: number): void {
    for (let i = 0; i < values.length; i++) {
      const row = rows ? rows[i] : i;
      const deviation = row === undefined ? Number.NaN : toNumber(values[i]) - this.#point[row];
      if (row === undefined || !Number.isFinite(deviation)) continue;
      this.#sums[3 * row] += times;
      this.#sums[3 * row + 1] += times * deviation;
      this.#sums[3 * row + 2] += times * deviation * deviation;
    }
  }

  /** Whether a row has an estimate, and at most `allowed` of the resamples so far gave none. */
  canSucceed(row: number, drawn: number, allowed: number): boolean {
    return Number.isFinite(this.#point[row]) && drawn - this.#sums[3 * row] <= allowed;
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

/** Failing fits are slow, so refit only the rows that can still get an interval. */
function refitted(
  step: GroupingStep,
  source: DataFrame,
  point: DataFrame,
  canSucceed: (row: number) => boolean,
): DataFrame {
  const wanted = new Set(rowsOf(point, step.keys).flatMap((key, row) => (canSucceed(row) ? JSON.stringify(key) : [])));
  const all = wanted.size > 0 ? [...accumulate(inputOf(step, source), step.keys, step.statistic)] : [];
  const kept = all.flatMap(([key, group]) => (wanted.has(key) ? group : []));
  return groupFrame(step, kept, step.statistic);
}

/** By step, estimate and row. `points` has the point estimates, and `groups` the steps that join records directly. */
export function standardErrors(
  steps: readonly Step[],
  points: ReadonlyMap<string, DataFrame>,
  groups: ReadonlyMap<string, readonly Group[]>,
  { strata, replicates, seed, onProgress }: Resampling,
): Map<Step, number[][]> {
  const pointOf = (step: Step): DataFrame => points.get(step.name) as DataFrame;
  const groupsOf = (step: Step): readonly Group[] => groups.get(step.name) as Group[];
  const grouping = steps.filter((step) => step.statistic !== undefined);
  const replicatesOf = new Map(
    grouping.map((step) => [
      step,
      step.statistic.estimates.map((name) => new ReplicateSums(pointOf(step).column(name))),
    ]),
  );
  const values = sum(grouping.map((step) => pointOf(step).length * step.statistic.estimates.length));
  const wanted = strata.some((size) => size > 1) && values > 0 ? replicates : 0;
  const total = drawCount(strata, wanted);
  const overRecords = grouping.filter((step) => groups.has(step.name));
  const byCluster = new Set<Step>(overRecords.filter((step) => hasOneClusterPerRow(groupsOf(step))));
  const weighted = overRecords.filter((step) => !byCluster.has(step));

  let drawn = 0;
  const size = clamp(Math.floor(BATCH.values / values), 1, BATCH.most);
  for (const batch of batchesOf(resamples(strata, wanted, seed), size)) {
    const all = batch.map((each) => each.weights);
    const estimates = weighted.map((step) => resampleGroups(groupsOf(step), all, step.statistic));
    batch.forEach(({ weights, times }, i) => {
      onProgress?.(drawn / total);
      const frames = runChain(steps, (step, source) => {
        if (source && !step.statistic?.mayNotConverge) return applyStep(step, source);
        const own = step as GroupingStep;
        if (byCluster.has(step)) return drawnRows(pointOf(step), groupsOf(step), weights);
        if (!source) return resampledFrame(own, pointOf(step), estimates[weighted.indexOf(own)][i]);
        const [first] = replicatesOf.get(own) as ReplicateSums[];
        return refitted(own, source, pointOf(step), (row) =>
          first.canSucceed(row, drawn, (1 - LEAST_VALID.iterative) * total),
        );
      });
      drawn += times;
      for (const [step, sums] of replicatesOf) {
        if (byCluster.has(step)) continue;
        const frame = frames.get(step.name) as DataFrame;
        const rows = groups.has(step.name) ? undefined : matchRows(frame, pointOf(step), step.keys);
        for (const [k, name] of step.statistic.estimates.entries()) sums[k].add(frame.column(name), rows, times);
      }
    });
  }
  const errors = new Map<Step, number[][]>();
  for (const [step, sums] of replicatesOf) {
    const needed = total * (step.statistic.mayNotConverge ? LEAST_VALID.iterative : LEAST_VALID.usual);
    const byEstimate = sums.map((each) => each.errors(needed, isExhaustive(strata)));
    errors.set(step, byEstimate);
  }
  return errors;
}
