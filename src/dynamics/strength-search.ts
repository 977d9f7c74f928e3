import { log } from "../common/elementary.ts";
import { clamp } from "../common/numbers.ts";
import { rules } from "./hysteresis/rules.ts";
import { type Oscillator, type Solver, stiffnessOf, type Trial } from "./oscillator.ts";

/** Each strength of the scan is this share of the last. Steps of 10% are known to miss roots. */
export const SCAN_RATIO = 0.95;
export const scanRatioOf = ({ model }: Pick<Oscillator, "model">): number =>
  rules[model].isJagged ? 0.98 : SCAN_RATIO;
/** A hump in the scan is looked at closely if it reaches this share of the target. */
const HUMP_SHARE = 0.85;
export const DUCTILITY_TOLERANCE = 1e-3;
/** A bracket this narrow that still has no root holds a jump. */
const JUMP_WIDTH = 1e-6;
/** A spring that is never linear is made this much stronger, again and again, until its ductility is under this. */
const [STRIDE, CLEAR_OF_YIELD] = [1.25, 0.6];
/** The scan gives up at this share of its first strength. */
const WEAKEST = 1.3e-9;

export interface Target {
  /** Targets share a scan when they share this object. */
  readonly oscillator: Oscillator;
  readonly ductility: number;
}

export interface Sample {
  readonly yieldForce: number;
  readonly ductility: number;
}

export interface Root {
  readonly elasticForce: number;
  /** The largest strength that reaches the target, and the ductility reached. Missing if no strength does. */
  readonly found: Sample | undefined;
}

/** A search yields the strengths that it wants tried, and is given them back with their ductilities. */
export type Search<T> = Generator<number[], T, Sample[]>;

/** Scans down from the elastic strength until the ductility reaches `target`. */
function* scan(elasticForce: number, target: number, oscillator: Oscillator): Search<Sample[]> {
  const [{ cracks, isSmooth }, ratio] = [rules[oscillator.model], scanRatioOf(oscillator)];
  let yieldForce = elasticForce;
  let reached = 1;
  if (cracks || isSmooth) {
    // A spring that cracks or is smooth can yield above the elastic strength, so its scan starts well clear of yield.
    do {
      yieldForce *= STRIDE;
      reached = (yield [yieldForce])[0].ductility;
    } while (reached > CLEAR_OF_YIELD);
  }
  const samples = [{ yieldForce, ductility: reached }];
  while (reached < target && yieldForce > WEAKEST * samples[0].yieldForce) {
    // Ask for part of the steps that equal displacement predicts: asking for too many wastes work, but changes nothing.
    const count = clamp(Math.ceil((0.5 * log(reached / target)) / log(ratio)), 2, 16);
    const strengths: number[] = [];
    while (strengths.length < count) {
      yieldForce *= ratio;
      strengths.push(yieldForce);
    }
    for (const sample of yield strengths) {
      samples.push(sample);
      reached = Math.max(reached, sample.ductility);
    }
  }
  return samples;
}

const meets = (sample: Sample, target: number): boolean =>
  Math.abs(sample.ductility / target - 1) <= DUCTILITY_TOLERANCE;

/** Where to try next in a bracket, strongest first: by interpolation while that works, and then at equal parts. */
function strengthsWithin(strong: Sample, weak: Sample, target: number, round: number): number[] {
  const width = strong.yieldForce - weak.yieldForce;
  const share = log(weak.ductility / target) / log(weak.ductility / strong.ductility);
  if (round < 3 && Number.isFinite(share)) return [weak.yieldForce + clamp(share, 0.02, 0.98) * width];
  const parts = round < 5 ? 4 : 8;
  return Array.from({ length: parts - 1 }, (_, i) => weak.yieldForce + (1 - (i + 1) / parts) * width);
}

export function firstReaching(samples: readonly Sample[], target: number): number {
  for (let i = 0; i < samples.length; i++) if (samples[i].ductility >= target) return i;
  return -1;
}

/** Strengths inside the steps on either side of each hump that comes near the target: its top may pass it. */
function probesOfHumps(samples: readonly Sample[], target: number): number[] {
  const probes: number[] = [];
  for (let i = 1, first = firstReaching(samples, target); i < first; i++) {
    const { yieldForce, ductility } = samples[i];
    if (ductility <= HUMP_SHARE * target || ductility < samples[i - 1].ductility) continue;
    if (ductility <= samples[i + 1].ductility) continue;
    for (const side of [samples[i - 1], samples[i + 1]]) {
      const step = side.yieldForce - yieldForce;
      probes.push(yieldForce + step / 3, yieldForce + (2 * step) / 3);
    }
  }
  return probes;
}

/** Narrows the first bracket of the scan that holds the target. */
function* largestRoot(scanned: readonly Sample[], target: number): Search<Sample | undefined> {
  const probes = probesOfHumps(scanned, target);
  const samples =
    probes.length > 0 ? scanned.concat(yield probes).sort((a, b) => b.yieldForce - a.yieldForce) : scanned;
  const first = firstReaching(samples, target);
  if (first <= 0) return samples[first];
  let strong = samples[first - 1];
  let weak = samples[first];
  for (let round = 0; !meets(weak, target) && strong.yieldForce / weak.yieldForce > 1 + JUMP_WIDTH; round++) {
    const tried = yield strengthsWithin(strong, weak, target, round);
    let i = 0;
    while (i < tried.length && tried[i].ductility < target && !meets(tried[i], target)) strong = tried[i++];
    weak = tried[i] ?? weak;
  }
  return weak;
}

/** Advances all searches in rounds, so that the solver gets many histories at once. */
export function together<T>(solver: Solver, oscillators: readonly Oscillator[], searches: readonly Search<T>[]): T[] {
  const results = new Array<T>(searches.length);
  const asked: number[][] = [];
  let open: number[] = [];
  let trials: Trial[] = [];
  const note = (index: number, state: IteratorResult<number[], T>): void => {
    if (state.done) {
      results[index] = state.value;
      return;
    }
    open.push(index);
    asked[index] = state.value;
    for (const yieldForce of state.value) trials.push({ oscillator: oscillators[index], yieldForce });
  };
  for (let index = 0; index < searches.length; index++) note(index, searches[index].next());
  while (open.length > 0) {
    const peaks = solver.peaks(trials);
    const waiting = open;
    open = [];
    trials = [];
    let next = 0;
    for (const index of waiting) {
      const stiffness = stiffnessOf(oscillators[index].period);
      const samples = asked[index].map((yieldForce) => ({
        yieldForce,
        ductility: (peaks[next++] * stiffness) / yieldForce,
      }));
      note(index, searches[index].next(samples));
    }
  }
  return results;
}

/** The linear oscillator that one is until it yields, with its P–Δ. */
function leaning(oscillator: Oscillator): Oscillator {
  const { period, damping, stabilityCoefficient } = oscillator;
  if (!stabilityCoefficient) return oscillator;
  const lengthening = 1 / Math.sqrt(1 - stabilityCoefficient);
  return { ...oscillator, period: period * lengthening, damping: damping * lengthening };
}

/** For each oscillator: its elastic peak force, and a scan down from the strength at which it first yields. */
export function scansOf(
  solver: Solver,
  oscillators: readonly Oscillator[],
  targets: readonly number[],
): { elasticForces: number[]; scans: Sample[][] } {
  const forcesOf = (linear: readonly Oscillator[]): number[] =>
    solver.elasticPeaks(linear).map((peak, i) => peak * stiffnessOf(oscillators[i].period));
  const elasticForces = forcesOf(oscillators);
  const starts = oscillators.some((each) => each.stabilityCoefficient)
    ? forcesOf(oscillators.map(leaning))
    : elasticForces;
  const searches = oscillators.map((oscillator, i) => scan(starts[i], targets[i], oscillator));
  return { elasticForces, scans: together(solver, oscillators, searches) };
}

/** The largest strength that reaches each target. A result never depends on which other targets are asked for. */
export function requiredStrengths(solver: Solver, targets: readonly Target[]): Root[] {
  const largest = new Map<Oscillator, number>();
  for (const { oscillator, ductility } of targets)
    largest.set(oscillator, Math.max(largest.get(oscillator) ?? 1, ductility));
  const oscillators = [...largest.keys()];
  const { elasticForces, scans } = scansOf(solver, oscillators, [...largest.values()]);
  const indexOf = new Map(oscillators.map((oscillator, i) => [oscillator, i]));
  const indices = targets.map((target) => indexOf.get(target.oscillator) as number);
  return together(
    solver,
    targets.map((target) => target.oscillator),
    targets.map((target, i) => largestRoot(scans[indices[i]], target.ductility)),
  ).map((found, i) => ({ elasticForce: elasticForces[indices[i]], found }));
}
