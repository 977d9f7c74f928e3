import { sum } from "../common/numbers.ts";
import { Random } from "../common/random.ts";

/** How often each cluster is drawn in one resample. Each stratum is drawn from itself, and keeps its size. */
function resample(strata: readonly number[], random: Random): Float64Array {
  const weights = new Float64Array(sum(strata));
  let first = 0;
  for (const size of strata) {
    for (let i = 0; i < size; i++) weights[first + random.index(size)]++;
    first += size;
  }
  return weights;
}

/** Up to this many clusters have so few distinct resamples, 462 at most, that each is worked out only once. */
const FEW_CLUSTERS = 6;

export interface Resample {
  readonly weights: Float64Array;
  /** How many of the replicates it stands for. */
  readonly times: number;
}

export function* resamples(strata: readonly number[], replicates: number, seed: number): Generator<Resample> {
  const random = new Random(seed);
  const few = sum(strata) <= FEW_CLUSTERS;
  const distinct = new Map<string, Resample>();
  for (let replicate = 0; replicate < replicates; replicate++) {
    const weights = resample(strata, random);
    if (few) distinct.set(weights.join(), { weights, times: (distinct.get(weights.join())?.times ?? 0) + 1 });
    else yield { weights, times: 1 };
  }
  yield* distinct.values();
}
