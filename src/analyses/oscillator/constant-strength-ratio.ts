import * as z from "zod";
import { ExactSolver } from "../../dynamics/fast/exact-solver.ts";
import { wholeHistories } from "../../dynamics/sdof/free-vibration.ts";
import { stiffnessOf, type Timeline } from "../../dynamics/sdof/oscillator.ts";
import type { Outcome } from "../../sweep/job/analysis.ts";
import { describedOutputs } from "../columns.ts";
import type { BuiltInAnalysis } from "../types.ts";
import { byTimeline, HISTORY_METHOD, type OscillatorCase, oscillatorShape, toCoefficient } from "./cases.ts";
import { historySeconds } from "./cost.ts";
import { displacementRatio, outcomeAtStrength, responseOutputs, strengthOutputs } from "./outputs.ts";
import { oscillatorAnalysis } from "./shared.ts";

const strengthRatio = z
  .number()
  .min(0.01, "is the elastic peak force over the yield force, and must be at least 0.01")
  .max(1000)
  .describe("The peak force of the elastic oscillator divided by the yield force");
const shape = { ...oscillatorShape, strengthRatio };

type RatioParameters = z.output<z.ZodObject<typeof shape>>;

function solveTogether(members: readonly OscillatorCase<RatioParameters>[], timeline: Timeline): Outcome[] {
  const elasticPeaks = new ExactSolver(timeline).elasticPeaks(members.map(({ oscillator }) => oscillator));
  const trials = members.map(({ oscillator, parameters }, i) => ({
    oscillator,
    yieldForce: (elasticPeaks[i] * stiffnessOf(oscillator.period)) / parameters.strengthRatio,
  }));
  const { freeVibration } = members[0].parameters;
  return wholeHistories(timeline, trials, freeVibration === "auto").map((history, i) =>
    outcomeAtStrength(history, freeVibration, {
      yieldCoefficient: toCoefficient(history.trial.yieldForce),
      displacementRatio: history.response.peakDisplacement / elasticPeaks[i],
    }),
  );
}

export const constantStrengthRatio: BuiltInAnalysis<RatioParameters> = {
  ...oscillatorAnalysis,
  name: "constant-strength-ratio",
  version: "4",
  description:
    "Computes the response of an inelastic oscillator whose strength is a given fraction of each record's elastic peak force.",
  method: `${HISTORY_METHOD} Its strength is the peak force of the same oscillator if it stayed elastic, over the strength ratio.`,
  parameters: shape,
  ...describedOutputs({ yieldCoefficient: strengthOutputs.yieldCoefficient, ...responseOutputs, displacementRatio }),
  figures: ["displacementRatio", "achievedDuctility", "peakDisplacement", "residualRatio"],
  sharedAxis: "strengthRatio",
  cost: ({ parameters }, size, shared) => 1e-6 + historySeconds(parameters, size, shared),
  solve: (cases, motion) => byTimeline(cases, motion, solveTogether),
};
