import type { Message } from "../../diagnostics/diagnostic.ts";
import {
  groundAt,
  type Motion,
  refinementFor,
  STEPS_PER_PERIOD,
  secondsOf,
  timelineOf,
} from "../../dynamics/sdof/oscillator.ts";
import { PeakMonitor, wasCutShort } from "../peak-monitor.ts";
import type { Frame, Part } from "./assemble.ts";
import { type Equilibrium, yieldRatio } from "./equilibrium.ts";
import { dotFloat64, scatter, valueAt } from "./linear-form.ts";
import type { FrameMode } from "./modes.ts";
import { Newmark } from "./newmark.ts";
import { type Damping, frameDamping, leadingModes } from "./rayleigh.ts";

interface FramePeaks {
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
  readonly dampingMisfit?: Message;
}

export interface FrameHistoryOptions {
  readonly freeVibration?: number | "auto";
  readonly step?: number;
  /** Multiplies the record. */
  readonly scale?: number;
  readonly observe?: (time: number, ground: number, top: number, footing: number) => void;
}

/** As fractions of the peak. A history that ends further than `flagged` from its residual displacement is cut short. */
const RESIDUAL_TOLERANCE = { settled: 1e-3, flagged: 0.01 };
/** The residual displacement must stay within `settled` for this many periods. */
const STEADY_PERIODS = 3;

/** Estimates the top's residual displacement, by unloading every part elastically. */
class ResidualMonitor {
  residual = 0;
  readonly #frame: Frame;
  /** The top's displacement from a unit force on each degree of freedom. */
  readonly #flexibility: Float64Array;
  #reference = Number.NaN;
  #since = 0;

  constructor(frame: Frame) {
    const unit = new Float64Array(frame.size);
    scatter(frame.top, 1, unit);
    this.#frame = frame;
    this.#flexibility = frame.stiffness.solve(unit);
  }

  /** Returns how long the estimate has stayed within `tolerance`. */
  update(time: number, { displacements, forces }: Equilibrium, tolerance: number): number {
    this.residual = valueAt(this.#frame.top, displacements) - dotFloat64(this.#flexibility, forces);
    if (!(Math.abs(this.residual - this.#reference) <= tolerance))
      [this.#reference, this.#since] = [this.residual, time];
    return time - this.#since;
  }
}

/** For a record of this length. The record's own step is used if it is finer. */
export const defaultFrameStep = ({ period }: FrameMode, { ratio }: Damping, seconds: number): number =>
  period / STEPS_PER_PERIOD / refinementFor(ratio, period, seconds);

/** After a stated length the motion is continued, unreported, to check that it had settled. */
export function frameHistory(
  frame: Frame,
  motion: Motion,
  { freeVibration = "auto", step, scale = 1, observe }: FrameHistoryOptions = {},
): FrameHistory {
  const modes = leadingModes(frame);
  const damping = frameDamping(frame, modes);
  const { period, shape } = modes[0];
  const wanted = step ?? defaultFrameStep(modes[0], damping, secondsOf(motion));
  const substeps = Math.ceil(motion.dt / wanted - 1e-9);
  const timeline = timelineOf(motion, substeps, freeVibration === "auto" ? 0 : freeVibration);
  const recordSteps = (motion.acceleration.length - 1) * substeps;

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
  const [peakMonitor, residualMonitor] = [new PeakMonitor(period), new ResidualMonitor(frame)];
  const mainMomenta = Float64Array.from(frame.masses, ({ mass, movement }) => mass * valueAt(movement, shape));
  let [index, isAtRest] = [0, false];

  const advance = (observer: FrameHistoryOptions["observe"]): void => {
    const ground = scale * groundAt(timeline, index + 1);
    newmark.advance(scale * groundAt(timeline, index), ground, index * timeline.step);
    index++;
    const { displacements } = state;
    observer?.(index * timeline.step, ground, valueAt(frame.top, displacements), valueAt(frame.footing, displacements));
    if (index < recordSteps) return;
    const time = (index - recordSteps) * timeline.step;
    peakMonitor.update(time, Object.values(peaks), dotFloat64(mainMomenta, newmark.velocities));
    isAtRest =
      residualMonitor.update(time, state, RESIDUAL_TOLERANCE.settled * peaks.peakDisplacement) >=
      STEADY_PERIODS * period;
  };
  const runUntilSettled = (observer?: FrameHistoryOptions["observe"]): void => {
    while (!(peakMonitor.hasSettled && isAtRest) && !peakMonitor.isAtTimeLimit && !state.collapsed()) advance(observer);
  };

  if (freeVibration === "auto") runUntilSettled(observe);
  else while (index < timeline.steps && !state.collapsed()) advance(observe);
  const endDisplacement = freeVibration === "auto" ? residualMonitor.residual : valueAt(frame.top, state.displacements);
  const history = {
    ...peaks,
    endDisplacement,
    nearestUltimate,
    collapsed: state.collapsed(),
    dampingMisfit: damping.misfit,
  };
  if (history.collapsed) return history;

  const peaksAtEnd = Object.values(peaks);
  runUntilSettled();
  const grew = wasCutShort(peaksAtEnd, Object.values(peaks));
  if (grew || state.collapsed() || !peakMonitor.hasSettled) return { ...history, cutShort: "peak" };
  const moved =
    Math.abs(residualMonitor.residual - endDisplacement) > RESIDUAL_TOLERANCE.flagged * peaks.peakDisplacement;
  return moved || !isAtRest ? { ...history, cutShort: "residual" } : history;
}
