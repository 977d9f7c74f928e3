// Whether records are good enough for the periods that are asked of them.

import { greatest } from "d3-array";
import { significant, square } from "../common/numbers.ts";
import { counted } from "../common/words.ts";
import { elasticResponse } from "../dynamics/elastic-response.ts";
import { type Motion, STEPS_PER_PERIOD } from "../dynamics/oscillator.ts";
import { samplesOf } from "./samples.ts";

/** In seconds. For a structure that yields, the longest is that to which its period may lengthen. */
export interface Periods {
  readonly shortest: number;
  readonly longest: number;
  /** Set if the analysis takes time steps: the period that has the longest, and that step, unless the record's is shorter. */
  readonly stepped?: { readonly period: number; readonly step: number };
}

/** The secant period of an elastic-perfectly-plastic oscillator at ductility 4. */
const LENGTHENING = 2;

export const periodsOf = (periods: readonly number[], yields: boolean): Periods => ({
  shortest: Math.min(...periods),
  longest: Math.max(...periods) * (yields ? LENGTHENING : 1),
});

/** For a structure that is taken through time in steps of at most `step`. */
export const steppedPeriods = (period: number, step: number = period / STEPS_PER_PERIOD, yields = true): Periods => ({
  ...periodsOf([period], yields),
  stepped: { period, step },
});

/** What several cases ask between them. */
export const spanOf = (asked: readonly Periods[]): Periods => ({
  ...periodsOf(
    asked.flatMap(({ shortest, longest }) => [shortest, longest]),
    false,
  ),
  stepped: greatest(
    asked.flatMap(({ stepped }) => stepped ?? []),
    ({ step }) => step,
  ),
});

/** Straight lines between fewer samples than this to a period take a tenth or more off a resonance. */
const FEWEST_SAMPLES = 6;
/** A trend counts if taking it out changes the displacement by this share. */
const TREND_COUNTS = 0.1;

/** Sd as it is over Sd without the record's trend. */
function trendEffect(motion: Motion, period: number): number {
  const samples = samplesOf(motion.acceleration);
  // No ground motion has less pseudo-acceleration at a long period than a tone of 10 Hz with its peak.
  const least = samples.pass("peak") * Math.min(1, square(0.1 / period));
  if (2 * samples.pass("detrend") < TREND_COUNTS * least) return 1;
  const level = { dt: motion.dt, acceleration: samples.values() };
  return elasticResponse(motion, period, 0.05).sd / elasticResponse(level, period, 0.05).sd;
}

/** Time steps count as too long once they may move the displacement by this share. */
const STEP_COUNTS = 0.02;

/**
 * Steps of Δt put the displacement out by up to Δt² PGA / 6. Beside Sd that is nothing, unless the shaking is nearly
 * as quick as the steps. Gives that share, and the step that would make it half of what counts.
 */
function stepEffect(motion: Motion, { period, step }: Required<Periods>["stepped"]): { share: number; needed: number } {
  const taken = motion.dt / Math.ceil(motion.dt / step - 1e-9);
  const share =
    (square(taken) * samplesOf(motion.acceleration).pass("peak")) / 6 / elasticResponse(motion, period, 0.05).sd;
  return { share, needed: taken * Math.sqrt(STEP_COUNTS / 2 / share) };
}

/** Is shown records one at a time, and then gives at most one warning of each kind, on the worst. */
export class Fitness {
  readonly #periods: Periods;
  readonly #coarse = { count: 0, name: "", dt: 0 };
  readonly #drifting = { count: 0, name: "", effect: 1 };
  readonly #quick = { count: 0, name: "", share: 0, needed: Infinity };

  constructor(periods: Periods) {
    this.#periods = periods;
  }

  #addQuick(name: string, motion: Motion): void {
    const effect = this.#periods.stepped && stepEffect(motion, this.#periods.stepped);
    if (!effect || !(effect.share > STEP_COUNTS)) return;
    this.#quick.count++;
    this.#quick.needed = Math.min(this.#quick.needed, effect.needed);
    if (effect.share > this.#quick.share) Object.assign(this.#quick, { name, share: effect.share });
  }

  add(name: string, motion: Motion): void {
    if (this.#periods.shortest < FEWEST_SAMPLES * motion.dt * (1 - 1e-9)) {
      this.#coarse.count++;
      if (motion.dt > this.#coarse.dt) Object.assign(this.#coarse, { name, dt: motion.dt });
    }
    this.#addQuick(name, motion);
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
    if (this.#quick.count > 0) {
      const { period } = this.#periods.stepped as { period: number };
      const { share, needed } = this.#quick;
      warnings.push(
        `${who(this.#quick)} shakes too quickly for the analysis's time step. Displacements at ${significant(period, 3)} s may be out by ${Math.round(100 * share)}%, and a required strength by more. Set an oscillator's stepsPerPeriod to ${Math.ceil(period / needed)}, or a structure's step to ${significant(0.95 * needed, 2)} s.`,
      );
    }
    return warnings;
  }
}

export function fitnessWarnings(motions: readonly (Motion & { readonly id?: string })[], periods: Periods): string[] {
  const fitness = new Fitness(periods);
  for (const motion of motions) fitness.add(motion.id ?? "The record", motion);
  return fitness.warnings;
}
