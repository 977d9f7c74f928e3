import { linesOf } from "../../charts/chart.ts";
import { message } from "../../diagnostics/diagnostic.ts";
import { reasonText } from "../../diagnostics/stored.ts";
import { canFail } from "../../dynamics/hysteresis/properties.ts";
import type { Frame, FrameOptions } from "../../structures/frame/assemble.ts";
import { pushover } from "../../structures/frame/pushover.ts";
import type { FrameModel } from "../../structures/frame/schema.ts";
import type { Case, Outcome } from "../../sweep/job/analysis.ts";
import { output } from "../../tables/description.ts";
import { describedOutputs } from "../columns.ts";
import type { BuiltInAnalysis, Replay } from "../types.ts";
import { pushoverAdvice } from "./advice.ts";
import { everyFrame, frameOf, frameShape, nodeCount, type ParametersOf, pushoverOutputs } from "./cases.ts";

function pushoverOutcome(frame: Frame): Outcome {
  const { curve, reachedUltimate, failedAt, assumptions, ...pushed } = pushover(frame);
  const { yieldCoefficient, yieldDisplacement, period, amplitudeRatio } = pushed;
  const { displacement } = curve[curve.length - 1];
  const failing =
    !reachedUltimate &&
    frame.parts.some(({ name, yielding }) => name === failedAt && yielding && canFail(yielding.model));
  const peakCoefficient = Math.max(...curve.map((point) => point.coefficient));
  const ultimateDisplacement = reachedUltimate ? displacement : undefined;
  return {
    status: "ok",
    values: { yieldCoefficient, yieldDisplacement, period, amplitudeRatio, peakCoefficient, ultimateDisplacement },
    reason: reasonText(...assumptions, failing && message("part-fails-early", { part: failedAt, displacement })),
  };
}

function replay(each: Case<FrameOptions, FrameModel>): Replay {
  const { curve, yieldCoefficient, yieldDisplacement } = pushover(frameOf(each));
  const series = [
    ...linesOf(curve, "displacement", { Pushover: "coefficient" }),
    { name: "Yield", points: [{ x: yieldDisplacement, y: yieldCoefficient }] },
  ];
  const chart = { title: "Pushover", xTitle: "Top displacement (m)", yTitle: "Force over weight", series };
  return {
    tables: { pushover: curve.map((point) => ({ ...point })) },
    charts: { pushover: chart },
    replayed: { yieldCoefficient },
  };
}

export const framePushover: BuiltInAnalysis<ParametersOf<typeof frameShape>, FrameModel> = {
  ...everyFrame,
  name: "frame-pushover",
  version: "1",
  description: "Pushes a plane frame sideways, and finds its yield point and its ultimate displacement.",
  method: "A plane frame with plastic hinges and yielding soil, pushed by horizontal loads, without gravity.",
  parameters: frameShape,
  advice: pushoverAdvice,
  records: "none",
  ...describedOutputs({
    ...pushoverOutputs,
    peakCoefficient: output("", "size", "blank", "The largest horizontal force divided by the weight"),
    ultimateDisplacement: output(
      "m",
      "size",
      "blank",
      "The displacement of the top when a hinge reaches its ultimateRotation. It is blank if none does",
    ),
  }),
  check: (each) => void pushover(frameOf(each)),
  replay,
  cost: ({ structure }) => 8e-4 * nodeCount(structure),
  solve: (cases) => cases.map((each) => pushoverOutcome(frameOf(each))),
};
