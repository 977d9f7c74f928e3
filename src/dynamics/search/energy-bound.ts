// A proof that a history cannot reach a displacement any more, from the balance of its energy.
//
// The ground and the dashpot together add energy at the rate −ag v − c v², which is at most ag² / (4 c) at any
// velocity v. To pass its peak, the spring must be pushed along its backbone, and that takes a known amount of work.
// If the energy that the oscillator has, and all that may still come, is less than that work, it stays short.

import { square } from "../../common/numbers.ts";
import { rules } from "../hysteresis/rules.ts";
import type { Spring } from "../hysteresis/spring.ts";
import { type Motion, type Oscillator, stiffnessOf, type Trial } from "../sdof/oscillator.ts";

/** Central differences keep the balance to well under 1%. The energy at hand counts this many times. */
const SAFETY_FACTOR = 1.25;

export const hasEnergyBound = (oscillator: Oscillator): boolean =>
  rules[oscillator.model].isPassive?.(oscillator) ?? false;

const tails = new WeakMap<Motion, Float64Array>();

/** ∫ ag² dt from a sample to the end, or a little more. */
function squaresFrom(motion: Motion, sample: number): number {
  const { acceleration, dt } = motion;
  let tail = tails.get(motion);
  if (!tail) {
    tail = new Float64Array(acceleration.length + 1);
    for (let i = acceleration.length - 1; i >= 0; i--) tail[i] = tail[i + 1] + square(acceleration[i]) * dt;
    tails.set(motion, tail);
  }
  return tail[Math.min(sample, acceleration.length)];
}

/** The most energy that the ground can still add, net of the dashpot. One that follows the tangent may take none. */
export function energyToCome({ damping, period, dampingModel }: Oscillator, motion: Motion, sample: number): number {
  const dampingCoefficient = dampingModel === "tangent" ? 0 : (4 * Math.PI * damping) / period;
  const squares = squaresFrom(motion, sample);
  return squares > 0 ? squares / (4 * dampingCoefficient) : 0;
}

/** The most work that a spring can give back. */
export const storedEnergyOf = (spring: Spring, force: number): number =>
  spring.storedEnergy ?? square(force) / (2 * spring.unloadingStiffness);

/**
 * The least work, less that of P–Δ, that takes a spring with no stored energy from a displacement to a ductility.
 * `peak` is the largest displacement so far.
 */
export function workToReach(trial: Trial, displacement: number, peak: number, ductility: number): number {
  const { period, postYieldRatio: r, stabilityCoefficient = 0 } = trial.oscillator;
  const yieldDisplacement = trial.yieldForce / stiffnessOf(period);
  const from = Math.max(1, peak / yieldDisplacement);
  // Further out, a bilinear spring yields back before its force is zero, and so returns more than it is taken to store.
  const to = Math.min(ductility, (1 - r) / Math.abs(r));
  if (to <= from) return 0;
  const alongBackbone = (to - from) * (1 - r + (r * (to + from)) / 2);
  const ofWeight = (stabilityCoefficient * (square(to) - square(displacement / yieldDisplacement))) / 2;
  return (alongBackbone - ofWeight) * trial.yieldForce * yieldDisplacement;
}

export const isTooLittle = (energy: number, work: number): boolean => SAFETY_FACTOR * energy < work;
