// What a search for a strength is asked, what it answers, and where it starts.

import type { SolvedTrial } from "../sdof/free-vibration.ts";
import { type Oscillator, type Solver, stiffnessOf } from "../sdof/oscillator.ts";

export interface Target {
  /** Targets share a survey when they share this object. */
  readonly oscillator: Oscillator;
  /** Infinite for collapse. */
  readonly ductility: number;
  /** Asks for a whole history at every step of strength. Each step lowers the strength by this share. */
  readonly exhaustiveStep?: number;
}

export interface Root {
  readonly elasticForce: number;
  /** The largest strength that reaches the target, and the ductility reached. Missing if no strength does. */
  readonly found: { readonly yieldForce: number; readonly ductility: number } | undefined;
  /** A larger strength that came near the target. With more time it might reach that. */
  rival?(): number | undefined;
}

/** The history at a root, or at the elastic strength if there is none. */
export interface SolvedRoot extends SolvedTrial, Root {
  /** Where the ductility leaps past the target, or to collapse: the history just short of that. */
  readonly survivor?: SolvedTrial;
}

export const DUCTILITY_TOLERANCE = 1e-3;
/** As shares of the strength: a bracket is narrowed this far once its weak end meets the target, or else to a jump. */
export const NARROWEST = { met: 2e-4, jump: 1e-6 };

export const leapsPast = (reached: number, target: number): boolean =>
  reached === Infinity || reached > target * (1 + DUCTILITY_TOLERANCE);

/** The linear oscillator that one is until it yields, with its P–Δ. */
function leaning(oscillator: Oscillator): Oscillator {
  const { period, damping, stabilityCoefficient } = oscillator;
  if (!stabilityCoefficient) return oscillator;
  const lengthening = 1 / Math.sqrt(1 - stabilityCoefficient);
  return { ...oscillator, period: period * lengthening, damping: damping * lengthening };
}

/** For each oscillator: its elastic peak force, and the strength at which a linear spring would just yield, with P–Δ. */
export function startsOf(
  solver: Solver,
  oscillators: readonly Oscillator[],
): { elasticForces: number[]; starts: number[] } {
  const forcesOf = (linear: readonly Oscillator[]): number[] =>
    solver.elasticPeaks(linear).map((peak, i) => peak * stiffnessOf(oscillators[i].period));
  const elasticForces = forcesOf(oscillators);
  const leans = oscillators.some((each) => each.stabilityCoefficient);
  return { elasticForces, starts: leans ? forcesOf(oscillators.map(leaning)) : elasticForces };
}
