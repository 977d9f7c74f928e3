import type * as z from "zod";
import { GRAVITY } from "../../common/numbers.ts";
import { yieldCoefficient } from "../../dynamics/schemas.ts";
import { wholeHistories } from "../../dynamics/sdof/free-vibration.ts";
import { describedOutputs } from "../columns.ts";
import { checkIntensity, intensityShape, scalerOf, scaling } from "../intensity.ts";
import type { BuiltInAnalysis } from "../types.ts";
import { byTimeline, checkOscillator, HISTORY_METHOD, oscillatorShape } from "./cases.ts";
import { historySeconds } from "./cost.ts";
import { outcomeAtStrength, responseOutputs } from "./outputs.ts";
import { oscillatorAnalysis } from "./shared.ts";

const shape = { ...oscillatorShape, ...intensityShape, yieldCoefficient };

export const constantStrength: BuiltInAnalysis<z.output<z.ZodObject<typeof shape>>> = {
  ...oscillatorAnalysis,
  name: "constant-strength",
  version: "4",
  description: "Computes the response of an inelastic oscillator whose yield coefficient is given.",
  method: HISTORY_METHOD,
  parameters: shape,
  ...describedOutputs(responseOutputs),
  ...scaling,
  sharedAxis: "yieldCoefficient",
  check(each, hasRecord) {
    checkOscillator(each);
    checkIntensity(each.parameters, hasRecord);
  },
  cost: ({ parameters }, size, shared) => 1e-6 + historySeconds(parameters, size, shared),
  solve(cases, motion) {
    const scaleOf = scalerOf(motion);
    return byTimeline(cases, motion, (members, timeline) => {
      // Scaling the record up is the same as scaling the strength down, so all intensities share the unscaled record.
      const scales = members.map(({ parameters }) => scaleOf(parameters, () => parameters.period));
      const trials = members.map(({ oscillator, parameters }, i) => ({
        oscillator,
        yieldForce: (parameters.yieldCoefficient * GRAVITY) / scales[i],
      }));
      const { freeVibration } = members[0].parameters;
      return wholeHistories(timeline, trials, freeVibration === "auto").map((history, i) =>
        outcomeAtStrength(history, freeVibration, { scaleFactor: scales[i] }),
      );
    });
  },
};
