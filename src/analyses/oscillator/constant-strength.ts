import type * as z from "zod";
import { GRAVITY } from "../../common/numbers.ts";
import { KernelSolver } from "../../dynamics/kernel/kernel-solver.ts";
import { yieldCoefficient } from "../../dynamics/schemas.ts";
import { followed, historiesOf, isSettled } from "../../dynamics/settling.ts";
import type { OwnAnalysis } from "../types.ts";
import { byTimeline, HISTORY_METHOD, historySeconds, oscillatorShape } from "./cases.ts";
import { COLLAPSE_REASON, responseOutputs, responseRow } from "./outputs.ts";
import { oscillatorAnalysis } from "./shared.ts";

const shape = { ...oscillatorShape, yieldCoefficient };

export const constantStrength: OwnAnalysis<z.output<z.ZodObject<typeof shape>>> = {
  ...oscillatorAnalysis,
  name: "constant-strength",
  version: "1",
  method: HISTORY_METHOD,
  parameters: shape,
  outputs: responseOutputs,
  sharedAxis: "yieldCoefficient",
  cost: ({ parameters }, size, shared) => 1e-6 + historySeconds(parameters, size).whole * (1 + 2 / shared),
  solve: (cases, motion) =>
    byTimeline(cases, motion, (members, timeline) => {
      const trials = members.map(({ oscillator, parameters }) => ({
        oscillator,
        yieldForce: parameters.yieldCoefficient * GRAVITY,
      }));
      const { freeVibration } = members[0].parameters;
      const histories = historiesOf(new KernelSolver(timeline), trials);
      return (freeVibration === "auto" ? followed(histories, timeline, isSettled) : histories).map((history) => {
        if (history.response.peakDisplacement === Infinity) return { status: "collapsed", reason: COLLAPSE_REASON };
        const { values, reason } = responseRow(history, freeVibration);
        return { status: "ok", values, reason };
      });
    }),
};
