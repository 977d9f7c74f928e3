import {
  groundAt,
  type Motion,
  refinementFor,
  STEPS_PER_PERIOD,
  secondsOf,
  timelineOf,
} from "../../dynamics/sdof/oscillator.ts";
import { CUT_SHORT_FACTOR, PeakMonitor } from "../peak-monitor.ts";
import type { Frame, Part } from "./assemble.ts";
import { type Equilibrium, yieldRatio } from "./equilibrium.ts";
import { dotFloat64, scatter, valueAt } from "./linear-form.ts";
import type { FrameMode } from "./modes.ts";
import { Newmark } from "./newmark.ts";
import { type Damping, frameDamping, leadingModes } from "./rayleigh.ts";

export interface FramePeaks {
  /** Of the top, m. */
  peakDisplacement: number;
  peakFootingDisplacement: number;
  /** The largest rotation of any hinge, rad. */
  peakHingeRotation: number;
  /** The largest deformation over its yield value, among the soil springs. */
  soilDuctility: number;
  /** The largest rotation of any hinge over its ultimate one. */
  ultimateRatio: number;
}

export interface FrameHistory extends Readonly<FramePeaks> {
  /** Where the top is when a stated free vibration ends, or else where it comes to rest. */
  readonly endDisplacement: number;
  /** The hinge that has the `ultimateRatio`. */
  readonly nearestUltimate?: Part;
  /** The part that lost all its strength. */
  readonly collapsed?: Part;
  /** What had not settled when the history ended. */
  readonly cutShort?: "peak" | "residual";
  readonly dampingMisfit?: string;
}

export interface FrameHistoryOptions {
  readonly freeVibration?: number | "auto";
  readonly step?: number;
  /** Multiplies the record. */
  readonly scale?: number;
  readonly observe?: (time: number, ground: number, top: number, footing: number) => void;
}

/** As shares of the peak: the top's place of rest is settled to the first, and an end further from it than the second is flagged. */
const REST = { settled: 1e-3, flagged: 0.01 };
/** It must have held for this many periods. */
const HELD_PERIODS = 3;

/** Follows where the top would be if every part's force were taken off elastically, which in the end is where it rests. */
class RestWatch {
  rest = 0;
  readonly #frame: Frame;
  /** The top's displacement from a unit force on each unknown. */
  readonly #flexibility: Float64Array;
  #mark = Number.NaN;
  #since = 0;

  constructor(frame: Frame) {
    const unit = new Float64Array(frame.size);
    scatter(frame.top, 1, unit);
    this.#frame = frame;
    this.#flexibility = frame.stiffness.solve(unit);
  }

  /** Gives how long it has held within `tolerance`. */
  see(time: number, { displacements, forces }: Equilibrium, tolerance: number): number {
    this.rest = valueAt(this.#frame.top, displacements) - dotFloat64(this.#flexibility, forces);
    if (!(Math.abs(this.rest - this.#mark) <= tolerance)) [this.#mark, this.#since] = [this.rest, time];
    return time - this.#since;
  }
}

/** For a record of this many seconds. The record's own step is used if it is finer. */
export const defaultFrameStep = ({ period }: FrameMode, { ratio }: Damping, seconds: number): number =>
  period / STEPS_PER_PERIOD / refinementFor(ratio, period, seconds);

/** A history of a stated length is followed on unseen, to tell whether it was long enough. */
export function frameHistory(
  frame: Frame,
  motion: Motion,
  { freeVibration = "auto", step, scale = 1, observe }: FrameHistoryOptions = {},
): FrameHistory {
  const modes = leadingModes(frame);
  const damping = frameDamping(frame, modes);
  const { period, shape } = modes[0];
  const wanted = step ?? defaultFrameStep(modes[0], damping, secondsOf(motion));
  const timeline = timelineOf(
    motion,
    Math.ceil(motion.dt / wanted - 1e-9),
    freeVibration === "auto" ? 0 : freeVibration,
  );
  const shaken = (motion.acceleration.length - 1) * timeline.substeps;

  const peaks: FramePeaks = {
    peakDisplacement: 0,
    peakFootingDisplacement: 0,
    peakHingeRotation: 0,
    soilDuctility: 0,
    ultimateRatio: 0,
  };
  let nearestUltimate: Part | undefined;
  const yielding = frame.parts.filter((part) => part.yielding);
  const newmark = new Newmark(frame, damping, timeline.step, (now) => {
    peaks.peakDisplacement = Math.max(peaks.peakDisplacement, Math.abs(valueAt(frame.top, now)));
    peaks.peakFootingDisplacement = Math.max(peaks.peakFootingDisplacement, Math.abs(valueAt(frame.footing, now)));
    for (const part of yielding) {
      if (part.kind === "soil") {
        peaks.soilDuctility = Math.max(peaks.soilDuctility, yieldRatio(part, now));
        continue;
      }
      const rotation = Math.abs(valueAt(part.deformation, now));
      const ratio = rotation / (part.yielding?.ultimate ?? Infinity);
      peaks.peakHingeRotation = Math.max(peaks.peakHingeRotation, rotation);
      if (ratio > peaks.ultimateRatio) [peaks.ultimateRatio, nearestUltimate] = [ratio, part];
    }
  });
  const { state } = newmark;
  const [watch, restWatch] = [new PeakMonitor(period), new RestWatch(frame)];
  const mainMomenta = Float64Array.from(frame.masses, ({ mass, movement }) => mass * valueAt(movement, shape));
  let [index, isAtRest] = [0, false];

  const advance = (seen: FrameHistoryOptions["observe"]): void => {
    const ground = scale * groundAt(timeline, index + 1);
    newmark.advance(scale * groundAt(timeline, index), ground, index * timeline.step);
    index++;
    seen?.(
      index * timeline.step,
      ground,
      valueAt(frame.top, state.displacements),
      valueAt(frame.footing, state.displacements),
    );
    if (index < shaken) return;
    const time = (index - shaken) * timeline.step;
    watch.see(time, Object.values(peaks), dotFloat64(mainMomenta, newmark.velocities));
    isAtRest = restWatch.see(time, state, REST.settled * peaks.peakDisplacement) >= HELD_PERIODS * period;
  };
  const settle = (seen?: FrameHistoryOptions["observe"]): void => {
    while (!(watch.isQuiet && isAtRest) && !watch.hasGivenUp && !state.collapsed()) advance(seen);
  };

  if (freeVibration === "auto") settle(observe);
  else while (index < timeline.steps && !state.collapsed()) advance(observe);
  const endDisplacement = freeVibration === "auto" ? restWatch.rest : valueAt(frame.top, state.displacements);
  const history = {
    ...peaks,
    endDisplacement,
    nearestUltimate,
    collapsed: state.collapsed(),
    dampingMisfit: damping.misfit,
  };
  if (history.collapsed) return history;

  settle();
  const grew = Object.entries(peaks).some(
    ([name, peak]) => peak > CUT_SHORT_FACTOR * history[name as keyof FramePeaks],
  );
  if (grew || state.collapsed() || !watch.isQuiet) return { ...history, cutShort: "peak" };
  const moved = Math.abs(restWatch.rest - endDisplacement) > REST.flagged * peaks.peakDisplacement;
  return moved || !isAtRest ? { ...history, cutShort: "residual" } : history;
}
