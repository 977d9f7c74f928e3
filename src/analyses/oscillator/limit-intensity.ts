import type * as z from "zod";
import { groupBy } from "../../common/collections.ts";
import { InputError } from "../../common/errors.ts";
import { GRAVITY } from "../../common/numbers.ts";
import { message } from "../../diagnostics/diagnostic.ts";
import { reasonText } from "../../diagnostics/stored.ts";
import { neverYields } from "../../dynamics/hysteresis/properties.ts";
import * as schemas from "../../dynamics/schemas.ts";
import { peakIsSettled } from "../../dynamics/sdof/free-vibration.ts";
import { collapseDuctilityOf, type Timeline } from "../../dynamics/sdof/oscillator.ts";
import { strengthRoots } from "../../dynamics/search/roots.ts";
import type { SolvedRoot, Target } from "../../dynamics/search/targets.ts";
import type { Outcome } from "../../sweep/job/analysis.ts";
import { output } from "../../tables/description.ts";
import { describedOutputs } from "../columns.ts";
import { checkAverageRange, intensityLookup, measureSeconds, measureShape, scaleFactor } from "../intensity.ts";
import type { BuiltInAnalysis } from "../types.ts";
import {
  byTimeline,
  checkOscillator,
  HISTORY_METHOD,
  type OscillatorCase,
  oscillatorOf,
  oscillatorShape,
} from "./cases.ts";
import { historySeconds, searchSeconds } from "./cost.ts";
import { strengthOutputs, unsettledReason } from "./outputs.ts";
import { exhaustiveStepOf, SEARCH_METHOD, searchAdvice, searchShape } from "./search.ts";
import { oscillatorAnalysis } from "./shared.ts";

const shape = {
  ...oscillatorShape,
  ...searchShape,
  ...measureShape,
  yieldCoefficient: schemas.yieldCoefficient,
  ductility: schemas.ductility
    .optional()
    .describe("The ductility that is the limit. Without it, the limit is collapse"),
};

type LimitParameters = z.output<z.ZodObject<typeof shape>>;

function outcomeOf(history: SolvedRoot, parameters: LimitParameters, unscaledIntensity: number): Outcome {
  const { found, elasticForce } = history;
  const { yieldCoefficient, ductility, freeVibration } = parameters;
  if (!found) {
    const reason = ductility ? message("limit-not-reached", { ductility }) : message("collapse-not-reached");
    return { status: "failed", reason: reasonText(reason) };
  }
  const scale = (yieldCoefficient * GRAVITY) / found.yieldForce;
  const reason = reasonText(
    ductility !== undefined && found.ductility === Infinity && message("collapse-before-limit"),
    unsettledReason(history, freeVibration),
  );
  return {
    status: "ok",
    values: {
      intensity: scale * unscaledIntensity,
      scaleFactor: scale,
      strengthRatio: elasticForce / found.yieldForce,
    },
    reason,
  };
}

/** Cases that differ only in strength or measure share one search. */
function solveTogether(
  members: readonly OscillatorCase<LimitParameters>[],
  timeline: Timeline,
  gauge: ReturnType<typeof intensityLookup>,
): Outcome[] {
  const limitOf = ({ oscillator, parameters }: OscillatorCase<LimitParameters>): Target => {
    const { ductility = Infinity } = parameters;
    const limit = ductility < collapseDuctilityOf(oscillator) ? ductility : Infinity;
    return { oscillator, ductility: limit, exhaustiveStep: exhaustiveStepOf(parameters) };
  };
  const groups = [...groupBy(members, ({ oscillator }) => oscillator).values()].flatMap((alike) => [
    ...groupBy(alike, (member) => `${limitOf(member).ductility} ${exhaustiveStepOf(member.parameters)}`).values(),
  ]);
  const limits = groups.map(([first]) => limitOf(first));
  const isAuto = members[0].parameters.freeVibration === "auto";
  const roots = strengthRoots(timeline, limits, isAuto ? peakIsSettled : undefined);
  const rootOf = new Map(groups.flatMap((group, i) => group.map((member) => [member, roots[i]] as const)));
  return members.map((member) => {
    const { parameters } = member;
    return outcomeOf(
      rootOf.get(member) as SolvedRoot,
      parameters,
      gauge(parameters, () => parameters.period),
    );
  });
}

export const limitIntensity: BuiltInAnalysis<LimitParameters> = {
  ...oscillatorAnalysis,
  name: "limit-intensity",
  version: "5",
  description:
    "Finds the lowest intensity of each record at which an oscillator reaches a given ductility, or collapses.",
  method: `${HISTORY_METHOD} The intensity is the lowest found that brings the limit, to 0.1% in ductility, or for collapse to 0.02%. A stronger record acts as a weaker spring. ${SEARCH_METHOD}`,
  parameters: shape,
  advice: searchAdvice,
  // The unit of the intensity goes with its measure.
  ...describedOutputs({
    intensity: output(
      "",
      "size",
      "kept",
      "The lowest intensity at which the limit is reached, in the unit of intensityMeasure",
    ),
    scaleFactor,
    strengthRatio: strengthOutputs.strengthRatio,
  }),
  sharedAxis: "ductility",
  check(each) {
    checkOscillator(each);
    checkAverageRange(each.parameters);
    const { ductility, model } = each.parameters;
    if (ductility === undefined && collapseDuctilityOf(oscillatorOf(each.parameters)) === Infinity)
      throw new InputError(
        `this ${model} oscillator never collapses; give a ductility as the limit${neverYields(model) ? "" : ", or a stabilityCoefficient above its postYieldRatio"}`,
      );
  },
  cost({ parameters }, size, shared) {
    const search = searchSeconds(parameters, parameters.ductility ?? Infinity, size, shared);
    return (
      historySeconds(parameters, size, shared) +
      search +
      measureSeconds(parameters.intensityMeasure, size.samples) / shared
    );
  },
  solve(cases, motion) {
    const gauge = intensityLookup(motion);
    return byTimeline(cases, motion, (members, timeline) => solveTogether(members, timeline, gauge));
  },
};
