import { InputError } from "../../common/errors.ts";
import { GRAVITY, significant } from "../../common/numbers.ts";
import { message } from "../../diagnostics/diagnostic.ts";
import { neverYields } from "../../dynamics/hysteresis/properties.ts";
import { elasticResponse } from "../../dynamics/sdof/elastic-response.ts";
import { type Motion, stepsPerPeriodFor } from "../../dynamics/sdof/oscillator.ts";
import { steppedPeriods } from "../../motion/processing/suitability.ts";
import { coarseStep, ruleWarnings } from "../advice.ts";
import { type Intensity, scalerOf } from "../intensity.ts";
import type { Advice } from "../types.ts";
import type { OscillatorParameters } from "./cases.ts";

/** The ways in which the oscillator's analyses state a strength. */
type Strength = Intensity & {
  readonly yieldCoefficient?: number;
  readonly strengthRatio?: number;
  readonly ductility?: number;
};

function strengthRatioUnder(motion: Motion, parameters: OscillatorParameters & Strength): number {
  const { period, damping, yieldCoefficient, strengthRatio, ductility } = parameters;
  // By the equal displacement rule, a ductility needs about that strength ratio.
  if (ductility !== undefined || yieldCoefficient === undefined) return strengthRatio ?? ductility ?? 1;
  try {
    const scale = scalerOf(motion)(parameters, () => period);
    return (scale * elasticResponse(motion, period, damping).psa) / (yieldCoefficient * GRAVITY);
  } catch (error) {
    // A record that cannot be scaled gives failed rows, with this reason.
    if (error instanceof InputError) return 1;
    throw error;
  }
}

export const oscillatorAdvice: Advice<OscillatorParameters> = {
  warnings(samples, seconds) {
    const all = samples.map(({ parameters }) => parameters);
    const coarse = all.find((each) => (each.stepsPerPeriod ?? Infinity) < 0.8 * stepsPerPeriodFor(each, seconds));
    const warnings = all.flatMap((each) => ruleWarnings(each));
    if (!coarse) return warnings;
    const stated = message("steps-per-period", { stepsPerPeriod: coarse.stepsPerPeriod, damping: coarse.damping });
    return [...warnings, coarseStep(stated, significant(stepsPerPeriodFor(coarse, seconds), 2))];
  },
  periods({ parameters }) {
    const { period, model, stepsPerPeriod = stepsPerPeriodFor(parameters, 0) } = parameters;
    return {
      ...steppedPeriods(period, period / stepsPerPeriod, !neverYields(model)),
      strengthRatios: [(motion) => strengthRatioUnder(motion, parameters)],
    };
  },
};
