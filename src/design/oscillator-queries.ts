// An oscillator's peak for a given strength, and its strength for a given ductility. Both include free vibration.

import { mapByGroup } from "../common/collections.ts";
import { GRAVITY } from "../common/numbers.ts";
import { ExactSolver } from "../dynamics/fast/exact-solver.ts";
import { extendUntilSettled, firstFreeVibration, peakIsSettled, solveTrials } from "../dynamics/sdof/free-vibration.ts";
import {
  type Motion,
  type Oscillator,
  secondsOf,
  stepsPerPeriodFor,
  stiffnessOf,
  substepsFor,
  type Timeline,
  timelineOf,
} from "../dynamics/sdof/oscillator.ts";
import { strengthRoots } from "../dynamics/search/roots.ts";
import type { Target } from "../dynamics/search/targets.ts";

export interface Peak {
  readonly ductility: number;
  /** m. */
  readonly displacement: number;
}

function timelineFor(motion: Motion, oscillator: Oscillator): Timeline {
  const substeps = substepsFor(oscillator, motion.dt, stepsPerPeriodFor(oscillator, secondsOf(motion)));
  return timelineOf(motion, substeps, firstFreeVibration(oscillator.period));
}

export const yieldDisplacementOf = (period: number, yieldCoefficient: number): number =>
  (yieldCoefficient * GRAVITY) / stiffnessOf(period);

/** Infinite if it collapses. */
export function peakAt(motion: Motion, oscillator: Oscillator, yieldCoefficient: number): Peak {
  const timeline = timelineFor(motion, oscillator);
  const first = solveTrials(new ExactSolver(timeline), [{ oscillator, yieldForce: yieldCoefficient * GRAVITY }]);
  const displacement = extendUntilSettled(first, timeline, peakIsSettled)[0].response.peakDisplacement;
  return { ductility: displacement / yieldDisplacementOf(oscillator.period, yieldCoefficient), displacement };
}

/** The required yield coefficients, with zero where no strength is low enough. */
export function requiredCoefficients(motion: Motion, targets: readonly Target[]): number[] {
  const keyOf = ({ oscillator }: Target): string => {
    const { substeps, freeVibration } = timelineFor(motion, oscillator);
    return `${substeps} ${freeVibration}`;
  };
  return mapByGroup(targets, keyOf, (group) =>
    strengthRoots(timelineFor(motion, group[0].oscillator), group, peakIsSettled).map(
      ({ found }) => (found?.yieldForce ?? 0) / GRAVITY,
    ),
  );
}
