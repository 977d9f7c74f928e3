import { exp, log } from "../common/elementary.ts";
import { clamp } from "../common/numbers.ts";
import { normalCdf, normalQuantile } from "./normal.ts";

interface Truncated {
  readonly min?: number;
  readonly max?: number;
}

export type Distribution =
  | { readonly distribution: "uniform"; readonly min: number; readonly max: number }
  | (Truncated & { readonly distribution: "normal"; readonly mean: number; readonly sd: number })
  | (Truncated & { readonly distribution: "lognormal"; readonly median: number; readonly dispersion: number });

/** Draws stop at this tail probability, 5.6 σ of a normal, so that every distribution is bounded. */
const MIN_TAIL = 1e-8;

type Quantile = (p: number) => number;

/** A range above zero is mirrored, since probabilities near 0 keep more digits than those near 1. */
function truncatedNormal(low: number, high: number): Quantile {
  if (low > 0) {
    const mirrored = truncatedNormal(-high, -low);
    return (p) => -mirrored(1 - p);
  }
  const [first, last] = [normalCdf(low), normalCdf(high)];
  return (p) => normalQuantile(first + p * (last - first));
}

function unclamped(given: Distribution): Quantile {
  const { min = -Infinity, max = Infinity } = given;
  if (given.distribution === "uniform") return (p) => min + p * (max - min);
  if (given.distribution === "normal") {
    const standard = truncatedNormal((min - given.mean) / given.sd, (max - given.mean) / given.sd);
    return (p) => given.mean + given.sd * standard(p);
  }
  const [low, high] = [min, max].map((end) => log(Math.max(0, end) / given.median) / given.dispersion);
  const standard = truncatedNormal(low, high);
  return (p) => given.median * exp(given.dispersion * standard(p));
}

/** The inverse of the distribution function. At 0 and 1 it gives the bounds. */
export function quantileFunction(distribution: Distribution): Quantile {
  const { min = -Infinity, max = Infinity } = distribution;
  const quantile = unclamped(distribution);
  return (p) => clamp(quantile(clamp(p, MIN_TAIL, 1 - MIN_TAIL)), min, max);
}
