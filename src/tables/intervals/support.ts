// The clusters of records that each row of a pooled table rests on, and whether resampling them can give it an interval.

import { groupBy, unique } from "../../common/collections.ts";
import { power, square, sum } from "../../common/numbers.ts";
import type { Support } from "../../stats/intervals.ts";
import { type Frame, matchRows, numbersOf } from "../data-frame.ts";
import type { Cell } from "../evaluate/aggregate.ts";
import { inputOf } from "../evaluate/apply.ts";
import { mayEnter, type Tally } from "../lineage.ts";
import type { GroupingStep, Step } from "../spec/steps.ts";

export interface Basis extends Support {
  /** Their numbers, in order. */
  readonly members: readonly number[];
  /** Why it can have no interval, and nor can any row that is built on it. */
  readonly obstacle?: "interval-few-clusters" | "interval-failed-fits";
}

/** A row that is missing from more than this share of the resamples would put a later table's interval out. */
const MOST_ABSENT = 0.01;

/** A table by earthquake, say. Resampling cannot change such a row, and so draws it as often as its cluster. */
export const hasRowPerCluster = (cells: readonly Cell[]): boolean =>
  cells.every(({ clusters, stride }) => clusters.length === stride);

/** The step whose rows a step reads, passing over those that only add columns. */
const groupsBehind = ({ source }: Step): Step =>
  (source as Step).transform ? groupsBehind(source as Step) : (source as Step);

/** Welch and Satterthwaite's degrees of freedom, for a mean of independent means whose clusters scatter alike. */
function degreesOf(parts: readonly Basis[]): number {
  const variance = sum(parts.map(({ clusters }) => 1 / clusters));
  return square(variance) / sum(parts.map(({ clusters, degrees }) => 1 / (square(clusters) * degrees)));
}

/** Is told of the tables in their order. A row is known by its tally. */
export class Bases {
  readonly #strata: readonly number[];
  readonly #stratumOf: readonly number[];
  readonly #cells: ReadonlyMap<string, readonly Cell[]>;
  readonly #ofTally = new Map<Tally, Basis>();
  readonly #known = new Map<string, Basis>();

  constructor(strata: readonly number[], cells: ReadonlyMap<string, readonly Cell[]>) {
    this.#strata = strata;
    this.#stratumOf = strata.flatMap((size, stratum) => new Array<number>(size).fill(stratum));
    this.#cells = cells;
  }

  /** The same clusters give the same object. */
  #basisOf(members: readonly number[]): Basis {
    const key = members.join();
    let basis = this.#known.get(key);
    if (!basis) {
      const strata = new Set(members.map((member) => this.#stratumOf[member])).size;
      basis = { members, clusters: members.length, strata, degrees: members.length - strata };
      this.#known.set(key, basis);
    }
    return basis;
  }

  /** The chance that a resample draws none of some clusters. */
  #absence({ members }: Basis): number {
    return [...groupBy(members, (member) => this.#stratumOf[member])].reduce(
      (chance, [stratum, { length }]) => chance * power(1 - length / this.#strata[stratum], this.#strata[stratum]),
      1,
    );
  }

  #joined(parts: readonly Basis[], areDrawn: boolean): Basis {
    const whole = this.#basisOf(unique(parts.flatMap(({ members }) => members)).sort((a, b) => a - b));
    const inherited = parts.find(({ obstacle }) => obstacle)?.obstacle;
    if (inherited) return { ...whole, obstacle: inherited };
    if (areDrawn && parts.every(({ clusters }) => clusters === 1)) return whole;
    if (parts.some((part) => part.clusters < whole.clusters && this.#absence(part) > MOST_ABSENT))
      return { ...whole, obstacle: "interval-few-clusters" };
    // A stratum of one cluster does not scatter, and so adds no degree of freedom.
    const scattering = parts.filter(({ degrees }) => degrees > 0);
    if (scattering.length === 0) return whole;
    return { ...whole, degrees: Math.min(whole.degrees, Math.floor(degreesOf(scattering) + 1e-9)) };
  }

  #ofChained(step: GroupingStep, frame: Frame, source: Frame): Basis[] {
    const input = inputOf(step, source);
    const values = step.statistic.inputs.map((each) => numbersOf(each, input));
    const behind = this.#cells.get(groupsBehind(step).name);
    let areDrawn = behind !== undefined && hasRowPerCluster(behind);
    const parts = Array.from({ length: frame.length }, () => new Set<Basis>());
    matchRows(input, frame, step.keys).forEach((match, row) => {
      if (match === undefined || !mayEnter(input.lineage, row)) return;
      if (!values.every((column) => Number.isFinite(column[row]))) return;
      const own = unique((input.lineage.talliesOf?.(row) ?? []).map((tally) => this.#ofTally.get(tally) as Basis));
      // A ratio to another cluster is lost whenever that one is not drawn.
      areDrawn &&= own.length === 1;
      for (const basis of own) parts[match].add(basis);
    });
    return parts.map((each) => this.#joined([...each], areDrawn));
  }

  /** Each row's. `source` is the pooled table that the step reads, if it reads one. */
  of(step: GroupingStep, frame: Frame, source: Frame | undefined, hasFailedFits: (row: number) => boolean): Basis[] {
    const bases = source
      ? this.#ofChained(step, frame, source)
      : (this.#cells.get(step.name) ?? []).map(({ clusters, stride }) =>
          this.#basisOf(clusters.filter((_, i) => i % stride === 0)),
        );
    return bases.map((own, row) => {
      const basis: Basis =
        !own.obstacle && own.degrees > 0 && hasFailedFits(row) ? { ...own, obstacle: "interval-failed-fits" } : own;
      this.#ofTally.set(frame.lineage.talliesOf?.(row)[0] as Tally, basis);
      return basis;
    });
  }
}
