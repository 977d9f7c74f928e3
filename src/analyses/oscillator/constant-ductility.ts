import type * as z from "zod";
import { message } from "../../diagnostics/diagnostic.ts";
import { reasonText } from "../../diagnostics/stored.ts";
import { ductility } from "../../dynamics/schemas.ts";
import { isSettled } from "../../dynamics/sdof/free-vibration.ts";
import { stiffnessOf } from "../../dynamics/sdof/oscillator.ts";
import { strengthRoots } from "../../dynamics/search/roots.ts";
import type { SolvedRoot } from "../../dynamics/search/targets.ts";
import { DUCTILITY_TOLERANCE } from "../../dynamics/search/tuning.ts";
import type { Outcome } from "../../sweep/job/analysis.ts";
import { describedOutputs } from "../columns.ts";
import type { BuiltInAnalysis } from "../types.ts";
import { byTimeline, HISTORY_METHOD, oscillatorShape, toCoefficient } from "./cases.ts";
import { historySeconds, searchSeconds } from "./cost.ts";
import {
  collapseReason,
  displacementRatio,
  responseOutputs,
  responseRow,
  strengthOutputs,
  unsettledReason,
} from "./outputs.ts";
import { exhaustiveStepOf, SEARCH_METHOD, searchAdvice, searchShape } from "./search.ts";
import { oscillatorAnalysis } from "./shared.ts";

export const ductilityShape = {
  ...oscillatorShape,
  ...searchShape,
  ductility: ductility.describe("The target ductility: the peak displacement divided by the yield displacement"),
};

export type DuctilityParameters = z.output<z.ZodObject<typeof ductilityShape>>;

export function outcomeAt(history: SolvedRoot, { ductility, freeVibration }: DuctilityParameters): Outcome {
  const { found, elasticForce, response } = history;
  if (!found) return { status: "failed", reason: reasonText(message("ductility-not-reached", { ductility })) };
  const strength = {
    yieldCoefficient: toCoefficient(found.yieldForce),
    strengthRatio: elasticForce / found.yieldForce,
    displacementRatio: (response.peakDisplacement * stiffnessOf(history.trial.oscillator.period)) / elasticForce,
  };
  const unsettled = history.aboveJump && unsettledReason(history, freeVibration);
  if (response.peakDisplacement === Infinity)
    return { status: "collapsed", values: strength, reason: reasonText(collapseReason(history, true), unsettled) };
  const row = responseRow(history, freeVibration);
  const values = Object.assign(row.values, strength);
  const missed = Math.abs((values.achievedDuctility as number) / ductility - 1) > DUCTILITY_TOLERANCE * (1 + 1e-9);
  if (!missed) return { status: "ok", values, reason: row.reason && reasonText(row.reason) };
  const reason = reasonText(message("ductility-jump"), unsettled || row.reason);
  return { status: "jump", values, reason };
}

export const constantDuctility: BuiltInAnalysis<DuctilityParameters> = {
  ...oscillatorAnalysis,
  name: "constant-ductility",
  version: "7",
  description:
    "Finds the largest strength at which an inelastic oscillator reaches a target ductility, and computes its response.",
  method: `${HISTORY_METHOD} Its strength is the largest found that reaches the target ductility, to 0.1%. ${SEARCH_METHOD} Where the ductility jumps past the target, the strength at the jump is used.`,
  parameters: ductilityShape,
  advice: searchAdvice,
  ...describedOutputs({ ...strengthOutputs, ...responseOutputs, displacementRatio }),
  figures: ["yieldCoefficient", "peakDisplacement", "residualDisplacement", "residualRatio"],
  sharedAxis: "ductility",
  cost: ({ parameters }, size, shared) =>
    historySeconds(parameters, size, shared) + searchSeconds(parameters, parameters.ductility, size, shared),
  solve: (cases, motion) =>
    byTimeline(cases, motion, (members, timeline) => {
      const targets = members.map(({ oscillator, parameters }) => ({
        oscillator,
        ductility: parameters.ductility,
        exhaustiveStep: exhaustiveStepOf(parameters),
      }));
      const auto = members[0].parameters.freeVibration === "auto";
      const histories = strengthRoots(timeline, targets, auto ? isSettled : undefined);
      return histories.map((history, i) => outcomeAt(history, members[i].parameters));
    }),
};
