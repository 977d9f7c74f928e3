// Finds the clusters of records that each row of a pooled table depends on. They give its degrees of freedom.

import { groupBy, unique } from "../../common/collections.ts";
import { power, square, sum } from "../../common/numbers.ts";
import type { SampleSize } from "../../stats/intervals.ts";
import { type DataFrame, matchRows, numbersOf, tabulate } from "../data-frame.ts";
import type { Group } from "../evaluate/aggregate.ts";
import { inputOf } from "../evaluate/apply.ts";
import { SAMPLE_BATCHES } from "../evaluate/statistic.ts";
import { type CaseCounts, isEligible } from "../row-metadata.ts";
import type { GroupingStep, Step } from "../spec/steps.ts";

export interface ClusterSet extends SampleSize {
  /** The clusters' numbers, in order. */
  readonly ids: readonly number[];
  /** Why this row can have no interval. A row that is computed from it has none either. */
  readonly obstacle?: "interval-few-clusters" | "interval-failed-fits" | "interval-of-extremes";
}

/** A row that is missing from a larger fraction of the resamples would bias a later table's interval. */
const MOST_ABSENT = 0.01;

/** True of a table by earthquake, for example. A resample cannot change such a row, but only repeat or drop it. */
export const hasOneClusterPerRow = ({ statistic }: Step, groups: readonly Group[] | undefined): boolean =>
  !statistic?.resamplesSamples && (groups?.every(({ clusters, stride }) => clusters.length === stride) ?? false);

/** The step itself if it makes groups, or else the nearest one before it that does. */
export const groupingSource = (step: Step): GroupingStep =>
  step.statistic ? step : groupingSource(step.source as Step);

/** The Welch–Satterthwaite degrees of freedom of a mean of independent means, whose clusters have one variance. */
function degreesOf(parts: readonly ClusterSet[]): number {
  const variance = sum(parts.map(({ clusters }) => 1 / clusters));
  return square(variance) / sum(parts.map(({ clusters, degrees }) => 1 / (square(clusters) * degrees)));
}

/** For a statistic of rows that each belong to one cluster. */
const ofSingleClusters = ({ statistic }: GroupingStep, set: ClusterSet): ClusterSet =>
  statistic.restsOnExtremes ? { ...set, obstacle: "interval-of-extremes" } : set;

/** Call `of` for the tables in order. A later table finds a row of an earlier one by its `CaseCounts` object. */
export class ClusterSets {
  readonly #strata: readonly number[];
  readonly #stratumOf: readonly number[];
  readonly #groups: ReadonlyMap<string, readonly Group[]>;
  readonly #byCounts = new Map<CaseCounts, ClusterSet>();
  readonly #known = new Map<string, ClusterSet>();

  constructor(strata: readonly number[], groups: ReadonlyMap<string, readonly Group[]>) {
    this.#strata = strata;
    this.#stratumOf = strata.flatMap((size, stratum) => new Array<number>(size).fill(stratum));
    this.#groups = groups;
  }

  /** The same clusters give the same object. */
  #setOf(ids: readonly number[]): ClusterSet {
    const key = ids.join();
    let set = this.#known.get(key);
    if (!set) {
      const strata = new Set(ids.map((id) => this.#stratumOf[id])).size;
      set = { ids, clusters: ids.length, strata, degrees: ids.length - strata };
      this.#known.set(key, set);
    }
    return set;
  }

  /** The probability that a resample draws none of these clusters. */
  #chanceOfAbsence({ ids }: ClusterSet): number {
    return [...groupBy(ids, (id) => this.#stratumOf[id])].reduce(
      (chance, [stratum, { length }]) => chance * power(1 - length / this.#strata[stratum], this.#strata[stratum]),
      1,
    );
  }

  /** The set of a row that is computed from other rows. `areDrawnWhole`: see `hasOneClusterPerRow`. */
  #joined(parts: readonly ClusterSet[], areDrawnWhole: boolean): ClusterSet {
    const whole = this.#setOf(unique(parts.flatMap(({ ids }) => ids)).sort((a, b) => a - b));
    const inherited = parts.find(({ obstacle }) => obstacle)?.obstacle;
    if (inherited) return { ...whole, obstacle: inherited };
    if (areDrawnWhole && parts.every(({ clusters }) => clusters === 1)) return whole;
    if (parts.some((part) => part.clusters < whole.clusters && this.#chanceOfAbsence(part) > MOST_ABSENT))
      return { ...whole, obstacle: "interval-few-clusters" };
    // A stratum of one cluster has no variance, and so adds no degree of freedom.
    const scattering = parts.filter(({ degrees }) => degrees > 0);
    if (scattering.length === 0) return whole;
    return { ...whole, degrees: Math.min(whole.degrees, Math.floor(degreesOf(scattering) + 1e-9)) };
  }

  #behind({ meta }: DataFrame, row: number): ClusterSet[] {
    return unique((meta.countsOf?.(row) ?? []).map((counts) => this.#byCounts.get(counts) as ClusterSet));
  }

  /**
   * A set for each row of a finished table, for values that are computed from that row. They may also read a row of
   * each of `others`, which gives that row for each of the table's own.
   */
  ofRows(
    frame: DataFrame,
    others: readonly (readonly [DataFrame, readonly (number | undefined)[]])[] = [],
  ): ClusterSet[] {
    return tabulate(frame.length, (row) => {
      const read = others.flatMap(([other, rows]) => (rows[row] === undefined ? [] : this.#behind(other, rows[row])));
      const parts = unique([...this.#behind(frame, row), ...read]);
      return parts.length === 1 ? parts[0] : this.#joined(parts, false);
    });
  }

  #ofChained(step: GroupingStep, frame: DataFrame, source: DataFrame): ClusterSet[] {
    const input = inputOf(step, source);
    const values = step.statistic.inputs.map((each) => numbersOf(each, input));
    const earlier = groupingSource(step.source as Step);
    let areDrawnWhole = hasOneClusterPerRow(earlier, this.#groups.get(earlier.name));
    const parts = Array.from({ length: frame.length }, () => new Set<ClusterSet>());
    matchRows(input, frame, step.by).forEach((match, row) => {
      if (match === undefined || !isEligible(input.meta, row)) return;
      if (!values.every((column) => Number.isFinite(column[row]))) return;
      const own = this.#behind(input, row);
      // A row divided by another cluster's row needs both to be drawn.
      areDrawnWhole &&= own.length === 1;
      for (const set of own) parts[match].add(set);
    });
    // The several rows of one group all rest on the same input rows.
    const sets = matchRows(frame, frame, step.by).map((row) => this.#joined([...parts[row as number]], areDrawnWhole));
    return areDrawnWhole ? sets.map((set) => ofSingleClusters(step, set)) : sets;
  }

  /** A set for each row. `source` is set if the step reads a pooled table. `errors` are those of one estimate. */
  of(step: GroupingStep, frame: DataFrame, source: DataFrame | undefined, errors: readonly number[]): ClusterSet[] {
    const sets = source
      ? this.#ofChained(step, frame, source)
      : (this.#groups.get(step.name) ?? []).map(({ clusters, stride }) =>
          ofSingleClusters(step, this.#setOf(clusters.filter((_, i) => i % stride === 0))),
        );
    // The last stratum is then the batches of samples, which alone decide where no records scatter.
    const batches = () => this.#setOf([...this.#stratumOf.keys()].slice(-SAMPLE_BATCHES));
    return sets.map((ofRecords, row) => {
      const own =
        step.statistic.resamplesSamples && ofRecords.degrees < 1 && !ofRecords.obstacle ? batches() : ofRecords;
      const fitsFailed = step.statistic.mayNotConverge && own.degrees > 0 && Number.isNaN(errors[row]);
      const set: ClusterSet = fitsFailed && !own.obstacle ? { ...own, obstacle: "interval-failed-fits" } : own;
      this.#byCounts.set(frame.meta.countsOf?.(row)[0] as CaseCounts, set);
      return set;
    });
  }
}
