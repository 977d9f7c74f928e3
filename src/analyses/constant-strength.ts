import type * as z from "zod";
import { GRAVITY } from "../common/numbers.ts";
import { KernelSolver } from "../dynamics/kernel/kernel-solver.ts";
import { hysteresisDefaults, yieldCoefficient } from "../dynamics/schemas.ts";
import {
  byTimeline,
  COLLAPSE_REASON,
  checkOscillator,
  historySeconds,
  oscillatorShape,
  oscillatorUnits,
  responseOutputs,
  responseValues,
} from "./oscillator-cases.ts";
import type { SeismicAnalysis } from "./types.ts";

const shape = { ...oscillatorShape, yieldCoefficient };

export const constantStrength: SeismicAnalysis<z.output<z.ZodObject<typeof shape>>> = {
  name: "constant-strength",
  parameters: shape,
  defaults: hysteresisDefaults,
  units: oscillatorUnits,
  outputs: responseOutputs,
  sharedAxis: "yieldCoefficient",
  check: checkOscillator,
  cost: ({ parameters }, size, shared) => 1e-6 + historySeconds(parameters, size).whole * (1 + 2 / shared),
  solve: (cases, motion) =>
    byTimeline(cases, motion, (members, timeline) => {
      const trials = members.map(({ oscillator, parameters }) => ({
        oscillator,
        yieldForce: parameters.yieldCoefficient * GRAVITY,
      }));
      return new KernelSolver(timeline)
        .responses(trials)
        .map((response, i) =>
          response.peakDisplacement === Number.POSITIVE_INFINITY
            ? { status: "collapsed", reason: COLLAPSE_REASON }
            : { status: "ok", values: responseValues(trials[i], response, members[i].parameters.freeVibration) },
        );
    }),
};
