import { reasonText } from "../../diagnostics/stored.ts";
import type { FrameOptions } from "../../structures/frame/assemble.ts";
import { earlyEndWarnings } from "../../structures/frame/early-end.ts";
import { partResults } from "../../structures/frame/named-parts.ts";
import { pushExtremes } from "../../structures/frame/pusher.ts";
import { pushover } from "../../structures/frame/pushover.ts";
import { pushAlong } from "../../structures/frame/pushover-path.ts";
import type { FrameModel } from "../../structures/frame/schema.ts";
import type { Case, Outcome } from "../../sweep/job/analysis.ts";
import { output, unitsOf } from "../../tables/description.ts";
import type { BuiltInAnalysis } from "../types.ts";
import { pushoverAdvice } from "./advice.ts";
import { everyFrame, frameOf, frameShape, type ParametersOf, pushoverOutputs } from "./cases.ts";
import { nodeCount } from "./cost.ts";
import { NAMED_COLUMNS, namedOutputs, namedValues } from "./named-outputs.ts";
import { replayPushover } from "./pushover-replay.ts";

const COLUMNS = {
  ...pushoverOutputs,
  peakCoefficient: output("", "size", "blank", "The largest horizontal force divided by the weight"),
  ultimateDisplacement: output(
    "m",
    "size",
    "blank",
    "The displacement of the top when a hinge reaches its ultimateRotation. It is blank if none does",
  ),
};

const PATH_COLUMNS = {
  "coefficient#": output(
    "",
    "signed",
    "blank",
    "The horizontal force divided by the weight, at point # of pushoverPath",
  ),
};

/** With a path, the yield point and the ultimate displacement are still those of a push in one direction. */
function pushoverOutcome(each: Case<FrameOptions, FrameModel>): Outcome {
  const [frame, { pushoverPath }] = [frameOf(each), each.structure];
  const { observe, extremes } = pushExtremes(frame);
  const pushed = pushover(frame, pushoverPath ? {} : { observe });
  const path = pushoverPath && pushAlong(frame, pushoverPath, observe);
  const { curve, reachedUltimate, assumptions, yieldCoefficient, yieldDisplacement, period, amplitudeRatio } = pushed;
  const { displacement } = curve[curve.length - 1];
  const values = {
    yieldCoefficient,
    yieldDisplacement,
    period,
    amplitudeRatio,
    peakCoefficient: (path?.curve ?? curve).reduce((most, point) => Math.max(most, Math.abs(point.coefficient)), 0),
    ultimateDisplacement: reachedUltimate ? displacement : undefined,
    ...Object.fromEntries((path?.coefficients ?? []).map((value, i) => [`coefficient${i + 1}`, value])),
    ...namedValues(partResults(frame.parts, extremes)),
  };
  const early = earlyEndWarnings(frame, pushed, Boolean(path));
  return { status: "ok", values, reason: reasonText(...assumptions, ...early, ...(path?.warnings ?? [])) };
}

export const framePushover: BuiltInAnalysis<ParametersOf<typeof frameShape>, FrameModel> = {
  ...everyFrame,
  name: "frame-pushover",
  version: "2",
  description: "Pushes a plane frame sideways, and finds its yield point and its ultimate displacement.",
  method:
    "A plane frame with plastic hinges, yielding soil and links, pushed by horizontal loads. If the model has gravity, its weights are held, with P–Δ.",
  parameters: frameShape,
  advice: pushoverAdvice,
  records: "none",
  columns: { ...COLUMNS, ...PATH_COLUMNS, ...NAMED_COLUMNS },
  outputs: {
    of: (model) => ({
      ...unitsOf(COLUMNS),
      ...Object.fromEntries((model.pushoverPath ?? []).map((_, i) => [`coefficient${i + 1}`, ""])),
      ...namedOutputs(model, NAMED_COLUMNS),
    }),
  },
  check: (each) => void pushover(frameOf(each)),
  replay: (each) => replayPushover(each.structure, frameOf(each)),
  cost: ({ structure }) => 6e-4 * nodeCount(structure) * (1 + (structure.pushoverPath?.length ?? 0)),
  solve: (cases) => cases.map(pushoverOutcome),
};
