// What all the time histories of one frame share.

import { square } from "../../../common/numbers.ts";
import { refinementFor, STEPS_PER_PERIOD } from "../../../dynamics/sdof/oscillator.ts";
import type { Frame, Part } from "../frame.ts";
import { type FrameMode, leadingModes } from "../modes.ts";
import { type Damping, frameDamping } from "./damping.ts";

export interface FrameDynamics {
  readonly frame: Frame;
  /** The horizontal modes, with the leading one first. */
  readonly modes: readonly FrameMode[];
  readonly damping: Damping;
  /** The parts whose extremes a solver keeps: all that are nonlinear or have a name. */
  readonly tracked: readonly Part[];
}

export const isTracked = ({ spring, damper, label }: Part): boolean => Boolean(spring || damper || label !== undefined);

export function dynamicsOf(frame: Frame): FrameDynamics {
  const modes = leadingModes(frame);
  return { frame, modes, damping: frameDamping(frame, modes), tracked: frame.parts.filter(isTracked) };
}

/** The shortest period at which the masses at a gap's two ends vibrate on its spring. */
function contactPeriod({ size, masses, parts }: Frame): number {
  const diagonal = new Float64Array(size);
  for (const { movement, mass } of masses)
    for (const [i, index] of movement.indices.entries()) diagonal[index] += mass * square(movement.weights[i]);
  let largest = 0;
  for (const { contactStiffness = 0, deformation } of parts) {
    let frequencySquared = 0;
    for (const [i, index] of deformation.indices.entries())
      if (diagonal[index] > 0)
        frequencySquared += (contactStiffness * square(deformation.weights[i])) / diagonal[index];
    largest = Math.max(largest, frequencySquared);
  }
  return (2 * Math.PI) / Math.sqrt(largest);
}

/** For a record of this length. The record's own step is used if it is finer. */
export function defaultFrameStep({ frame, modes, damping }: FrameDynamics, seconds: number): number {
  const { period } = modes[0];
  return Math.min(period / refinementFor(damping.ratio, period, seconds), contactPeriod(frame)) / STEPS_PER_PERIOD;
}
