// 95% intervals from a bootstrap's standard error. docs/methods/statistics.md gives the method, and validation.md its coverage.

import { atan, exp } from "../common/elementary.ts";
import { clamp } from "../common/numbers.ts";

/** The size of the sample behind an estimate. */
export interface SampleSize {
  readonly clusters: number;
  readonly strata: number;
  /** Degrees of freedom: the clusters less the strata, unless a few of them carry most of the scatter. */
  readonly degrees: number;
}

export type Interval = readonly [low: number, high: number];

/** P(|T| ≤ t) for Student's t with whole degrees of freedom (Abramowitz and Stegun 26.7.3 and 26.7.4). */
function centralProbability(t: number, degrees: number): number {
  const cosineSquared = degrees / (degrees + t * t);
  const sine = Math.sqrt(1 - cosineSquared);
  const odd = degrees % 2 === 1;
  let series = 0;
  for (let term = odd ? Math.sqrt(cosineSquared) : 1, k = odd ? 1 : 0; k <= degrees - 2; k += 2) {
    series += term;
    term *= (cosineSquared * (k + 1)) / (k + 2);
  }
  return odd ? (2 / Math.PI) * (atan(t / Math.sqrt(degrees)) + sine * series) : sine * series;
}

const tQuantiles = new Map<number, Map<number, number>>();

/** Student's two-sided point, by bisection. NaN without a degree of freedom. */
export function studentT(degrees: number, probability = 0.95): number {
  if (!(degrees >= 1)) return Number.NaN;
  const cache = tQuantiles.get(probability) ?? new Map<number, number>();
  const cached = cache.get(degrees);
  if (cached) return cached;
  let [low, high] = [1.9, 13];
  while (centralProbability(high, degrees) < probability) [low, high] = [high, 2 * high];
  for (let i = 0; i < 40; i++) {
    const middle = (low + high) / 2;
    if (centralProbability(middle, degrees) < probability) low = middle;
    else high = middle;
  }
  tQuantiles.set(probability, cache.set(degrees, high));
  return high;
}

/** The error of a standard deviation rests on the fourth moment, and so has about a third of the degrees of freedom. */
export const degreesOfSd = (degrees: number): number => Math.min(degrees, Math.round(1 + degrees / 3));

/** Bessel's correction, for one mean in each stratum. */
const unbiased = (error: number, { clusters, strata }: SampleSize): number =>
  error * Math.sqrt(clusters / (clusters - strata));

const halfWidth = (error: number, sample: SampleSize): number => studentT(sample.degrees) * unbiased(error, sample);

export function symmetricInterval(estimate: number, error: number, sample: SampleSize): Interval {
  const width = halfWidth(error, sample);
  return [estimate - width, estimate + width];
}

/** Symmetric in the logarithm. */
export function geometricInterval(estimate: number, error: number, sample: SampleSize): Interval {
  if (estimate === 0) return symmetricInterval(estimate, error, sample);
  const factor = exp(halfWidth(error, sample) / estimate);
  return [estimate / factor, estimate * factor];
}

/** For a standard deviation, which a small sample more often puts too low than too high. */
export function sdInterval(sd: number, error: number, sample: SampleSize): Interval {
  if (sd < 0) {
    const [low, high] = sdInterval(-sd, error, sample);
    return [-high, -low];
  }
  const width = studentT(degreesOfSd(sample.degrees)) * unbiased(error, sample);
  const share = sd > 0 ? width / sd : width;
  return [sd / (1 + share), sd * (1 + share + share * share)];
}

const Z_95 = 1.959963984540054;

/** Wilson's (1927) score interval, at the effective sample size. At 0 or 1 that size is the number of clusters. */
export function proportionInterval(estimate: number, error: number, sample: SampleSize): Interval {
  const share = clamp(estimate, 0, 1);
  const variance = share * (1 - share);
  const width = halfWidth(error, sample);
  if (Number.isNaN(width)) return [width, width];
  const zSquaredOverN = variance > 1e-12 ? (width * width) / variance : (Z_95 * Z_95) / sample.clusters;
  const margin = Math.sqrt(zSquaredOverN * variance + (zSquaredOverN * zSquaredOverN) / 4);
  return [
    (share + zSquaredOverN / 2 - margin) / (1 + zSquaredOverN),
    (share + zSquaredOverN / 2 + margin) / (1 + zSquaredOverN),
  ];
}
