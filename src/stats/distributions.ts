import { exp, log } from "../common/elementary.ts";
import { clamp } from "../common/numbers.ts";
import { normalQuantile, normalShare } from "./normal.ts";

interface Truncated {
  readonly min?: number;
  readonly max?: number;
}

export type Distribution =
  | { readonly distribution: "uniform"; readonly min: number; readonly max: number }
  | (Truncated & { readonly distribution: "normal"; readonly mean: number; readonly sd: number })
  | (Truncated & { readonly distribution: "lognormal"; readonly median: number; readonly dispersion: number });

/** No draw goes further into a tail than this share, which is 5.6 σ of a normal. So every distribution has two ends. */
const LAST_SHARE = 1e-8;

export type Quantile = (share: number) => number;

/** A standard normal between two bounds. One that lies above zero is mirrored, since small shares keep more digits. */
function standardBetween(low: number, high: number): Quantile {
  if (low > 0) {
    const mirrored = standardBetween(-high, -low);
    return (share) => -mirrored(1 - share);
  }
  const [first, last] = [normalShare(low), normalShare(high)];
  return (share) => normalQuantile(first + share * (last - first));
}

function unclamped(given: Distribution): Quantile {
  const { min = -Infinity, max = Infinity } = given;
  if (given.distribution === "uniform") return (share) => min + share * (max - min);
  if (given.distribution === "normal") {
    const standard = standardBetween((min - given.mean) / given.sd, (max - given.mean) / given.sd);
    return (share) => given.mean + given.sd * standard(share);
  }
  const [low, high] = [min, max].map((end) => log(Math.max(0, end) / given.median) / given.dispersion);
  const standard = standardBetween(low, high);
  return (share) => given.median * exp(given.dispersion * standard(share));
}

/** The value below which a share of the draws falls. A share of 0 or 1 gives an end. */
export function quantileOf(distribution: Distribution): Quantile {
  const { min = -Infinity, max = Infinity } = distribution;
  const quantile = unclamped(distribution);
  return (share) => clamp(quantile(clamp(share, LAST_SHARE, 1 - LAST_SHARE)), min, max);
}
