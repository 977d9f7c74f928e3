// What `inspect` writes for a case of frame-pushover.

import { linesOf } from "../../charts/chart.ts";
import type { Frame } from "../../structures/frame/frame.ts";
import { pushover } from "../../structures/frame/pushover.ts";
import { pushAlong } from "../../structures/frame/pushover-path.ts";
import type { FrameModel } from "../../structures/frame/schema.ts";
import type { Replay } from "../types.ts";

export function replayPushover({ pushoverPath }: FrameModel, frame: Frame): Replay {
  const { yieldCoefficient, yieldDisplacement, ...pushed } = pushover(frame);
  const { curve } = pushoverPath ? pushAlong(frame, pushoverPath) : pushed;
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
