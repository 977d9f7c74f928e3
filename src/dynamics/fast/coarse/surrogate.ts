import type { LoadingCurve } from "../../hysteresis/loading-curve.ts";

/** How many `values` each rule of assembly/ reads, in the order of assembly/index.ts. */
export const VALUE_COUNTS = { linear: 0, bilinear: 0, flag: 1, "bouc-wen": 0, takeda: 1, "inner-loops": 3, imk: 5 };
export const SURROGATES = Object.keys(VALUE_COUNTS);

/** The rule that the coarse solver uses in place of the exact one. Units are the yield values. */
export interface Surrogate {
  readonly rule: keyof typeof VALUE_COUNTS;
  /** In the order that the rule's file in assembly/ reads them. */
  readonly values: readonly number[];
  /** The displacement up to which the spring is nearly linear. By default 1. */
  readonly elasticLimit?: number;
  readonly curve?: LoadingCurve;
}
