import { sum } from "../common/numbers.ts";
import { Random } from "../common/random.ts";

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
  return odd ? (2 / Math.PI) * (Math.atan(t / Math.sqrt(degrees)) + sine * series) : sine * series;
}

/**
 * What multiplies a bootstrap's standard error to give a 95% interval from this many clusters. Student's t and
 * √(n / (n − 1)) widen it, since with a dozen earthquakes the plain percentile interval is much too narrow.
 */
export function intervalFactor(clusters: number): number {
  let [low, high] = [1.9, 13];
  for (let i = 0; i < 40; i++) {
    const middle = (low + high) / 2;
    if (centralProbability(middle, clusters - 1) < 0.95) low = middle;
    else high = middle;
  }
  return high * Math.sqrt(clusters / (clusters - 1));
}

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
