// The bootstrap: the pooled tables are made again from resampled clusters of records.

import { batchesOf } from "../../common/collections.ts";
import { clamp, sum } from "../../common/numbers.ts";
import type { Value } from "../../common/values.ts";
import { drawCount, isExhaustive, resamples } from "../../stats/bootstrap.ts";
import { weighTotals } from "../../stats/weighted-sums.ts";
import { type Frame, lazyFrame, matchRows, pickRows, rowsOf } from "../data-frame.ts";
import { accumulate, type Cell, type Statistic } from "../evaluate/aggregate.ts";
import { applyStep, cellFrame, inputOf } from "../evaluate/apply.ts";
import { runChain } from "../evaluate/chain.ts";
import { toNumber } from "../formulas/values.ts";
import { plainLineage } from "../lineage.ts";
import type { GroupingStep, Step } from "../spec/steps.ts";
import { hasRowPerCluster } from "./support.ts";

export interface Resampling {
  /** The number of clusters in each suite. */
  readonly strata: readonly number[];
  readonly replicates: number;
  readonly seed: number;
  /** Is told the share of the resamples that is done. */
  onProgress?(share: number): void;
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
    weighTotals(cells, weights, (totals, row, resample) => statistic.estimate?.(totals, columns[resample], row));
  else
    for (const [row, { state }] of cells.entries())
      for (const [resample, estimates] of weights.map(statistic.resampler(state)).entries())
        for (const [i, value] of estimates.entries()) columns[resample][i][row] = value;
  return columns;
}

/** A resample's rows. Statistics that are not resampled are blank, so that no interval is built on them. */
function resampledFrame({ keys, statistic }: GroupingStep, point: Frame, estimates: readonly Float64Array[]): Frame {
  const lineage = point.ofAllCases ? point.lineage : plainLineage(point.length);
  const resampled = (name: string, fixed: Frame | undefined): ArrayLike<Value> => {
    const index = statistic.estimates.indexOf(name);
    if (index < 0) return keys.includes(name) ? point.column(name) : new Float64Array(point.length).fill(Number.NaN);
    // A value that a collapse makes infinite, or unknown, is so in every resample.
    const values = fixed?.column(name);
    return values
      ? estimates[index].map((value, row) => (Number.isFinite(values[row]) ? value : toNumber(values[row])))
      : estimates[index];
  };
  const { ofAllCases } = point;
  return lazyFrame(
    lineage,
    (name) => resampled(name, ofAllCases && point),
    ofAllCases && lazyFrame(lineage, (name) => resampled(name, ofAllCases)),
  );
}

/** Each row as often as its one cluster is drawn. */
const drawnRows = (point: Frame, cells: readonly Cell[], weights: Float64Array): Frame =>
  pickRows(
    point,
    cells.flatMap(({ clusters }, row) => new Array<number>(clusters.length > 0 ? weights[clusters[0]] : 1).fill(row)),
  );

/** One estimate of a table over the resamples so far: for each row, the count, sum and sum of squares of its distances. */
class Spread {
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
      const distance = row === undefined ? Number.NaN : toNumber(values[i]) - this.#point[row];
      if (row === undefined || !Number.isFinite(distance)) continue;
      this.#sums[3 * row] += times;
      this.#sums[3 * row + 1] += times * distance;
      this.#sums[3 * row + 2] += times * distance * distance;
    }
  }

  /** Whether a row has a value, and has lacked one in no more than `spare` of the draws so far. */
  isAlive(row: number, drawn: number, spare: number): boolean {
    return Number.isFinite(this.#point[row]) && drawn - this.#sums[3 * row] <= spare;
  }

  /** NaN for a row that had a value in no more than `needed` draws. */
  errors(needed: number, areAll: boolean): number[] {
    return this.#point.map((_, row) => {
      const [count, total, squares] = this.#sums.subarray(3 * row, 3 * row + 3);
      if (!(count > Math.max(1, needed))) return Number.NaN;
      return Math.sqrt(Math.max(0, squares - (total * total) / count) / (areAll ? count : count - 1));
    });
  }
}

/** A fit that has failed takes the longest, so only the rows that can still get an interval are fitted again. */
function refitted(step: GroupingStep, source: Frame, point: Frame, isAlive: (row: number) => boolean): Frame {
  const wanted = new Set(rowsOf(point, step.keys).flatMap((key, row) => (isAlive(row) ? JSON.stringify(key) : [])));
  const all = wanted.size > 0 ? [...accumulate(inputOf(step, source), step.keys, step.statistic)] : [];
  const kept = all.flatMap(([key, cell]) => (wanted.has(key) ? cell : []));
  return cellFrame(step, kept, step.statistic);
}

/** For each step and estimate: each row's standard deviation over the resamples. */
export function standardErrors(
  steps: readonly Step[],
  points: ReadonlyMap<string, Frame>,
  cells: ReadonlyMap<string, readonly Cell[]>,
  { strata, replicates, seed, onProgress }: Resampling,
): Map<Step, number[][]> {
  const pointOf = (step: Step): Frame => points.get(step.name) as Frame;
  const cellsOf = (step: Step): readonly Cell[] => cells.get(step.name) as Cell[];
  const grouping = steps.filter((step) => step.statistic !== undefined);
  const replicatesOf = new Map(
    grouping.map((step) => [step, step.statistic.estimates.map((name) => new Spread(pointOf(step).column(name)))]),
  );
  const values = sum(grouping.map((step) => pointOf(step).length * step.statistic.estimates.length));
  const wanted = strata.some((size) => size > 1) && values > 0 ? replicates : 0;
  const total = drawCount(strata, wanted);
  const overRecords = grouping.filter((step) => cells.has(step.name));
  const byCluster = new Set<Step>(overRecords.filter((step) => hasRowPerCluster(cellsOf(step))));
  const weighted = overRecords.filter((step) => !byCluster.has(step));

  let drawn = 0;
  const size = clamp(Math.floor(BATCH.values / values), 1, BATCH.most);
  for (const batch of batchesOf(resamples(strata, wanted, seed), size)) {
    const all = batch.map((each) => each.weights);
    const estimates = weighted.map((step) => resampleCells(cellsOf(step), all, step.statistic));
    batch.forEach(({ weights, times }, i) => {
      onProgress?.(drawn / total);
      const frames = runChain(steps, (step, source) => {
        if (source && !step.statistic?.mayNotConverge) return applyStep(step, source);
        const own = step as GroupingStep;
        if (byCluster.has(step)) return drawnRows(pointOf(step), cellsOf(step), weights);
        if (!source) return resampledFrame(own, pointOf(step), estimates[weighted.indexOf(own)][i]);
        const [first] = replicatesOf.get(own) as Spread[];
        return refitted(own, source, pointOf(step), (row) => first.isAlive(row, drawn, (1 - NEEDED.searched) * total));
      });
      drawn += times;
      for (const [step, sums] of replicatesOf) {
        if (byCluster.has(step)) continue;
        const frame = frames.get(step.name) as Frame;
        const rows = cells.has(step.name) ? undefined : matchRows(frame, pointOf(step), step.keys);
        for (const [k, name] of step.statistic.estimates.entries()) sums[k].add(frame.column(name), rows, times);
      }
    });
  }
  const errors = new Map<Step, number[][]>();
  for (const [step, sums] of replicatesOf) {
    const needed = total * (step.statistic.mayNotConverge ? NEEDED.searched : NEEDED.usual);
    const byEstimate = sums.map((each) => each.errors(needed, isExhaustive(strata)));
    errors.set(step, byEstimate);
  }
  return errors;
}
