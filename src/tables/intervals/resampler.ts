// The pooled tables of a resample. A resample gives each cluster of records a weight: how often it was drawn.

import { clamp, sum } from "../../common/numbers.ts";
import type { Value } from "../../common/values.ts";
import { forEachResampledTotal } from "../../stats/weighted-sums.ts";
import { type DataFrame, lazyFrame, matchRows, pickRows, rowsOf } from "../data-frame.ts";
import { accumulate, type Group } from "../evaluate/aggregate.ts";
import { applyStep, groupFrame, inputOf } from "../evaluate/apply.ts";
import { type Finished, runChain } from "../evaluate/chain.ts";
import { resampledOf, type Statistic } from "../evaluate/statistic.ts";
import { toNumber } from "../formulas/values.ts";
import { allOk } from "../row-metadata.ts";
import type { GroupingStep, Step } from "../spec/steps.ts";
import { groupingSource, hasOneClusterPerRow } from "./cluster-sets.ts";

/** A run's pooled steps, their tables without intervals, and the groups of those that join records directly. */
export interface PointEstimates {
  readonly steps: readonly Step[];
  readonly frames: Finished;
  readonly groups: ReadonlyMap<string, readonly Group[]>;
}

/** An estimate's values in one resample, by the rows of the run's own table. */
export type Resampled = (step: Step, estimate: string) => ArrayLike<Value>;

/** The fraction of resamples that must give an estimate. Iteration fails for the extreme ones, which decide the width. */
export const leastValid = (step: Step): number => (groupingSource(step).statistic.mayNotConverge ? 0.975 : 0.5);

/** A batch has at most `most` resamples, and at most `values` estimates in memory. */
const BATCH = { most: 64, values: 2_000_000 };

/** For each resample, a column for each value that the statistic resamples. */
function resampleGroups(
  groups: readonly Group[],
  weights: readonly Float64Array[],
  statistic: Statistic,
): Float64Array[][] {
  const columns = weights.map(() => resampledOf(statistic).map(() => new Float64Array(groups.length).fill(Number.NaN)));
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
    const index = resampledOf(statistic).indexOf(name);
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
function drawnRows(point: DataFrame, groups: readonly Group[], weights: Float64Array): DataFrame {
  const draws = groups.flatMap(({ clusters: [cluster = -1] }, row) =>
    Array.from({ length: weights[cluster] ?? 1 }, (_, draw) => ({ row, cluster, draw })),
  );
  const frame = pickRows(
    point,
    draws.map(({ row }) => row),
  );
  return { ...frame, meta: { ...frame.meta, drawOf: (row) => [draws[row].cluster, draws[row].draw] } };
}

/** For a statistic of a pooled table's samples. That table has been made for the resample's records already. */
function withSamplesDrawn(step: GroupingStep, source: DataFrame, weights: Float64Array): DataFrame {
  const groups = [...accumulate(inputOf(step, source), step.by, step.statistic, "whole resample").values()];
  return resampledFrame(
    step,
    groupFrame(step, groups, step.statistic),
    resampleGroups(groups, [weights], step.statistic)[0],
  );
}

/** The steps that these read, and themselves, in order. */
function withSources(steps: readonly Step[], wanted: readonly Step[]): Step[] {
  const names = new Set(wanted.map(({ name }) => name));
  for (const step of steps.toReversed())
    if (names.has(step.name))
      for (const name of [step.source.name, step.fit?.name ?? "", ...step.lookedUp]) names.add(name);
  return steps.filter(({ name }) => names.has(name));
}

export class Resampler {
  /** The steps whose estimates a resample can change. */
  readonly steps: readonly Step[];
  /** How many resamples to give `tablesOf` at once. */
  readonly batchSize: number;
  readonly #points: PointEstimates;
  readonly #chain: readonly Step[];
  readonly #drawnWhole: ReadonlySet<Step>;
  /** For each row of an iterative fit to a pooled table: how many more resamples may fail before it has no interval. */
  readonly #failuresLeft = new Map<Step, number[]>();

  /** `draws` is the number of resamples that will be made. */
  constructor(points: PointEstimates, draws: number) {
    this.#points = points;
    const { steps, groups } = points;
    this.#drawnWhole = new Set(steps.filter((step) => hasOneClusterPerRow(step, groups.get(step.name))));
    this.steps = steps.filter((step) => step.estimates.length > 0 && !this.#drawnWhole.has(step));
    this.#chain = withSources(steps, this.steps);
    const values = sum(this.steps.map((step) => this.#pointOf(step).length * step.estimates.length));
    this.batchSize = clamp(Math.floor(BATCH.values / values), 1, BATCH.most);
    for (const step of this.steps.filter(({ source, statistic }) => source.pooled && statistic?.mayNotConverge)) {
      const allowed = (value: Value): number => (Number.isFinite(value) ? (1 - leastValid(step)) * draws : -1);
      this.#failuresLeft.set(step, Array.from(this.#pointOf(step).column(step.estimates[0]), allowed));
    }
  }

  #pointOf({ name }: Step): DataFrame {
    return this.#points.frames.get(name) as DataFrame;
  }

  /** Failing fits are slow, so this refits only the rows that can still get an interval. */
  #refitted(step: GroupingStep, source: DataFrame, failuresLeft: readonly number[]): DataFrame {
    const keys = rowsOf(this.#pointOf(step), step.keys);
    const wanted = new Set(keys.flatMap((key, row) => (failuresLeft[row] >= 0 ? JSON.stringify(key) : [])));
    const input = inputOf(step, source);
    const rows = rowsOf(input, step.keys).flatMap((key, row) => (wanted.has(JSON.stringify(key)) ? row : []));
    const groups = accumulate(pickRows(input, rows), step.by, step.statistic, "whole resample");
    return groupFrame(step, [...groups.values()], step.statistic);
  }

  /** Puts a resample's values in the order of the run's own rows. */
  #aligned(frames: Finished): Resampled {
    const matches = new Map<Step, (number | undefined)[]>();
    return (step, estimate) => {
      const [frame, point] = [frames.get(step.name) as DataFrame, this.#pointOf(step)];
      const values = frame.column(estimate);
      if (frame.length === point.length && step.keys.every((key) => frame.column(key) === point.column(key)))
        return values;
      matches.set(step, matches.get(step) ?? matchRows(point, frame, step.keys));
      return matches.get(step)?.map((row) => (row === undefined ? null : values[row])) ?? [];
    };
  }

  *tablesOf(batch: readonly { weights: Float64Array; times: number }[]): Generator<Resampled> {
    const { groups } = this.#points;
    const weighted = this.#chain.filter((step) => groups.has(step.name) && !this.#drawnWhole.has(step));
    const all = batch.map(({ weights }) => weights);
    const estimates = weighted.map(({ name, statistic }) =>
      resampleGroups(groups.get(name) as Group[], all, statistic as Statistic),
    );
    for (const [i, { weights, times }] of batch.entries()) {
      const frames = runChain(this.#chain, (step, source, finished) => {
        const surroundings = { tableOf: (name: string) => finished.get(name), isResample: true };
        const [own, failuresLeft] = [step as GroupingStep, this.#failuresLeft.get(step)];
        if (source && step.statistic?.resamplesSamples) return withSamplesDrawn(own, source, weights);
        if (source)
          return failuresLeft ? this.#refitted(own, source, failuresLeft) : applyStep(step, source, surroundings);
        if (this.#drawnWhole.has(step))
          return drawnRows(this.#pointOf(step), groups.get(step.name) as Group[], weights);
        return resampledFrame(own, this.#pointOf(step), estimates[weighted.indexOf(step)][i]);
      });
      const resampled = this.#aligned(frames);
      for (const [step, failuresLeft] of this.#failuresLeft) {
        const values = resampled(step, step.estimates[0]);
        for (let row = 0; row < values.length; row++) if (!Number.isFinite(values[row])) failuresLeft[row] -= times;
      }
      yield resampled;
    }
  }
}
