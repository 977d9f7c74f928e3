import { GRAVITY, largestMagnitude } from "../common/numbers.ts";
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

export function measure({ dt, acceleration }: Motion): Measures {
  const last = acceleration.length - 1;
  const energy = new Float64Array(last + 1);
  let velocity = 0;
  let pgv = 0;
  for (let i = 1; i <= last; i++) {
    const from = acceleration[i - 1];
    const to = acceleration[i];
    energy[i] = energy[i - 1] + ((from * from + to * to) * dt) / 2;
    velocity += ((from + to) * dt) / 2;
    pgv = Math.max(pgv, Math.abs(velocity));
  }
  const total = energy[last];
  const timeOf = (share: number): number => {
    const i = energy.findIndex((value) => value >= share * total);
    return i > 0 ? (i - (energy[i] - share * total) / (energy[i] - energy[i - 1])) * dt : 0;
  };
  const whole = Math.floor(POWER_INTERVAL / dt);
  const part = POWER_INTERVAL / dt - whole;
  let strongest = 0;
  for (let i = 0; i < last; i++) {
    const before = energy[Math.min(last, i + whole)];
    strongest = Math.max(strongest, before + part * (energy[Math.min(last, i + whole + 1)] - before) - energy[i]);
  }
  return {
    pga: largestMagnitude(acceleration),
    pgv,
    arias: (Math.PI / (2 * GRAVITY)) * total,
    duration: timeOf(0.95) - timeOf(0.05),
    peakPower: strongest / total,
  };
}
