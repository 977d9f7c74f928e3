// What `inspect` writes for a case of frame-history.

import { linesOf, WIDE } from "../../charts/chart.ts";
import type { Motion } from "../../dynamics/sdof/oscillator.ts";
import { partName } from "../../structures/frame/frame.ts";
import type { FrameDynamics } from "../../structures/frame/history/dynamics.ts";
import { frameHistory, type HistoryOptions } from "../../structures/frame/history/histories.ts";
import type { FrameModel } from "../../structures/frame/schema.ts";
import type { Replay } from "../types.ts";

export function replayHistory(
  _model: FrameModel,
  dynamics: FrameDynamics,
  motion: Motion,
  options: HistoryOptions,
): Replay {
  const { frame } = dynamics;
  const history: Record<"time" | "ground" | "top" | "footing", number>[] = [];
  const { peakDisplacement, collapse } = frameHistory(dynamics, motion, {
    ...options,
    observe: (time, ground, state) =>
      history.push({ time, ground, top: state.at(frame.top), footing: state.at(frame.footing) }),
  });
  const chart = {
    ...WIDE,
    title: "Time history",
    subtitle:
      collapse &&
      `It ends where ${partName(collapse.name)} ${collapse.part ? "loses all its strength" : "has fallen over"}`,
    xTitle: "Time (s)",
    yTitle: "Displacement (m)",
    series: linesOf(history, "time", { Top: "top", Footing: "footing" }),
  };
  return {
    tables: { history },
    charts: { history: chart },
    replayed: { peakDisplacement: collapse ? Infinity : peakDisplacement },
  };
}
