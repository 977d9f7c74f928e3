// What all the time histories of one frame share.

import { square } from "../../../common/numbers.ts";
import { refinementFor, STEPS_PER_PERIOD } from "../../../dynamics/sdof/oscillator.ts";
import { type Frame, hasLinks, type Part } from "../frame.ts";
import { type FrameMode, leadingModes } from "../modes.ts";
import { type Damping, frameDamping } from "./damping.ts";
import { partModes } from "./part-modes.ts";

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

/** A sliding bearing or a damper changes its force abruptly, which no mode shows. */
const LONGEST_STEP_WITH_LINKS = 0.005;

/**
 * The step that single parts need. A mode's error grows as the square of the step over its period, and counts in
 * proportion to the mode's share in the part. The footing is left out: its own mode is short, and heavily damped.
 */
function stepForParts(frame: Frame): number {
  let period = contactPeriod(frame);
  const modes = partModes(frame).filter(({ part }) => part.deformation !== frame.footing);
  for (const { mode, share } of modes) period = Math.min(period, mode.period / Math.sqrt(share));
  return Math.min(period / STEPS_PER_PERIOD, hasLinks(frame) ? LONGEST_STEP_WITH_LINKS : Infinity);
}

/** For a record of this length. The record's own step is used if it is finer. */
export function defaultFrameStep({ frame, modes, damping }: FrameDynamics, seconds: number): number {
  const { period } = modes[0];
  return Math.min(period / refinementFor(damping.ratio, period, seconds) / STEPS_PER_PERIOD, stepForParts(frame));
}
