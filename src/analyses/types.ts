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
