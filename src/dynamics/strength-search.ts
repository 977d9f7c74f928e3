import { groupBy } from "../common/collections.ts";
import { clamp } from "../common/numbers.ts";
import { type Oscillator, type Solver, stiffnessOf, type Trial } from "./oscillator.ts";

/** Each strength of the scan is this share of the last. Steps of 10% are known to miss roots. */
export const SCAN_RATIO = 0.95;
/** A hump in the scan is looked at closely if it reaches this share of the target. */
const HUMP_SHARE = 0.85;
export const DUCTILITY_TOLERANCE = 1e-3;
/** A bracket this narrow that still has no root holds a jump. */
const JUMP_WIDTH = 1e-6;
/** The scan gives up at 1e-9 of the elastic strength. */
const LONGEST_SCAN = 400;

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

/** A search yields the strengths that it wants tried, and is given their ductilities. */
type Search<T> = Generator<number[], T, number[]>;

/** Scans down from the elastic strength until the ductility reaches `target`. */
function* scan(elasticForce: number, target: number, linearAtFirst: boolean): Search<Sample[]> {
  const samples = [{ yieldForce: elasticForce, ductility: 1 }];
  if (!linearAtFirst) {
    // A spring that cracks can yield above the elastic strength, so its scan starts well clear of that.
    samples[0].yieldForce *= 2;
    do {
      samples[0].yieldForce *= 2;
      [samples[0].ductility] = yield [samples[0].yieldForce];
    } while (samples[0].ductility > 0.5);
  }
  for (let reached = samples[0].ductility; reached < target && samples.length < LONGEST_SCAN; ) {
    // Ask for part of the steps that equal displacement predicts: asking for too many wastes work, but changes nothing.
    const count = clamp(Math.ceil((0.5 * Math.log(reached / target)) / Math.log(SCAN_RATIO)), 2, 16);
    let yieldForce = samples[samples.length - 1].yieldForce;
    const strengths = Array.from({ length: count }, () => (yieldForce *= SCAN_RATIO));
    const ductilities = yield strengths;
    samples.push(...strengths.map((each, i) => ({ yieldForce: each, ductility: ductilities[i] })));
    reached = Math.max(reached, ...ductilities);
  }
  return samples;
}

/** Narrows a bracket: by interpolation while that works, and then by cutting it into equal parts. */
function* refine(strong: Sample, weak: Sample, target: number): Search<Sample> {
  const meets = (sample: Sample): boolean => Math.abs(sample.ductility / target - 1) <= DUCTILITY_TOLERANCE;
  for (let round = 0; !meets(weak) && strong.yieldForce / weak.yieldForce > 1 + JUMP_WIDTH; round++) {
    const share = Math.log(weak.ductility / target) / Math.log(weak.ductility / strong.ductility);
    const parts = round < 5 ? 4 : 8;
    const shares =
      round < 3 && Number.isFinite(share)
        ? [clamp(share, 0.02, 0.98)]
        : Array.from({ length: parts - 1 }, (_, i) => 1 - (i + 1) / parts);
    const [low, width] = [weak.yieldForce, strong.yieldForce - weak.yieldForce];
    const strengths = shares.map((each) => low + each * width);
    const ductilities = yield strengths;
    for (const [i, yieldForce] of strengths.entries()) {
      const sample = { yieldForce, ductility: ductilities[i] };
      if (sample.ductility >= target || meets(sample)) {
        weak = sample;
        break;
      }
      strong = sample;
    }
  }
  return weak;
}

/** Strengths inside the steps on either side of each hump that comes near the target: its top may pass it. */
function probesOfHumps(samples: readonly Sample[], target: number): number[] {
  const first = samples.findIndex((sample) => sample.ductility >= target);
  return samples.slice(1, Math.max(0, first)).flatMap(({ yieldForce, ductility }, i) => {
    const isHump =
      ductility >= samples[i].ductility && ductility > samples[i + 2].ductility && ductility > HUMP_SHARE * target;
    return isHump
      ? [samples[i], samples[i + 2]].flatMap((side) =>
          [1, 2].map((third) => yieldForce + (third * (side.yieldForce - yieldForce)) / 3),
        )
      : [];
  });
}

function* largestRoot(scanned: readonly Sample[], target: number): Search<Sample | undefined> {
  const probes = probesOfHumps(scanned, target);
  const ductilities = probes.length > 0 ? yield probes : [];
  const samples = [...scanned, ...probes.map((yieldForce, i) => ({ yieldForce, ductility: ductilities[i] }))].sort(
    (a, b) => b.yieldForce - a.yieldForce,
  );
  const first = samples.findIndex((sample) => sample.ductility >= target);
  return first <= 0 ? samples[first] : yield* refine(samples[first - 1], samples[first], target);
}

/** Advances all searches in rounds, so that the solver gets many histories at once. */
function together<T>(solver: Solver, searches: readonly { oscillator: Oscillator; search: Search<T> }[]): T[] {
  const states = searches.map(({ search }) => search.next());
  for (;;) {
    const trials: Trial[] = [];
    states.forEach((state, i) => {
      if (!state.done)
        for (const yieldForce of state.value) trials.push({ oscillator: searches[i].oscillator, yieldForce });
    });
    if (trials.length === 0) return states.map((state) => state.value as T);
    const peaks = solver.peaks(trials);
    let next = 0;
    states.forEach((state, i) => {
      if (state.done) return;
      const stiffness = stiffnessOf(searches[i].oscillator.period);
      states[i] = searches[i].search.next(state.value.map((yieldForce) => (peaks[next++] * stiffness) / yieldForce));
    });
  }
}

/** The largest strength that reaches each target. A result never depends on which other targets are asked for. */
export function requiredStrengths(solver: Solver, targets: readonly Target[]): Root[] {
  const groups = [...groupBy(targets, (target) => target.oscillator)];
  const elasticForces = solver
    .elasticPeaks(groups.map(([oscillator]) => oscillator))
    .map((peak, i) => peak * stiffnessOf(groups[i][0].period));
  const scans = together(
    solver,
    groups.map(([oscillator, members], i) => {
      const largest = members.reduce((most, member) => Math.max(most, member.ductility), 1);
      return { oscillator, search: scan(elasticForces[i], largest, oscillator.model !== "takeda-trilinear") };
    }),
  );
  const indexOf = new Map(groups.map(([oscillator], i) => [oscillator, i]));
  const indices = targets.map((target) => indexOf.get(target.oscillator) as number);
  return together(
    solver,
    targets.map(({ oscillator, ductility }, i) => ({ oscillator, search: largestRoot(scans[indices[i]], ductility) })),
  ).map((found, i) => ({ elasticForce: elasticForces[indices[i]], found }));
}
