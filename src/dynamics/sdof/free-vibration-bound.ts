// What the free vibration that is left at the end of a history could still change.

import { square } from "../../common/numbers.ts";
import { hasStandardLoops, isSmooth } from "../hysteresis/properties.ts";
import { createSpring } from "../hysteresis/rules.ts";
import type { Spring } from "../hysteresis/spring.ts";
import { swingsOf } from "./energy-range.ts";
import { creeps, isBare, type Oscillator, type Response, stiffnessOf, type Trial } from "./oscillator.ts";

export interface Aftermath {
  /** Whether the energy that is left could carry the oscillator past its peak. */
  readonly peakIsOpen: boolean;
  /** Where the spring would unload to, m. */
  readonly rest: number;
  /** About how far that place may still move, m. Zero if the vibration that is left is linear. */
  readonly doubt: number;
  /** Of that vibration, per unit mass. */
  readonly energy: number;
}

/** An undamped oscillator comes back to its peak for ever, with an energy that central differences blur by less than this. */
const BLUR = 1.005;

const COLLAPSED: Aftermath = { peakIsOpen: false, rest: 0, doubt: 0, energy: 0 };

/** A vibration under this share of the peak is rounding. */
const STILL = 1e-9;

/** Swings of over this share of the peak still make a spring creep, by up to so many times their span. */
const CREEP = { least: 0.002, reach: 10 };
/** A creep quickens as it goes, by up to this factor. With no damping it is followed for so many cycles. */
const DRIFT = { quickening: 2, mostCycles: 10_000 };

/**
 * How far a smooth spring has yet to creep. Its cycles take no energy from the vibration, so the dashpot alone ends
 * them, and together they count as 1 / (2π h) of the present one.
 */
const creepToCome = ({ model, damping }: Oscillator, drift: number): number =>
  isSmooth(model) ? DRIFT.quickening * drift * Math.min(DRIFT.mostCycles, 1 / (2 * Math.PI * damping)) : 0;

/** For the oscillators of which the closed forms below do not hold. */
function swungAftermath(oscillator: Oscillator, response: Response): Aftermath {
  const { period, stabilityCoefficient = 0 } = oscillator;
  const { peakDisplacement, endDisplacement: displacement, endVelocity: velocity } = response;
  const spring = response.spring as Spring;
  const lean = stabilityCoefficient * stiffnessOf(period);
  const force = response.endForce - lean * displacement;
  // Where P–Δ outweighs even the unloading slope, no place of rest is stable.
  const slope = spring.unloadingStiffness - lean;
  if (slope <= 0) return { peakIsOpen: true, rest: displacement, doubt: peakDisplacement, energy: 0 };
  const energy = (square(velocity) + square(force) / slope) / 2;
  const amplitude = Math.sqrt((2 * energy) / slope);
  const limit = Math.sqrt(BLUR) * peakDisplacement;
  const { passes, rest, span, drift, isLinear } =
    amplitude > STILL * peakDisplacement
      ? swingsOf(spring, { displacement, velocity, lean, amplitude, limit })
      : { passes: false, rest: displacement - force / slope, span: 0, drift: 0, isLinear: true };
  const creep = creepToCome(oscillator, drift);
  const mayCreepPast =
    Math.abs(rest) + Math.max(CREEP.reach * span, creep) > peakDisplacement &&
    Math.max(span, creep) > CREEP.least * peakDisplacement;
  return {
    peakIsOpen: passes || (creeps(oscillator) && mayCreepPast),
    rest: Math.abs(rest) > STILL * peakDisplacement ? rest : 0,
    doubt: isLinear ? 0 : Math.max(span / 2, creep),
    energy,
  };
}

/** Whether it unloads and reloads as the bilinear or the peak-oriented rule does. */
const isClassic = (oscillator: Oscillator): boolean => isBare(oscillator) && hasStandardLoops(oscillator.model);

export function aftermathOf({ oscillator, yieldForce }: Trial, response: Response): Aftermath {
  const { peakDisplacement, endDisplacement, endVelocity, endForce, unloadingStiffness } = response;
  if (peakDisplacement === Infinity) return COLLAPSED;
  if (!isClassic(oscillator)) return swungAftermath(oscillator, response);
  const stiffness = stiffnessOf(oscillator.period);
  const spring = createSpring(oscillator, stiffness, yieldForce);
  const initial = spring.tangent;
  const peakForce = spring.move(peakDisplacement);
  // To pass its peak a spring must take the peak's force, and no unloading is softer than that from the peak.
  const peakIsOpen = square(endVelocity) * spring.unloadingStiffness + square(endForce) > BLUR * square(peakForce);

  const energy = (square(endVelocity) + square(endForce) / unloadingStiffness) / 2;
  const amplitude = Math.sqrt((2 * energy) / unloadingStiffness);
  const rest = endDisplacement - endForce / unloadingStiffness;
  if (peakForce >= initial * peakDisplacement * (1 - 1e-12)) return { peakIsOpen, rest: 0, doubt: 0, energy };
  if (oscillator.model !== "bilinear") {
    // Reloading may be as soft as the secant, and unloading from the end of that swing leaves a new place of rest.
    const secant = peakForce / peakDisplacement;
    const shift = Math.sqrt((2 * energy) / secant) * (1 - secant / unloadingStiffness);
    return { peakIsOpen, rest, doubt: Math.max(amplitude, shift), energy };
  }
  const r = oscillator.postYieldRatio;
  const elasticReach = (BLUR * yieldForce) / stiffness - Math.abs(r * rest) / (1 - r);
  return { peakIsOpen, rest, doubt: amplitude <= elasticReach ? 0 : amplitude, energy };
}
