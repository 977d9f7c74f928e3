// A proof, from the energy balance, that a history can no longer reach a ductility.
//
// The ground and the dashpot add energy at the rate −ag v − c v², which is at most ag² / (4 c) at any velocity v. To
// pass its peak, the spring must be pushed along its backbone, which takes a known amount of work. If the present
// energy plus all possible input is less than that work, the ductility cannot be reached.

import { square } from "../../common/numbers.ts";
import { rules } from "../hysteresis/rules.ts";
import type { Spring } from "../hysteresis/spring.ts";
import { type Motion, type Oscillator, stiffnessOf, type Trial } from "../sdof/oscillator.ts";
import { SCAN } from "./tuning.ts";

export const hasEnergyBound = (oscillator: Oscillator): boolean =>
  rules[oscillator.model].isPassive?.(oscillator) ?? false;

const tails = new WeakMap<Motion, Float64Array>();

/** ∫ ag² dt from a sample to the end, or a little more. */
function remainingSquares(motion: Motion, sample: number): number {
  const { acceleration, dt } = motion;
  let tail = tails.get(motion);
  if (!tail) {
    tail = new Float64Array(acceleration.length + 1);
    for (let i = acceleration.length - 1; i >= 0; i--) tail[i] = tail[i + 1] + square(acceleration[i]) * dt;
    tails.set(motion, tail);
  }
  return tail[Math.min(sample, acceleration.length)];
}

/** The most energy that the ground can still add, less the dashpot's share. Tangent damping may take none. */
export function maxEnergyInput({ damping, period, dampingModel }: Oscillator, motion: Motion, sample: number): number {
  const dampingCoefficient = dampingModel === "tangent" ? 0 : (4 * Math.PI * damping) / period;
  const squares = remainingSquares(motion, sample);
  return squares > 0 ? squares / (4 * dampingCoefficient) : 0;
}

/** The most work that a spring can give back. */
export const storedEnergyOf = (spring: Spring, force: number): number =>
  spring.storedEnergy ?? square(force) / (2 * spring.unloadingStiffness);

/**
 * The least work, less that done by P–Δ, that takes an unloaded spring from `displacement` to `ductility`. `peak` is
 * the largest displacement so far.
 */
export function workToReach(trial: Trial, displacement: number, peak: number, ductility: number): number {
  const { period, postYieldRatio: r, stabilityCoefficient = 0 } = trial.oscillator;
  const yieldDisplacement = trial.yieldForce / stiffnessOf(period);
  const from = Math.max(1, peak / yieldDisplacement);
  // Beyond this, a bilinear spring yields in reverse before its force is zero, and the bound does not hold.
  const to = Math.min(ductility, (1 - r) / Math.abs(r));
  if (to <= from) return 0;
  const alongBackbone = (to - from) * (1 - r + (r * (to + from)) / 2);
  const ofPDelta = (stabilityCoefficient * (square(to) - square(displacement / yieldDisplacement))) / 2;
  return (alongBackbone - ofPDelta) * trial.yieldForce * yieldDisplacement;
}

export const isTooLittle = (energy: number, work: number): boolean => SCAN.energyFactor * energy < work;
