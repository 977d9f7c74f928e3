import { significant } from "../../common/numbers.ts";
import { rules } from "../../dynamics/hysteresis/rules.ts";
import { stepsPerPeriodFor } from "../../dynamics/oscillator.ts";
import { steppedPeriods } from "../../motion/fitness.ts";
import { coarseStep, ruleWarnings } from "../advice.ts";
import type { Advice } from "../types.ts";
import type { OscillatorParameters } from "./cases.ts";

export const oscillatorAdvice: Advice<OscillatorParameters> = {
  warnings(samples, seconds) {
    const all = samples.map(({ parameters }) => parameters);
    const coarse = all.find((each) => (each.stepsPerPeriod ?? Infinity) < 0.8 * stepsPerPeriodFor(each, seconds));
    const needed = coarse && `${significant(stepsPerPeriodFor(coarse, seconds), 2)}`;
    return [
      ...all.flatMap((each) => ruleWarnings(each)),
      ...(needed ? [coarseStep(`stepsPerPeriod ${coarse.stepsPerPeriod} at damping ${coarse.damping}`, needed)] : []),
    ];
  },
  periods({ parameters }) {
    const { period, model, stepsPerPeriod = stepsPerPeriodFor(parameters, 0) } = parameters;
    return steppedPeriods(period, period / stepsPerPeriod, !rules[model].isLinear);
  },
};
