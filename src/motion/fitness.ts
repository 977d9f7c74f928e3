// Whether records are good enough for the periods that are asked of them.

import { largestMagnitude, significant, square } from "../common/numbers.ts";
import { counted } from "../common/words.ts";
import { elasticResponse } from "../dynamics/elastic-response.ts";
import type { Motion } from "../dynamics/oscillator.ts";

/** In seconds. For a structure that yields, the longest is that to which its period may lengthen. */
export interface Periods {
  readonly shortest: number;
  readonly longest: number;
}

/** The secant period of an elastic-perfectly-plastic oscillator at ductility 4. */
const LENGTHENING = 2;

export const periodsOf = (periods: readonly number[], yields: boolean): Periods => ({
  shortest: Math.min(...periods),
  longest: Math.max(...periods) * (yields ? LENGTHENING : 1),
});

/** Straight lines between fewer samples than this to a period take a tenth or more off a resonance. */
const FEWEST_SAMPLES = 6;
/** A trend counts if taking it out changes the displacement by this share. */
const TREND_COUNTS = 0.1;

/** The least-squares line through the samples: its mean, and its rise from the middle to the end. */
function trendOf(values: Float64Array): { mean: number; rise: number } {
  const middle = (values.length - 1) / 2;
  let [total, moment, inertia] = [0, 0, 0];
  for (let i = 0; i < values.length; i++) {
    total += values[i];
    moment += values[i] * (i - middle);
    inertia += square(i - middle);
  }
  return { mean: total / values.length, rise: (moment / inertia) * middle };
}

/** Sd as it is over Sd without the record's trend. */
function trendEffect(motion: Motion, period: number): number {
  const { acceleration, dt } = motion;
  const { mean, rise } = trendOf(acceleration);
  // No ground motion has less pseudo-acceleration at a long period than a tone of 10 Hz with its peak.
  const least = largestMagnitude(acceleration) * Math.min(1, square(0.1 / period));
  if (2 * (Math.abs(mean) + Math.abs(rise)) < TREND_COUNTS * least) return 1;
  const middle = (acceleration.length - 1) / 2;
  const level = acceleration.map((value, i) => value - mean - (rise * (i - middle)) / middle);
  return elasticResponse(motion, period, 0.05).sd / elasticResponse({ dt, acceleration: level }, period, 0.05).sd;
}

/** Is shown records one at a time, and then gives at most one warning of each kind, on the worst. */
export class Fitness {
  readonly #periods: Periods;
  readonly #coarse = { count: 0, name: "", dt: 0 };
  readonly #drifting = { count: 0, name: "", effect: 1 };

  constructor(periods: Periods) {
    this.#periods = periods;
  }

  add(name: string, motion: Motion): void {
    if (this.#periods.shortest < FEWEST_SAMPLES * motion.dt * (1 - 1e-9)) {
      this.#coarse.count++;
      if (motion.dt > this.#coarse.dt) Object.assign(this.#coarse, { name, dt: motion.dt });
    }
    const effect = trendEffect(motion, this.#periods.longest);
    if (!(Math.abs(effect - 1) > TREND_COUNTS)) return;
    this.#drifting.count++;
    if (Math.abs(effect - 1) > Math.abs(this.#drifting.effect - 1)) Object.assign(this.#drifting, { name, effect });
  }

  get warnings(): string[] {
    const [shortest, longest] = [this.#periods.shortest, this.#periods.longest].map((each) => significant(each, 3));
    const who = ({ count, name }: { count: number; name: string }): string =>
      count > 1 ? `${name}, the worst of ${counted(count, "record")},` : name;
    const warnings: string[] = [];
    if (this.#coarse.count > 0)
      warnings.push(
        `${who(this.#coarse)} has a time step of ${significant(this.#coarse.dt, 3)} s, too coarse for the period ${shortest} s. With under ${FEWEST_SAMPLES} samples to a period the response can be 10% to 35% low; use records with a finer step.`,
      );
    if (this.#drifting.count > 0)
      warnings.push(
        `${who(this.#drifting)} has an offset or a drift in its baseline, which makes its displacement at ${longest} s ${significant(this.#drifting.effect, 3)} times what it would be without. Unless that is meant, remove it with baseline or a highPass filter.`,
      );
    return warnings;
  }
}

export function fitnessWarnings(motions: readonly (Motion & { readonly id?: string })[], periods: Periods): string[] {
  const fitness = new Fitness(periods);
  for (const motion of motions) fitness.add(motion.id ?? "The record", motion);
  return fitness.warnings;
}
