// Checks that records suit an analysis: their time step, their frequency content and their drift.

import { significant, square } from "../../common/numbers.ts";
import { type Diagnostic, warning } from "../../diagnostics/diagnostic.ts";
import { elasticResponse } from "../../dynamics/sdof/elastic-response.ts";
import type { Motion } from "../../dynamics/sdof/oscillator.ts";
import { railway } from "../formats/railway.ts";
import { samplesOf } from "../samples.ts";
import { type AdviceStyle, DriftCheck, WorstRecord } from "./drift.ts";
import type { RecordUsage } from "./drift-effects.ts";
import type { Periods } from "./periods.ts";
import type { Processing } from "./processing.ts";

export { type Periods, periodsOf, spanOf, steppedPeriods } from "./periods.ts";

/** Synthetic records and design waves have no instrument drift. Only a trim can add drift to them. */
const ARTIFICIAL: readonly (string | undefined)[] = ["synthetic", railway.name];

/** With fewer samples to a period, linear interpolation lowers a resonant response by 10% or more. */
const FEWEST_SAMPLES = 6;

/** The relative error in displacement above which a time step is too long. */
const STEP_TOLERANCE = 0.02;

/**
 * Steps of Δt give a displacement error of up to Δt² PGA / 6, which matters only under high-frequency shaking.
 * Returns that error over Sd, and the step that would bring it to half the tolerance.
 */
function stepError(motion: Motion, { period, step }: Required<Periods>["stepped"]): { error: number; needed: number } {
  const taken = motion.dt / Math.ceil(motion.dt / step - 1e-9);
  const error =
    (square(taken) * samplesOf(motion.acceleration).pass("peak")) / 6 / elasticResponse(motion, period, 0.05).sd;
  return { error, needed: taken * Math.sqrt(STEP_TOLERANCE / 2 / error) };
}

/** Takes records one at a time, and then gives one warning of each kind, on the worst record. */
export class SuitabilityCheck {
  readonly #usage: RecordUsage;
  readonly #drift: DriftCheck;
  readonly #coarse = new WorstRecord<{ dt: number; period: number }>();
  readonly #highFrequency = new WorstRecord<{ error: number }>();
  /** The time step that would suit every record so far, s. */
  #neededStep = Infinity;

  constructor(usage: RecordUsage, style: AdviceStyle) {
    this.#usage = usage;
    this.#drift = new DriftCheck(usage, style);
  }

  /** `motion` is what `processing` made of `asRead`. */
  readonly examine = (
    motion: Motion & { readonly id?: string; readonly format?: string },
    asRead: Motion = motion,
    processing: Processing = {},
  ): void => {
    const [{ periods }, name] = [this.#usage, motion.id ?? "The record"];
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
    const [period, step] = [this.#usage.periods?.stepped?.period ?? 0, this.#neededStep];
    const advice = { stepsPerPeriod: Math.ceil(period / step), step: significant(0.95 * step, 2) };
    return [
      ...warnings,
      warning("high-frequency-record", { ...highFrequency, period: significant(period, 3), ...advice }),
    ];
  }
}

/** For the design calculations, which take records as they are and cannot process them. */
export function suitabilityWarnings(
  motions: readonly (Motion & { readonly id?: string })[],
  periods: Periods,
): Diagnostic[] {
  const fitness = new SuitabilityCheck({ periods }, "export");
  for (const motion of motions) fitness.examine(motion);
  return fitness.warnings;
}
