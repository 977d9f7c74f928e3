import type { Motion } from "../dynamics/oscillator.ts";
import type { Analysis, Scalar } from "../sweep/analysis.ts";

/** An analysis of ground motions. In a study without records its motion has no samples. */
export type SeismicAnalysis<Parameters = Record<string, Scalar | undefined>, Structure = undefined> = Analysis<
  Motion,
  Parameters,
  Structure
>;

export type AnyAnalysis = Analysis<Motion>;

/** Forgets an analysis's own types, so that it can stand in a list with others. */
export const erased = <Parameters, Structure>(analysis: SeismicAnalysis<Parameters, Structure>): AnyAnalysis =>
  analysis as unknown as AnyAnalysis;

/** Gives an analysis its types. Make the result a module's default export, and name that module as a plugin. */
export function defineAnalysis<Parameters, Structure = undefined>(
  analysis: SeismicAnalysis<Parameters, Structure>,
): SeismicAnalysis<Parameters, Structure> {
  return analysis;
}
