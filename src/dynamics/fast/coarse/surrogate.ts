import type { LoadingCurve } from "../../hysteresis/loading-curve.ts";

/** In the order of `run` in assembly/index.ts. */
export const SURROGATES = ["linear", "bilinear", "flag", "bouc-wen", "takeda", "inner-loops", "imk"] as const;

/** The rule that the coarse solver uses in place of the exact one. Units are the yield values. */
export interface Surrogate {
  readonly rule: (typeof SURROGATES)[number];
  /** In the order that the rule's file in assembly/ reads them. */
  readonly values: readonly number[];
  /** The displacement up to which the spring is nearly linear. By default 1. */
  readonly elasticLimit?: number;
  /** Multiplies the estimate of the remaining shaking, for a spring that even weak shaking moves. */
  readonly safetyFactor?: number;
  readonly curve?: LoadingCurve;
}
