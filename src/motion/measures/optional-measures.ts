// Intensity measures that are computed only on request, since they are slow.

import { sum } from "../../common/numbers.ts";
import { elasticResponse } from "../../dynamics/sdof/elastic-response.ts";
import type { Motion } from "../../dynamics/sdof/oscillator.ts";

export interface OptionalMeasures {
  /** Cumulative absolute velocity, ∫|ag| dt, m/s. */
  readonly cav?: number;
  /** Housner's spectrum intensity as a mean: of relative velocity at 20% damping from 0.1 to 2.5 s, m/s. */
  readonly si?: number;
  /** Of the three components of its recording, as they were read. Unrounded. */
  readonly jmaIntensity?: number;
}

export type OptionalMeasure = keyof OptionalMeasures;

export const OPTIONAL_UNITS = { cav: "m/s", si: "m/s", jmaIntensity: "" } as const;
export const OPTIONAL_MEASURES = Object.keys(OPTIONAL_UNITS) as OptionalMeasure[];

/** By the trapezoidal rule on the samples' magnitudes. */
function cavOf({ dt, acceleration }: Motion): number {
  let total = 0;
  for (let i = 1; i < acceleration.length; i++) total += Math.abs(acceleration[i - 1]) + Math.abs(acceleration[i]);
  return (total * dt) / 2;
}

const SI = { from: 0.1, to: 2.5, intervals: 48, damping: 0.2 };

/** By Simpson's rule. At this damping the spectrum is smooth. */
function siOf(motion: Motion): number {
  const terms = Array.from({ length: SI.intervals + 1 }, (_, i) => {
    const weight = i === 0 || i === SI.intervals ? 1 : 2 + 2 * (i % 2);
    return weight * elasticResponse(motion, SI.from + ((SI.to - SI.from) * i) / SI.intervals, SI.damping).sv;
  });
  return sum(terms) / (3 * SI.intervals);
}

/** Only the measures that need one component. */
export const measureOptional = (motion: Motion, names: readonly OptionalMeasure[]): OptionalMeasures => ({
  ...(names.includes("cav") && { cav: cavOf(motion) }),
  ...(names.includes("si") && { si: siOf(motion) }),
});
