// A lognormal fragility curve by maximum likelihood (Baker 2015): a probit regression on the logarithm of intensity.

import { unique } from "../../common/collections.ts";
import { exp, log } from "../../common/elementary.ts";
import { InputError } from "../../common/errors.ts";
import { significant, sum } from "../../common/numbers.ts";
import { NO_UNIT } from "../../common/units.ts";
import type { Value } from "../../common/values.ts";
import { type Message, message } from "../../diagnostics/diagnostic.ts";
import { noteText } from "../../diagnostics/stored.ts";
import { countOutcomes, countsByLevel, mergeOutcomes, type OutcomeCounts } from "../../stats/outcome-counts.ts";
import { fitProbit, type ProbitFailure } from "../../stats/probit.ts";
import type { Statistic } from "../evaluate/statistic.ts";
import { NOT_NEGATIVE } from "../formulas/bounds.ts";
import type { Expression } from "../formulas/expression.ts";
import { formula, type StepType } from "./step-type.ts";

interface State {
  /** By the logarithm of the intensity. */
  readonly counts: OutcomeCounts;
  /** Counts of rows: with an intensity of zero or less, and with an outcome that is neither true nor false. */
  readonly withoutLog: number;
  readonly undecided: number;
  /** The collapses whose outcome was blank, and is taken as true. */
  readonly assumed: number;
}

const FAILURE_CODES = {
  none: "fragility-none-exceed",
  all: "fragility-all-exceed",
  "one level": "fragility-one-intensity",
  falling: "fragility-falling",
  "not converged": "fragility-not-converged",
} as const;

function noteOn(failure: ProbitFailure): Message {
  if (failure.failure !== "separated") return message(FAILURE_CODES[failure.failure]);
  const [low, high] = unique([failure.last, failure.first].map((level) => significant(exp(level), 4)));
  return message("fragility-separated", { low, high });
}

function valuesOf({ counts, withoutLog, undecided, assumed }: State): Record<string, Value> {
  if (undecided > 0) return { note: noteText(message("fragility-not-boolean", { count: undecided })) };
  if (withoutLog > 0) return { note: noteText(message("fragility-not-positive", { count: withoutLog })) };
  const levels = countsByLevel(counts);
  if (levels.x.length === 0) return { note: noteText(message("all-excluded")) };
  const [found, exceedances] = [fitProbit(levels), sum(Array.from(levels.hits))];
  if ("failure" in found) return { exceedances, note: noteText(noteOn(found)) };
  const note = noteText(
    assumed > 0 && message("collapse-exceeds"),
    found.centre < levels.x[0] && message("median-below-range"),
    found.centre > levels.x[levels.x.length - 1] && message("median-above-range"),
    counts.width > 0 && message("intensities-rounded", { percent: significant(50 * counts.width, 2) }),
  );
  return { exceedances, median: exp(found.centre), dispersion: found.spread, note };
}

function fragilityOf(outcome: Expression, intensity: Expression): Statistic<State> {
  return {
    inputs: [outcome, intensity],
    columns: ["count", "excluded", "exceedances", "median", "dispersion", "jumps"],
    estimates: ["median", "dispersion"],
    geometric: ["median"],
    deviations: ["dispersion"],
    mayNotConverge: true,
    ifCollapsed: 1,
    boundsOf: () => NOT_NEGATIVE,
    unitOf: (column, subject) => (column === "median" ? subject : NO_UNIT),
    of([outcomes, intensities], { unbounded: { above: assumed }, cluster = 0 }) {
      const withoutLog = intensities.filter((value) => value <= 0).length;
      const undecided = outcomes.filter((value) => value !== 0 && value !== 1).length;
      const levels = withoutLog + undecided > 0 ? [] : intensities.map((value) => log(value));
      return { counts: countOutcomes(levels, outcomes, cluster), withoutLog, undecided, assumed };
    },
    merge: (a, b) => ({
      counts: mergeOutcomes(a.counts, b.counts),
      withoutLog: a.withoutLog + b.withoutLog,
      undecided: a.undecided + b.undecided,
      assumed: a.assumed + b.assumed,
    }),
    finish: valuesOf,
    resampler({ counts, withoutLog, undecided }) {
      const whole = fitProbit(countsByLevel(counts));
      return (weights) => {
        if ("failure" in whole || withoutLog + undecided > 0) return [];
        const found = fitProbit(countsByLevel(counts, weights), whole);
        return "failure" in found ? [] : [exp(found.centre), found.spread];
      };
    },
  };
}

const shape = {
  fragility: formula
    .optional()
    .describe(
      "A condition, such as achievedDuctility > 4. A lognormal curve is fitted to the probability that it is true",
    ),
  intensity: formula
    .optional()
    .describe("The column or formula on the curve's horizontal axis. The default is the column intensity"),
};

export const fragility: StepType<typeof shape> = {
  shape,
  describe: (spec) => `the fragility of ${spec.fragility} against ${spec.intensity ?? "intensity"}`,
  compile({ fragility: condition = "", intensity = "intensity" }, { parse, source, by }) {
    const [outcome, measure] = [parse(condition), parse(intensity)];
    if (source.unbounded.includes(outcome.text))
      throw new InputError(`fragility must be true or false; give a limit, as in ${outcome.text} > 4`);
    if (by.includes(measure.text)) throw new InputError(`a curve is fitted across ${measure.text}; take it out of by`);
    return { statistic: fragilityOf(outcome, measure) };
  },
};
