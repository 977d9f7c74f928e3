import type { Scalar } from "../common/values.ts";
import type { Motion } from "../dynamics/oscillator.ts";
import type { Periods } from "../motion/fitness.ts";
import type { Analysis, Case } from "../sweep/analysis.ts";

/** An analysis of ground motions. In a study without records its motion has no samples. */
export type SeismicAnalysis<Parameters = Record<string, Scalar | undefined>, Structure = undefined> = Analysis<
  Motion,
  Parameters,
  Structure
>;

/** One of the cases that stand for a study's corners. */
export interface Sample<Parameters, Structure = undefined> extends Case<Parameters, Structure> {
  /** The parameters that the user gave. */
  readonly given: readonly string[];
}

/** What one of the product's own analyses has to say of a study before it runs. */
export interface Advice<Parameters, Structure = undefined> {
  /** `seconds` is the longest record's length, and 0 without records. */
  warnings(samples: readonly Sample<Parameters, Structure>[], seconds: number): string[];
  /** The periods that a case asks of its record, if it reads one. */
  periods?(each: Case<Parameters, Structure>): Periods | undefined;
}

export type OwnAnalysis<Parameters, Structure = undefined> = SeismicAnalysis<Parameters, Structure> & {
  readonly advice: Advice<Parameters, Structure>;
};

export type AnyAnalysis = Analysis<Motion> & { readonly advice?: Advice<Record<string, Scalar | undefined>, unknown> };

/** Forgets an analysis's own types, so that it can stand in a list with others. */
export const erased = <Parameters, Structure>(analysis: SeismicAnalysis<Parameters, Structure>): AnyAnalysis =>
  analysis as unknown as AnyAnalysis;

/** Gives an analysis its types. Make the result a module's default export, and name that module as a plugin. */
export function defineAnalysis<Parameters, Structure = undefined>(
  analysis: SeismicAnalysis<Parameters, Structure>,
): SeismicAnalysis<Parameters, Structure> {
  return analysis;
}
