// The interface of what a table step computes.

import type { Value } from "../../common/values.ts";
import type { Message } from "../../diagnostics/diagnostic.ts";
import type { DataFrame } from "../data-frame.ts";
import type { Bounds } from "../formulas/bounds.ts";
import type { Expression } from "../formulas/expression.ts";
import type { MaybeUnit } from "../formulas/units.ts";

/** How many collapses gave −∞, and how many +∞. They count in percentiles, but in no sum. */
export interface InfiniteCounts {
  readonly below: number;
  readonly above: number;
}

/** Undefined if there are none, as in nearly every group. */
export function addInfinite(a: InfiniteCounts | undefined, b?: InfiniteCounts): InfiniteCounts | undefined {
  const [below, above] = [(a?.below ?? 0) + (b?.below ?? 0), (a?.above ?? 0) + (b?.above ?? 0)];
  return below + above > 0 ? { below, above } : undefined;
}

/** What a statistic is told of some rows, beside their inputs. */
export interface Batch {
  readonly unbounded: InfiniteCounts;
  /** One array for each of its labels. */
  readonly labels: readonly (readonly Value[])[];
  /** If it is given, all the rows belong to it. */
  readonly cluster?: number;
  /** If so, only the values that are resampled are wanted. */
  readonly isResample?: boolean;
}

/** The rows from which one of a group's several results is made, with the values that `of` takes. */
export interface Part {
  readonly frame: DataFrame;
  readonly inputs: readonly Float64Array[];
}

/** The bootstrap resamples a study's samples in this many batches. Their weights follow those of the clusters. */
export const SAMPLE_BATCHES = 32;

/** What any step reads and writes. */
export interface Results {
  /** The formulas that it evaluates on each row. */
  readonly inputs: readonly Expression[];
  /** The columns that it writes, in order. The `estimates` among them get bootstrap intervals. */
  readonly columns: readonly string[];
  readonly estimates: readonly string[];
  /** The columns that each resample gives, if they are more than the estimates. Those come first. */
  readonly resampled?: readonly string[];
  /** The estimates that are standard deviations, and those that are geometric means. */
  readonly deviations?: readonly string[];
  readonly geometric?: readonly string[];
  /** For `Source.replaceable`. */
  readonly replaceable?: readonly string[];
  /** A column's range, given that of the first input. */
  boundsOf?(column: string, input: Bounds): Bounds;
  /** A column's unit. `subject` is that of the last input: the quantity that is summarised or fitted. */
  unitOf(column: string, subject: MaybeUnit, inputs: readonly MaybeUnit[]): MaybeUnit;
}

export const resampledOf = ({ resampled, estimates }: Results): readonly string[] => resampled ?? estimates;

/** A statistic that can be computed in parts and merged. Its state is plain JSON, and is stored. */
export interface Statistic<State = unknown, Guess = unknown> extends Results {
  /** Formulas whose values name groups within a group, and so may be text. A row where one is blank is excluded. */
  readonly labels?: readonly Expression[];
  /** Further values that `finish` gives, for `Table.hidden`. */
  readonly hidden?: readonly string[];
  /** By estimate: two hidden values between which its interval must reach, whatever the bootstrap gives. */
  readonly leastIntervals?: Readonly<Record<string, readonly [string, string]>>;
  /** Set if each group gives several rows, which differ in a further key. */
  readonly parts?: {
    readonly key: string;
    readonly values: readonly string[];
    /** One for each of the values. */
    of(frame: DataFrame, inputs: readonly Float64Array[]): Part[];
  };
  /** Set if its interval includes the error of drawing only so many samples. */
  readonly resamplesSamples?: boolean;
  /** The note for a group that excluded any row. */
  readonly ifExcluded?: Message;
  /** For a fit. */
  readonly coefficients?: readonly string[];
  /** Set if the bootstrap cannot judge it from single records, because its most extreme rows decide it. */
  readonly restsOnExtremes?: boolean;
  /** The formula of a nonlinear fit. */
  readonly model?: Expression;
  /** Replaces a first input that a collapse leaves blank. They are counted in `unbounded.above`. */
  readonly ifCollapsed?: number;
  /** Set if it is found by iteration, which may fail. */
  readonly mayNotConverge?: boolean;
  /** The note for a group that excluded a collapse, in place of `SURVIVORS`. */
  readonly survivors?: Message;
  /** The state of some rows, from one array for each input. `guess` is what `next` gave, if this is a further pass. */
  of(values: readonly number[][], batch: Batch, guess?: Guess): State;
  merge(a: State, b: State): State;
  /** Set if it iterates. Given the state of all its rows, it asks for another pass over them, or gives undefined. */
  next?(state: State): Guess | undefined;
  /** Values by column, and a `note` if some are missing. */
  finish(state: State): Record<string, Value>;
  /** Set if it counts collapses as infinite. Gives the columns whose values then follow, whatever the other rows are. */
  valuesIfInfinite?(infinite: InfiniteCounts): Record<string, number>;
  /** For the bootstrap: one cluster's sufficient statistics, such as Σ1, Σx and Σx². A resample is their weighted sum. */
  sums?(values: readonly number[][], state: State): number[];
  /** Computes the estimates from such a weighted sum, and writes each to `row` of its column. */
  estimate?(sums: Float64Array, into: readonly Float64Array[], row: number): void;
  /** In place of `sums` and `estimate`: the estimates under given cluster weights, or none if the fit fails. */
  resampler?(state: State): (weights: Float64Array) => readonly number[];
}
