// Runs the time histories of one frame under one record.

import { mapByGroup } from "../../../common/collections.ts";
import { groundAt, type Motion, secondsOf, timelineOf } from "../../../dynamics/sdof/oscillator.ts";
import { LANES } from "../fast/layout.ts";
import { FastStepper } from "../fast/stepper.ts";
import { defaultFrameStep, type FrameDynamics } from "./dynamics.ts";
import { type FrameHistory, HistoryMonitor } from "./monitor.ts";
import { Newmark } from "./newmark.ts";
import type { FrameState, Stepper } from "./state.ts";

export interface HistoryOptions {
  readonly freeVibration?: number | "auto";
  /** The longest time step. */
  readonly step?: number;
  /** Multiplies the record. */
  readonly scale?: number;
  /** Called after each step, up to the end of a stated free vibration. */
  readonly observe?: (time: number, ground: number, state: FrameState) => void;
}

export interface SolvedHistory extends FrameHistory {
  /** Set if the fast solver gave the history up, and the plain one solved it. */
  readonly neededPlainSolver?: boolean;
}

function substepsOf(dynamics: FrameDynamics, motion: Motion, { step }: HistoryOptions): number {
  return Math.ceil(motion.dt / (step ?? defaultFrameStep(dynamics, secondsOf(motion))) - 1e-9);
}

/** Advances a stepper until each of its histories has ended. One that it gives up has no result. */
function run(
  stepper: Stepper,
  dynamics: FrameDynamics,
  motion: Motion,
  substeps: number,
  cases: readonly HistoryOptions[],
): (FrameHistory | undefined)[] {
  const monitors = cases.map(({ freeVibration = "auto" }, i) => {
    const timeline = timelineOf(motion, substeps, freeVibration === "auto" ? 0 : freeVibration);
    return new HistoryMonitor(dynamics, stepper.states[i], timeline, freeVibration !== "auto");
  });
  const timeline = timelineOf(motion, substeps, 0);
  let ground = groundAt(timeline, 0);
  for (let index = 1, running = cases.length; running > 0; index++) {
    const before = ground;
    ground = groundAt(timeline, index);
    stepper.advance(before, ground);
    running = 0;
    for (let i = 0; i < cases.length; i++) {
      const monitor = monitors[i];
      if (monitor.result || stepper.hasFailed(i)) continue;
      if (!monitor.stated) cases[i].observe?.(index * timeline.step, (cases[i].scale ?? 1) * ground, stepper.states[i]);
      monitor.update(index);
      if (monitor.result) stepper.stop(i);
      else running++;
    }
  }
  return monitors.map(({ result }) => result);
}

/** One history by the plain solver, to which tests hold the fast one. */
export function plainHistory(dynamics: FrameDynamics, motion: Motion, options: HistoryOptions = {}): FrameHistory {
  const substeps = substepsOf(dynamics, motion, options);
  const stepper = new Newmark(dynamics, motion.dt / substeps, options.scale ?? 1);
  return run(stepper, dynamics, motion, substeps, [options])[0] as FrameHistory;
}

/** Histories that have the same step run side by side. No history's result depends on the others. */
export function frameHistories(
  dynamics: FrameDynamics,
  motion: Motion,
  cases: readonly Omit<HistoryOptions, "observe">[],
): SolvedHistory[] {
  return mapByGroup(
    cases,
    (each) => substepsOf(dynamics, motion, each),
    (group) => {
      const results: SolvedHistory[] = [];
      for (let first = 0; first < group.length; first += LANES) {
        const lanes = group.slice(first, first + LANES);
        for (const [i, result] of fastHistories(dynamics, motion, lanes).entries())
          results.push(result ?? { ...plainHistory(dynamics, motion, lanes[i]), neededPlainSolver: true });
      }
      return results;
    },
  );
}

/** Up to `LANES` histories that have one step. One that the fast solver gives up has no result. */
export function fastHistories(
  dynamics: FrameDynamics,
  motion: Motion,
  lanes: readonly HistoryOptions[],
): (FrameHistory | undefined)[] {
  const substeps = substepsOf(dynamics, motion, lanes[0]);
  const scales = lanes.map(({ scale = 1 }) => scale);
  return run(new FastStepper(dynamics, motion.dt / substeps, scales), dynamics, motion, substeps, lanes);
}

/** One history. It is observed in a second run, once it is known which solver completes it. */
export function frameHistory(dynamics: FrameDynamics, motion: Motion, options: HistoryOptions = {}): SolvedHistory {
  const { observe, ...unobserved } = options;
  const [history] = frameHistories(dynamics, motion, [unobserved]);
  if (observe && history.neededPlainSolver) plainHistory(dynamics, motion, options);
  else if (observe) fastHistories(dynamics, motion, [options]);
  return history;
}
