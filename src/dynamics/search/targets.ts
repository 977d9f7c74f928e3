// The question and the answer of a strength search.

import type { SolvedTrial } from "../sdof/free-vibration.ts";
import { type Oscillator, type Solver, stiffnessOf } from "../sdof/oscillator.ts";
import { DUCTILITY_TOLERANCE } from "./tuning.ts";

export interface Target {
  /** Targets that share this object share their scan or their coarse curve. */
  readonly oscillator: Oscillator;
  /** Infinite for collapse. */
  readonly ductility: number;
  /** Asks for a whole history at every step. Each step lowers the strength by this share. */
  readonly exhaustiveStep?: number;
}

export interface Root {
  readonly target: Target;
  readonly elasticForce: number;
  /** The largest strength found to reach the target (to 0.1%), and its ductility. Undefined if none is. */
  readonly found: { readonly yieldForce: number; readonly ductility: number } | undefined;
}

/** A root with its whole history. If none was found, the history is at the elastic strength. */
export interface SolvedRoot extends SolvedTrial, Root {
  /** Where the ductility jumps past the target: the history at a slightly larger strength. */
  aboveJump?: SolvedTrial;
}

export const jumpsPast = (reached: number, target: number): boolean =>
  reached === Infinity || reached > target * (1 + DUCTILITY_TOLERANCE);

/** The linear oscillator whose period and damping include the P–Δ effect. */
function withPDelta(oscillator: Oscillator): Oscillator {
  const { period, damping, stabilityCoefficient } = oscillator;
  if (!stabilityCoefficient) return oscillator;
  const lengthening = 1 / Math.sqrt(1 - stabilityCoefficient);
  return { ...oscillator, period: period * lengthening, damping: damping * lengthening };
}

/** The elastic peak forces without P–Δ, and with it. The latter are the strengths at which a spring just yields. */
export function elasticStrengths(
  solver: Solver,
  oscillators: readonly Oscillator[],
): { elasticForces: number[]; firstYields: number[] } {
  const forcesOf = (linear: readonly Oscillator[]): number[] =>
    solver.elasticPeaks(linear).map((peak, i) => peak * stiffnessOf(oscillators[i].period));
  const elasticForces = forcesOf(oscillators);
  const hasPDelta = oscillators.some((each) => each.stabilityCoefficient);
  return { elasticForces, firstYields: hasPDelta ? forcesOf(oscillators.map(withPDelta)) : elasticForces };
}
