import { sum } from "../common/numbers.ts";

/**
 * A mergeable quantile sketch: sorted centroids and their weights, as in the t-digest (Dunning and Ertl 2019), but with
 * about equal weights. Up to its capacity it holds the values themselves, with no weights, and is exact.
 */
export interface Digest {
  readonly values: readonly number[];
  readonly weights?: readonly number[];
}

/** Replaces runs of neighbouring values by their means. */
function compress(digest: Digest, capacity: number): Digest {
  if (digest.values.length <= capacity) return digest;
  const weightAt = (i: number): number => digest.weights?.[i] ?? 1;
  const centroidWeight = (2 * digest.values.reduce((total, _, i) => total + weightAt(i), 0)) / capacity;
  const values: number[] = [];
  const weights: number[] = [];
  let [mean, weight] = [0, 0];
  digest.values.forEach((value, i) => {
    weight += weightAt(i);
    mean += ((value - mean) * weightAt(i)) / weight;
    if (weight < centroidWeight && i < digest.values.length - 1) return;
    values.push(mean);
    weights.push(weight);
    [mean, weight] = [0, 0];
  });
  return { values, weights };
}

export function digestOf(values: readonly number[], capacity: number): Digest {
  return compress({ values: Array.from(Float64Array.from(values).sort()) }, capacity);
}

export function mergeDigests(a: Digest, b: Digest, capacity: number): Digest {
  const values: number[] = [];
  const weights: number[] | undefined = a.weights || b.weights ? [] : undefined;
  for (let i = 0, j = 0; i < a.values.length || j < b.values.length; ) {
    const fromA = j === b.values.length || (i < a.values.length && a.values[i] <= b.values[j]);
    weights?.push((fromA ? a.weights?.[i] : b.weights?.[j]) ?? 1);
    values.push(fromA ? a.values[i++] : b.values[j++]);
  }
  return compress({ values, weights }, capacity);
}

/**
 * Linear between order statistics: Hyndman and Fan's (1996) type 7, and Excel's PERCENTILE.INC. NaN if there are no
 * values. `below` and `above` count further values at −∞ and +∞.
 */
export function percentile({ values, weights }: Digest, percent: number, below = 0, above = 0): number {
  const total = weights ? sum(weights) : values.length;
  const wanted = (percent / 100) * (below + total + above - 1) - below;
  // Rounding in the rank must not tip a percentile that is the last finite value into infinity.
  const [low, high] = [below > 0 && wanted < -1e-9, above > 0 && wanted > total - 1 + 1e-9];
  if (low || high) return (low ? -Infinity : 0) + (high ? Infinity : 0);
  let [before, lastRank] = [0, 0];
  for (let i = 0; i < values.length; i++) {
    const weight = weights?.[i] ?? 1;
    const rank = before + (weight - 1) / 2;
    if (rank >= wanted)
      return i === 0 ? values[0] : values[i] - ((values[i] - values[i - 1]) * (rank - wanted)) / (rank - lastRank);
    before += weight;
    lastRank = rank;
  }
  return values.at(-1) ?? Number.NaN;
}
