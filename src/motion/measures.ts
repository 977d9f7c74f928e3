import { GRAVITY, largestMagnitude, square } from "../common/numbers.ts";
import type { Motion } from "../dynamics/oscillator.ts";

export interface Measures {
  /** m/s². */
  readonly pga: number;
  /** m/s, by the trapezoidal rule with no correction. */
  readonly pgv: number;
  /** m/s. */
  readonly arias: number;
  /** From 5% to 95% of ∫ag² dt, in seconds (Trifunac and Brady). */
  readonly duration: number;
  /** The largest share of ∫ag² dt in any 0.01 s (Hoshikuma, Nagaya and Unjoh, equation 5). */
  readonly peakPower: number;
}

const POWER_INTERVAL = 0.01;

/** ∫ag² dt up to each sample. */
function energyOf({ dt, acceleration }: Motion): Float64Array {
  const energy = new Float64Array(acceleration.length);
  for (let i = 1; i < energy.length; i++)
    energy[i] = energy[i - 1] + ((square(acceleration[i - 1]) + square(acceleration[i])) * dt) / 2;
  return energy;
}

function peakVelocity({ dt, acceleration }: Motion): number {
  let velocity = 0;
  let peak = 0;
  for (let i = 1; i < acceleration.length; i++) {
    velocity += ((acceleration[i - 1] + acceleration[i]) * dt) / 2;
    peak = Math.max(peak, Math.abs(velocity));
  }
  return peak;
}

/** The largest rise of the energy over this many samples, which need not be a whole number. */
function steepestRise(energy: Float64Array, samples: number): number {
  const last = energy.length - 1;
  const whole = Math.floor(samples);
  const part = samples - whole;
  let steepest = 0;
  for (let i = 0; i < last; i++) {
    const before = energy[Math.min(last, i + whole)];
    steepest = Math.max(steepest, before + part * (energy[Math.min(last, i + whole + 1)] - before) - energy[i]);
  }
  return steepest;
}

/** Where the energy reaches a level, in samples. */
function placeOf(energy: Float64Array, level: number): number {
  let i = 0;
  while (i < energy.length && !(energy[i] >= level)) i++;
  return i > 0 && i < energy.length ? i - (energy[i] - level) / (energy[i] - energy[i - 1]) : 0;
}

export function measure(motion: Motion): Measures {
  const { dt, acceleration } = motion;
  const energy = energyOf(motion);
  const total = energy[energy.length - 1];
  return {
    pga: largestMagnitude(acceleration),
    pgv: peakVelocity(motion),
    arias: (Math.PI / (2 * GRAVITY)) * total,
    duration: placeOf(energy, 0.95 * total) * dt - placeOf(energy, 0.05 * total) * dt,
    peakPower: steepestRise(energy, POWER_INTERVAL / dt) / total,
  };
}
