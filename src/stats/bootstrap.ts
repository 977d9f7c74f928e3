// The stratified cluster bootstrap (Davison and Hinkley 1997, chapter 3). `strata` has each stratum's number of clusters.

import { sum } from "../common/numbers.ts";
import { Random } from "../common/random.ts";

/** How often each cluster is drawn in one resample. Each stratum keeps its size. */
function resample(strata: readonly number[], random: Random): Float64Array {
  const weights = new Float64Array(sum(strata));
  let first = 0;
  for (const size of strata) {
    for (let i = 0; i < size; i++) weights[first + random.index(size)]++;
    first += size;
  }
  return weights;
}

/** Up to this many clusters there are at most 462 distinct resamples, so all of them are enumerated. */
const MAX_EXHAUSTIVE_CLUSTERS = 6;

interface Resample {
  readonly weights: Float64Array;
  /** The multiplicity, which is 1 for a random resample. */
  readonly times: number;
}

/** Every distinct resample, with the number of orders in which it can be drawn. */
function everyResample(strata: readonly number[]): Resample[] {
  let all: Resample[] = [{ weights: new Float64Array(sum(strata)), times: 1 }];
  let first = 0;
  for (const size of strata) {
    for (let draw = 0; draw < size; draw++) {
      const next = new Map<string, Resample>();
      for (const { weights: before, times } of all) {
        for (let cluster = first; cluster < first + size; cluster++) {
          const weights = before.with(cluster, before[cluster] + 1);
          const key = weights.join();
          next.set(key, { weights, times: times + (next.get(key)?.times ?? 0) });
        }
      }
      all = [...next.values()];
    }
    first += size;
  }
  return all;
}

export const isExhaustive = (strata: readonly number[]): boolean => sum(strata) <= MAX_EXHAUSTIVE_CLUSTERS;

/** The sum of the resamples' multiplicities. */
export const drawCount = (strata: readonly number[], replicates: number): number =>
  replicates > 0 && isExhaustive(strata) ? sum(everyResample(strata).map(({ times }) => times)) : replicates;

export function* resamples(strata: readonly number[], replicates: number, seed: number): Generator<Resample> {
  if (replicates > 0 && isExhaustive(strata)) yield* everyResample(strata);
  else {
    const random = new Random(seed);
    for (let replicate = 0; replicate < replicates; replicate++) yield { weights: resample(strata, random), times: 1 };
  }
}

/** The clusters of one stratum of each of two samples, by their numbers in each. */
export interface Overlap {
  /** The clusters that both samples have. */
  readonly shared: readonly (readonly [inFirst: number, inSecond: number])[];
  /** For each sample: the number of clusters that it alone has, and all the clusters of its stratum. */
  readonly own: readonly { readonly count: number; readonly among: readonly number[] }[];
}

/**
 * One resample of two samples that overlap. A shared cluster is drawn for both at once. One that a sample alone has is
 * replaced by a draw from that sample's whole stratum, so that even a single added cluster scatters as the others do.
 */
export function pairedResample(overlaps: readonly Overlap[], sizes: readonly number[], random: Random): Float64Array[] {
  const weights = sizes.map((size) => new Float64Array(size));
  for (const { shared, own } of overlaps) {
    for (const _ of shared)
      for (const [side, cluster] of shared[random.index(shared.length)].entries()) weights[side][cluster]++;
    for (const [side, { count, among }] of own.entries())
      for (let i = 0; i < count; i++) weights[side][among[random.index(among.length)]]++;
  }
  return weights;
}
