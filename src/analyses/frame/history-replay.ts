// What `inspect` writes for a case of frame-history.

import { WIDE } from "../../charts/chart.ts";
import { thinLine } from "../../charts/thin-line.ts";
import { display } from "../../common/display.ts";
import type { Stream } from "../../common/row-stream.ts";
import type { Motion } from "../../dynamics/sdof/oscillator.ts";
import { canYield, type Frame, type Part, partName } from "../../structures/frame/frame.ts";
import { mostTilted } from "../../structures/frame/gravity.ts";
import type { FrameDynamics } from "../../structures/frame/history/dynamics.ts";
import { frameHistory, type HistoryOptions } from "../../structures/frame/history/histories.ts";
import { extremesIn, FALLEN_ROTATION, forceIn } from "../../structures/frame/history/monitor.ts";
import type { Collapse, FrameState } from "../../structures/frame/history/state.ts";
import { valueAt } from "../../structures/frame/linear-form.ts";
import type { Extremes } from "../../structures/frame/named-parts.ts";
import type { FrameModel } from "../../structures/frame/schema.ts";
import { ratioTo } from "../../structures/frame/springs/yielding.ts";
import type { Replay } from "../types.ts";
import { deformedDrawing, modelAndModes, sentences } from "./replay/drawings.ts";
import { loopsOf, replayedParts } from "./replay/loops.ts";
import { type StepColumn, Steps } from "./replay/steps.ts";
import { YieldOrder } from "./replay/yield-order.ts";

interface Step {
  readonly time: number;
  readonly ground: number;
  readonly state: FrameState;
}

interface Snapshot {
  readonly time: number;
  readonly displacements: Float64Array;
}

const snapshotOf = ({ rest }: Frame, { time, state }: Step): Snapshot => ({
  time,
  displacements: rest.map((_, index) => state.at({ indices: [index], weights: [1] })),
});

/** What one pass over a history finds, without keeping its steps. */
class Summary {
  length = 0;
  /** The time of the last step in which no part had collapsed. */
  lastIntact = 0;
  hasCollapsed = false;
  /** When the top is furthest out. */
  peak: Snapshot;
  readonly extremes: Extremes[] = [];
  readonly order = new YieldOrder<{ time: number }>();
  readonly #dynamics: FrameDynamics;
  readonly #waiting: Set<number>;

  constructor(dynamics: FrameDynamics) {
    const { frame, tracked } = dynamics;
    this.#dynamics = dynamics;
    this.#waiting = new Set([...tracked.keys()].filter((row) => canYield(tracked[row])));
    this.peak = { time: 0, displacements: frame.rest };
  }

  add(step: Step): void {
    const [{ frame, tracked }, { time, state }] = [this.#dynamics, step];
    this.length++;
    if (state.collapse) this.hasCollapsed = true;
    else this.lastIntact = time;
    if (Math.abs(state.at(frame.top)) > Math.abs(valueAt(frame.top, this.peak.displacements)))
      this.peak = snapshotOf(frame, step);
    const yielded: Part[] = [];
    for (const [row, part] of tracked.entries()) {
      this.extremes[row] = extremesIn(state, row);
      const { largest, smallest } = this.extremes[row];
      const limits = part.yielding?.yieldsAt;
      if (limits && Math.max(ratioTo(limits, largest), ratioTo(limits, smallest)) >= 1 && this.#waiting.delete(row))
        yielded.push(part);
    }
    this.order.add(yielded, { time });
  }
}

function snapshotAt(frame: Frame, solve: Stream<Step>, time: number): Snapshot {
  let snapshot = { time: 0, displacements: frame.rest };
  solve((step) => {
    if (step.time === time) snapshot = snapshotOf(frame, step);
  });
  return snapshot;
}

/** A frame may fall after a stated free vibration, where the steps are no longer reported. */
function endingOf(frame: Frame, { name, part }: Collapse, { hasCollapsed }: Summary, last: Snapshot): string {
  if (part) return `The history ends where ${partName(name)} loses all its strength`;
  const { tilt } = mostTilted(frame, (form) => valueAt(form, last.displacements));
  return hasCollapsed || tilt >= FALLEN_ROTATION
    ? `The history ends where ${partName(name)} has fallen over`
    : `The history ends with its freeVibration, and ${partName(name)} falls over later`;
}

export function replayHistory(
  model: FrameModel,
  dynamics: FrameDynamics,
  motion: Motion,
  options: HistoryOptions,
): Replay {
  const { frame, tracked } = dynamics;
  const solve = (visit: (step: Step) => void) =>
    frameHistory(dynamics, motion, { ...options, observe: (time, ground, state) => visit({ time, ground, state }) });
  const summary = new Summary(dynamics);
  const { peakDisplacement, collapse, parts } = solve((step) => summary.add(step));
  const shown = collapse ? snapshotAt(frame, solve, summary.lastIntact) : summary.peak;
  const ending = collapse && endingOf(frame, collapse, summary, shown);

  const [time, ground, top, footing]: StepColumn<Step>[] = [
    { name: "time", read: (step) => step.time },
    { name: "ground", read: (step) => step.ground },
    { name: "top", read: ({ state }) => state.at(frame.top) },
    { name: "footing", read: ({ state }) => state.at(frame.footing) },
  ];
  const loops = loopsOf<Step>({
    parts: tracked,
    extremes: (row) => summary.extremes[row],
    deformation: ({ state }, row) => state.deformation(row),
    force: ({ state }, row) => forceIn(state, row),
  });
  const steps = new Steps(solve, summary.length, [time, ground, top, footing, ...loops.columns]);
  const chart = {
    ...WIDE,
    title: "Time history",
    subtitle: ending,
    xTitle: "Time (s)",
    yTitle: "Displacement (m)",
    series: [
      { name: "Top", ...thinLine(steps.line(time, top)) },
      { name: "Footing", ...thinLine(steps.line(time, footing)) },
    ],
  };

  const deformed = {
    when: collapse ? "before the collapse" : "at the peak of the top",
    subtitle: sentences(
      `At ${display(shown.time)} s the top is at ${display(valueAt(frame.top, shown.displacements))} m`,
      ending,
    ),
    displacements: shown.displacements,
    yielded: summary.order.marks.map((mark) => ({ ...mark, isLater: mark.when.time > shown.time })),
  };
  return {
    tables: {
      history: steps.table([time, ground, top, footing]),
      yielding: summary.order.table("time"),
      ...(loops.columns.length > 0 && { loops: steps.table([time, ...loops.columns]) }),
    },
    charts: { history: chart },
    drawings: {
      ...modelAndModes(model, frame),
      deformed: () => deformedDrawing(model, frame, deformed),
      ...loops.charts(steps, ending),
    },
    replayed: collapse ? { peakDisplacement: Infinity } : { peakDisplacement, ...replayedParts(parts) },
  };
}
