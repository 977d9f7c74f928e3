// The two questions that the design calculations ask of an oscillator. Neither adds free vibration.

import { mapByGroup } from "../common/collections.ts";
import { GRAVITY } from "../common/numbers.ts";
import { KernelSolver } from "../dynamics/kernel/kernel-solver.ts";
import { type Motion, type Oscillator, stiffnessOf, substepsFor, timelineOf } from "../dynamics/oscillator.ts";
import { requiredStrengths, type Target } from "../dynamics/strength-search.ts";

export interface Peak {
  readonly ductility: number;
  /** m. */
  readonly displacement: number;
}

const solverFor = (motion: Motion, oscillator: Oscillator): KernelSolver =>
  new KernelSolver(timelineOf(motion, substepsFor(oscillator, motion.dt), 0));

export const yieldDisplacementOf = (period: number, yieldCoefficient: number): number =>
  (yieldCoefficient * GRAVITY) / stiffnessOf(period);

/** Infinite if it collapses. */
export function peakAt(motion: Motion, oscillator: Oscillator, yieldCoefficient: number): Peak {
  const [displacement] = solverFor(motion, oscillator).peaks([{ oscillator, yieldForce: yieldCoefficient * GRAVITY }]);
  return { ductility: displacement / yieldDisplacementOf(oscillator.period, yieldCoefficient), displacement };
}

/** The required yield coefficients, with zero where no strength is low enough. */
export function requiredCoefficients(motion: Motion, targets: readonly Target[]): number[] {
  return mapByGroup(
    targets,
    ({ oscillator }) => substepsFor(oscillator, motion.dt),
    (group) =>
      requiredStrengths(solverFor(motion, group[0].oscillator), group).map(
        ({ found }) => (found?.yieldForce ?? 0) / GRAVITY,
      ),
  );
}
