// Whether records are good enough for what is asked of them.

import { significant, square } from "../../common/numbers.ts";
import { type Diagnostic, warning } from "../../diagnostics/diagnostic.ts";
import { elasticResponse } from "../../dynamics/sdof/elastic-response.ts";
import type { Motion } from "../../dynamics/sdof/oscillator.ts";
import { railway } from "../formats/railway.ts";
import { samplesOf } from "../samples.ts";
import { Drift, type Interface, WorstRecord } from "./drift.ts";
import type { Uses } from "./drift-effects.ts";
import type { Periods } from "./periods.ts";
import type { Processing } from "./processing.ts";

export { type Periods, periodsOf, spanOf, steppedPeriods } from "./periods.ts";

/** No instrument recorded a built-in suite or a design wave, so its slow motion is meant. Only a trim can add drift. */
const ARTIFICIAL: readonly (string | undefined)[] = ["synthetic", railway.name];

/** Straight lines between fewer samples than this to a period take a tenth or more off a resonance. */
const FEWEST_SAMPLES = 6;

/** Time steps count as too long once they may move the displacement by this share. */
const STEP_TOLERANCE = 0.02;

/**
 * Steps of Δt put the displacement out by up to Δt² PGA / 6. Beside Sd that is nothing, unless the shaking is nearly
 * as quick as the steps. Gives that share, and the step that would make it half of what counts.
 */
function stepError(motion: Motion, { period, step }: Required<Periods>["stepped"]): { error: number; needed: number } {
  const taken = motion.dt / Math.ceil(motion.dt / step - 1e-9);
  const error =
    (square(taken) * samplesOf(motion.acceleration).pass("peak")) / 6 / elasticResponse(motion, period, 0.05).sd;
  return { error, needed: taken * Math.sqrt(STEP_TOLERANCE / 2 / error) };
}

/** Is shown records one at a time, and then gives at most one warning of each kind, on the worst. */
export class Fitness {
  readonly #uses: Uses;
  readonly #drift: Drift;
  readonly #coarse = new WorstRecord<{ dt: number; period: number }>();
  readonly #highFrequency = new WorstRecord<{ error: number }>();
  /** The time step that would suit every record so far, s. */
  #neededStep = Infinity;

  constructor(uses: Uses, place: Interface) {
    this.#uses = uses;
    this.#drift = new Drift(uses, place);
  }

  /** `motion` is what `processing` made of `asRead`. */
  readonly examine = (
    motion: Motion & { readonly id?: string; readonly format?: string },
    asRead: Motion = motion,
    processing: Processing = {},
  ): void => {
    const [{ periods }, name] = [this.#uses, motion.id ?? "The record"];
    if (periods && periods.shortest < FEWEST_SAMPLES * motion.dt * (1 - 1e-9))
      this.#coarse.add(name, motion.dt, { dt: significant(motion.dt, 3), period: significant(periods.shortest, 3) });
    const { error = 0, needed = 0 } = periods?.stepped ? stepError(motion, periods.stepped) : {};
    if (error > STEP_TOLERANCE) {
      this.#highFrequency.add(name, error, { error });
      this.#neededStep = Math.min(this.#neededStep, needed);
    }
    if (!ARTIFICIAL.includes(motion.format) || processing.trim) this.#drift.add(name, { motion, asRead, processing });
  };

  get warnings(): Diagnostic[] {
    const [coarse, highFrequency] = [this.#coarse.values, this.#highFrequency.values];
    const warnings = coarse ? [warning("coarse-record", { ...coarse, samples: FEWEST_SAMPLES })] : [];
    warnings.push(...this.#drift.warnings);
    if (!highFrequency) return warnings;
    const [period, step] = [this.#uses.periods?.stepped?.period ?? 0, this.#neededStep];
    const advice = { stepsPerPeriod: Math.ceil(period / step), step: significant(0.95 * step, 2) };
    return [
      ...warnings,
      warning("high-frequency-record", { ...highFrequency, period: significant(period, 3), ...advice }),
    ];
  }
}

/** For the design calculations, which take records as they are and cannot process them. */
export function fitnessWarnings(
  motions: readonly (Motion & { readonly id?: string })[],
  periods: Periods,
): Diagnostic[] {
  const fitness = new Fitness({ periods }, "export");
  for (const motion of motions) fitness.examine(motion);
  return fitness.warnings;
}
