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

export interface Identified {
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
  readonly warnings: readonly string[];
}

export const fitWarning = (r2: number): string[] =>
  r2 < 0.9
    ? [
        `One oscillator explains only ${Math.round(100 * r2)}% of the measurement; look at the plot, and narrow the band.`,
      ]
    : [];
