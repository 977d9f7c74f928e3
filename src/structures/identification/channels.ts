import type { Warned } from "../../diagnostics/diagnostic.ts";
/** Measurements at one step, in any one unit. */
export interface Channels {
  readonly dt: number;
  /** The pier's top. */
  readonly top: Float64Array;
  /** The free field, for microtremor. */
  readonly ground?: Float64Array;
  /** The pier's base, for the amplitude ratio. */
  readonly base?: Float64Array;
}

export interface Band {
  /** Where to look for the peak, Hz. */
  readonly minFrequency?: number;
  readonly maxFrequency?: number;
}

/** What either method finds. */
export interface ModalFit {
  readonly method: "microtremor" | "impact";
  /** Hz. */
  readonly frequency: number;
  readonly damping: number;
  /** Base over top, if there is a base channel. */
  readonly amplitudeRatio: number | null;
  /** The share of the variance that the fit explains. */
  readonly r2: number;
  /** Against frequency for microtremor, and against time for an impact. */
  readonly curve: readonly { readonly x: number; readonly measured: number; readonly fitted: number }[];
}

export type Identified = ModalFit & Warned;
