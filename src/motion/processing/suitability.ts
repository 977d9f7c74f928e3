// Whether records are good enough for what is asked of them.

import { significant, square } from "../../common/numbers.ts";
import { elasticResponse } from "../../dynamics/sdof/elastic-response.ts";
import type { Motion } from "../../dynamics/sdof/oscillator.ts";
import { railway } from "../formats/railway.ts";
import { samplesOf } from "../samples.ts";
import { Drift, type Interface, worstOf } from "./drift.ts";
import type { Uses } from "./drift-effects.ts";
import type { Periods } from "./periods.ts";
import type { Processing } from "./processing.ts";

export { type Periods, periodsOf, spanOf, steppedPeriods } from "./periods.ts";

/** No instrument recorded a built-in suite or a design wave, so its slow motion is meant. Only a trim can add drift. */
const ARTIFICIAL: readonly (string | undefined)[] = ["synthetic", railway.name];

/** Straight lines between fewer samples than this to a period take a tenth or more off a resonance. */
const FEWEST_SAMPLES = 6;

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
  readonly #uses: Uses;
  readonly #drift: Drift;
  readonly #coarse = { count: 0, name: "", dt: 0 };
  readonly #quick = { count: 0, name: "", share: 0, needed: Infinity };

  constructor(uses: Uses, place: Interface) {
    this.#uses = uses;
    this.#drift = new Drift(uses, place);
  }

  #addQuick(name: string, motion: Motion): void {
    const effect = this.#uses.periods?.stepped && stepEffect(motion, this.#uses.periods.stepped);
    if (!effect || !(effect.share > STEP_COUNTS)) return;
    this.#quick.count++;
    this.#quick.needed = Math.min(this.#quick.needed, effect.needed);
    if (effect.share > this.#quick.share) Object.assign(this.#quick, { name, share: effect.share });
  }

  /** `motion` is what `processing` made of `asRead`. */
  readonly examine = (
    motion: Motion & { readonly id?: string; readonly format?: string },
    asRead: Motion = motion,
    processing: Processing = {},
  ): void => {
    const [{ periods }, name] = [this.#uses, motion.id ?? "The record"];
    if (periods && periods.shortest < FEWEST_SAMPLES * motion.dt * (1 - 1e-9)) {
      this.#coarse.count++;
      if (motion.dt > this.#coarse.dt) Object.assign(this.#coarse, { name, dt: motion.dt });
    }
    this.#addQuick(name, motion);
    if (!ARTIFICIAL.includes(motion.format) || processing.trim) this.#drift.add(name, { motion, asRead, processing });
  };

  get warnings(): string[] {
    const { periods } = this.#uses;
    const warnings: string[] = [];
    if (periods && this.#coarse.count > 0)
      warnings.push(
        `${worstOf(this.#coarse)} has a time step of ${significant(this.#coarse.dt, 3)} s, too coarse for the period ${significant(periods.shortest, 3)} s. With under ${FEWEST_SAMPLES} samples to a period the response can be 10% to 35% low; use records with a finer step.`,
      );
    warnings.push(...this.#drift.warnings);
    if (periods?.stepped && this.#quick.count > 0) {
      const { period } = periods.stepped;
      const { share, needed } = this.#quick;
      warnings.push(
        `${worstOf(this.#quick)} shakes too quickly for the analysis's time step. Displacements at ${significant(period, 3)} s may be out by ${Math.round(100 * share)}%, and a required strength by more. Set an oscillator's stepsPerPeriod to ${Math.ceil(period / needed)}, or a structure's step to ${significant(0.95 * needed, 2)} s.`,
      );
    }
    return warnings;
  }
}

/** For the design calculations, which take records as they are and cannot process them. */
export function fitnessWarnings(motions: readonly (Motion & { readonly id?: string })[], periods: Periods): string[] {
  const fitness = new Fitness({ periods }, "export");
  for (const motion of motions) fitness.examine(motion);
  return fitness.warnings;
}
