// Estimates, from the energy left at the end of a history, how much more free vibration could change the results.

import { square } from "../../common/numbers.ts";
import { hasStandardLoops, isSmooth } from "../hysteresis/properties.ts";
import { createSpring } from "../hysteresis/rules.ts";
import type { Spring } from "../hysteresis/spring.ts";
import {
  hasPDeltaOrTangentDamping,
  type Oscillator,
  type Response,
  ratchets,
  stiffnessOf,
  type Trial,
} from "./oscillator.ts";
import { undampedCycles } from "./undamped-cycles.ts";

export interface FreeVibrationBound {
  /** Whether the remaining energy could carry the oscillator past its peak. */
  readonly peakMayRise: boolean;
  /** The displacement at which the spring would have zero force, m. */
  readonly rest: number;
  /** About how far `rest` may still move, m. Zero if the remaining vibration is linear. */
  readonly restError: number;
  /** The remaining energy per unit mass. */
  readonly energy: number;
}

/** An undamped oscillator returns to its peak in every cycle. Central differences err in energy by less than this. */
const ENERGY_MARGIN = 1.005;

const COLLAPSED: FreeVibrationBound = { peakMayRise: false, rest: 0, restError: 0, energy: 0 };

/** A vibration below this share of the peak is rounding error. */
const ROUNDING = 1e-9;

/** Cycles wider than this share of the peak can still ratchet, by up to this many times their span. */
const RATCHETING = { minShare: 0.002, spans: 10 };
/** Ratcheting speeds up by at most this factor. Without damping, this many cycles are counted. */
const DRIFT = { acceleration: 2, maxCycles: 10_000 };

/**
 * A smooth spring's small cycles dissipate nothing, so only the dashpot ends them. Together they drift 1 / (2π h) times
 * as far as the present cycle.
 */
const remainingRatcheting = ({ model, damping }: Oscillator, drift: number): number =>
  isSmooth(model) ? DRIFT.acceleration * drift * Math.min(DRIFT.maxCycles, 1 / (2 * Math.PI * damping)) : 0;

/** Cycles a copy of the spring, where no closed form holds. */
function simulatedBound(oscillator: Oscillator, response: Response): FreeVibrationBound {
  const { period, stabilityCoefficient = 0 } = oscillator;
  const { peakDisplacement, endDisplacement: displacement, endVelocity: velocity } = response;
  const spring = response.spring as Spring;
  const geometricStiffness = stabilityCoefficient * stiffnessOf(period);
  const force = response.endForce - geometricStiffness * displacement;
  // If P–Δ exceeds the unloading stiffness, there is no stable equilibrium.
  const slope = spring.unloadingStiffness - geometricStiffness;
  if (slope <= 0) return { peakMayRise: true, rest: displacement, restError: peakDisplacement, energy: 0 };
  const energy = (square(velocity) + square(force) / slope) / 2;
  const amplitude = Math.sqrt((2 * energy) / slope);
  const limit = Math.sqrt(ENERGY_MARGIN) * peakDisplacement;
  const { passesLimit, rest, span, drift, isLinear } =
    amplitude > ROUNDING * peakDisplacement
      ? undampedCycles(spring, { displacement, velocity, geometricStiffness, amplitude, limit })
      : { passesLimit: false, rest: displacement - force / slope, span: 0, drift: 0, isLinear: true };
  const ratcheting = remainingRatcheting(oscillator, drift);
  const mayRatchetPastPeak =
    Math.abs(rest) + Math.max(RATCHETING.spans * span, ratcheting) > peakDisplacement &&
    Math.max(span, ratcheting) > RATCHETING.minShare * peakDisplacement;
  return {
    peakMayRise: passesLimit || (ratchets(oscillator) && mayRatchetPastPeak),
    rest: Math.abs(rest) > ROUNDING * peakDisplacement ? rest : 0,
    restError: isLinear ? 0 : Math.max(span / 2, ratcheting),
    energy,
  };
}

export function freeVibrationBound({ oscillator, yieldForce }: Trial, response: Response): FreeVibrationBound {
  const { peakDisplacement, endDisplacement, endVelocity, endForce, unloadingStiffness } = response;
  if (peakDisplacement === Infinity) return COLLAPSED;
  if (hasPDeltaOrTangentDamping(oscillator) || !hasStandardLoops(oscillator.model))
    return simulatedBound(oscillator, response);
  const stiffness = stiffnessOf(oscillator.period);
  const spring = createSpring(oscillator, stiffness, yieldForce);
  const initial = spring.tangent;
  const peakForce = spring.move(peakDisplacement);
  // To pass its peak, a spring needs the force at the peak. No unloading is softer than the unloading from there.
  const peakMayRise =
    square(endVelocity) * spring.unloadingStiffness + square(endForce) > ENERGY_MARGIN * square(peakForce);

  const energy = (square(endVelocity) + square(endForce) / unloadingStiffness) / 2;
  const amplitude = Math.sqrt((2 * energy) / unloadingStiffness);
  const rest = endDisplacement - endForce / unloadingStiffness;
  if (peakForce >= initial * peakDisplacement * (1 - 1e-12)) return { peakMayRise, rest: 0, restError: 0, energy };
  if (oscillator.model !== "bilinear") {
    // Reloading may be as soft as the secant, and the next unloading then ends at another displacement.
    const secant = peakForce / peakDisplacement;
    const shift = Math.sqrt((2 * energy) / secant) * (1 - secant / unloadingStiffness);
    return { peakMayRise, rest, restError: Math.max(amplitude, shift), energy };
  }
  const r = oscillator.postYieldRatio;
  const elasticRange = (ENERGY_MARGIN * yieldForce) / stiffness - Math.abs(r * rest) / (1 - r);
  return { peakMayRise, rest, restError: amplitude <= elasticRange ? 0 : amplitude, energy };
}
