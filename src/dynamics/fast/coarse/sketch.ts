import type { LoadingCurve } from "../../hysteresis/loading-curve.ts";

/** In the order in which assembly/index.ts counts them. */
export const LOOPS = ["linear", "bilinear", "flag", "bouc-wen", "takeda", "inner-loops", "imk"] as const;

/** A rule as the screen draws it, in units of the yield point. */
export interface Sketch {
  readonly loop: (typeof LOOPS)[number];
  /** The numbers that the loop's file asks for, in its order. */
  readonly values: readonly number[];
  /** The displacement up to which it is as good as linear. By default it is linear up to yield. */
  readonly linearReach?: number;
  /** If the weakest shaking can move it on, that to come counts this many times. */
  readonly caution?: number;
  readonly curve?: LoadingCurve;
}
