import { linesOf } from "../../charts/chart.ts";
import { display } from "../../common/display.ts";
import { reasonText } from "../../diagnostics/stored.ts";
import { rules } from "../../dynamics/hysteresis/rules.ts";
import type { FrameOptions } from "../../structures/frame/assemble.ts";
import { pushover } from "../../structures/frame/pushover.ts";
import type { FrameModel } from "../../structures/frame/schema.ts";
import type { Case } from "../../sweep/job/analysis.ts";
import { output } from "../../tables/description.ts";
import { describedOutputs } from "../columns.ts";
import type { OwnAnalysis, Replay } from "../types.ts";
import { pushoverAdvice } from "./advice.ts";
import { everyFrame, frameOf, frameShape, nodeCount, type ParametersOf, pushoverOutputs } from "./cases.ts";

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

export const framePushover: OwnAnalysis<ParametersOf<typeof frameShape>, FrameModel> = {
  ...everyFrame,
  name: "frame-pushover",
  version: "1",
  method: "A plane frame with plastic hinges and yielding soil, pushed by horizontal loads, without gravity.",
  parameters: frameShape,
  advice: pushoverAdvice,
  records: "none",
  ...describedOutputs({
    ...pushoverOutputs,
    peakCoefficient: output("", "size", "blank"),
    ultimateDisplacement: output("m", "size", "blank"),
  }),
  check: (each) => void pushover(frameOf(each)),
  replay,
  cost: ({ structure }) => 8e-4 * nodeCount(structure),
  solve: (cases) =>
    cases.map((each) => {
      const frame = frameOf(each);
      const {
        curve,
        reachedUltimate,
        failedAt,
        warnings,
        yieldCoefficient,
        yieldDisplacement,
        period,
        amplitudeRatio,
      } = pushover(frame);
      const failing =
        !reachedUltimate &&
        frame.parts.some(({ name, yielding }) => name === failedAt && yielding && rules[yielding.model].fails);
      const peakCoefficient = Math.max(...curve.map((point) => point.coefficient));
      return {
        status: "ok",
        values: {
          yieldCoefficient,
          yieldDisplacement,
          period,
          amplitudeRatio,
          peakCoefficient,
          ultimateDisplacement: reachedUltimate ? curve[curve.length - 1].displacement : undefined,
        },
        reason: reasonText(
          ...warnings,
          failing &&
            `${failedAt} fails at ${display(curve[curve.length - 1].displacement)} m, before any ultimateRotation`,
        ),
      };
    }),
};
