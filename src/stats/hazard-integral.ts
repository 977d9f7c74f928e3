// The annual rate of exceeding a limit: a lognormal fragility integrated over a hazard curve. Between its points the
// curve is a power law, for which the integral has a closed form (Cornell, Jalayer, Hamburger and Foutch 2002).

import { exp, log } from "../common/elementary.ts";
import { density, normalCdf, normalHazards } from "./normal.ts";

/** Intensities that rise, each with the annual rate at which it is exceeded. All are above zero. */
export type HazardCurve = readonly (readonly [intensity: number, rate: number])[];

export interface AnnualRate {
  readonly rate: number;
  /** What weaker motions would add if the curve's first segment went on. */
  readonly belowCurve: number;
  /** The most that stronger motions could add, beyond the share at which they are counted. */
  readonly aboveCurve: number;
}

/** ∫ H φ dz from `from` to `to`, where H = rate × exp(−slope × (z − at)). It is written so that nothing overflows. */
function segmentIntegral(rate: number, at: number, slope: number, from: number, to: number): number {
  const tailAt = (z: number): number => {
    const height = z === -Infinity ? 0 : rate * exp(-slope * (z - at)) * density(z);
    return height === 0 ? 0 : height / Math.max(...normalHazards(z + slope));
  };
  // The integrand is a normal density about −slope, and each tail is the smaller one.
  if (from + slope >= 0) return tailAt(from) - tailAt(to);
  if (to + slope < 0) return tailAt(to) - tailAt(from);
  return rate * exp(slope * (at + slope / 2)) - tailAt(from) - tailAt(to);
}

/** A motion beyond the last point is counted with the probability at that point. One below the first is not counted. */
export function annualRate(curve: HazardCurve, median: number, dispersion: number): AnnualRate {
  const zs = curve.map(([intensity]) => log(intensity / median) / dispersion);
  const integralOf = (i: number, from: number, to: number): number =>
    segmentIntegral(curve[i][1], zs[i], log(curve[i][1] / curve[i + 1][1]) / (zs[i + 1] - zs[i]), from, to);
  // By parts, so that the curve needs no derivative.
  const atFirst = curve[0][1] * normalCdf(zs[0]);
  let rate = atFirst;
  for (let i = 0; i + 1 < curve.length; i++) rate += integralOf(i, zs[i], zs[i + 1]);
  const last = curve.length - 1;
  return {
    rate,
    belowCurve: integralOf(0, -Infinity, zs[0]) - atFirst,
    aboveCurve: curve[last][1] * normalCdf(-zs[last]),
  };
}
