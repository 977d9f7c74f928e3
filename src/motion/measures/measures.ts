import { GRAVITY } from "../../common/numbers.ts";
import type { Motion } from "../../dynamics/sdof/oscillator.ts";
import { samplesOf } from "../samples.ts";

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
  const { pass } = samplesOf(acceleration);
  const [pga, pgv] = [pass("peak"), pass("peakIntegral", dt)];
  const total = pass("accumulateSquares", dt);
  return {
    pga,
    pgv,
    arias: (Math.PI / (2 * GRAVITY)) * total,
    duration: pass("crossingIndex", 0.95 * total) * dt - pass("crossingIndex", 0.05 * total) * dt,
    peakPower: pass("steepestRise", POWER_INTERVAL / dt) / total,
  };
}
