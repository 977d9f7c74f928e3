// Removes a record's drift, to give a reference for comparison.

import { LIMITS } from "../../common/limits.ts";
import { largestMagnitude } from "../../common/numbers.ts";
import type { Motion } from "../../dynamics/sdof/oscillator.ts";
import { samplesOf } from "../samples.ts";
import { butterworth, type Filter, leadingSamples } from "./butterworth.ts";
import { type Processing, processMotion } from "./processing.ts";

export const highPassAt = (highPass: number): Filter => ({ highPass, order: 4, phase: "zero" });

/** A whole recording stays far below this share of its PGA for these first seconds: 4% at most in 63 of PEER's. */
const QUIET_START = { share: 0.2, seconds: 0.2 };

/** If so, the initial velocity is unknown, and `driftFree` is only an estimate. */
export function isLateTrigger({ dt, acceleration }: Motion): boolean {
  const samples = samplesOf(acceleration);
  samples.pass("detrend");
  const start = samples.values().subarray(0, Math.ceil(QUIET_START.seconds / dt));
  return largestMagnitude(start) > QUIET_START.share * samples.pass("peak");
}

/** The last sample, up to `end`, at which the velocity is zero or changes sign. */
function lastZeroCrossing(acceleration: Float64Array, end: number): number {
  let [velocity, crossing] = [0, 0];
  for (let i = 1; i <= end; i++) {
    const next = velocity + acceleration[i - 1] + acceleration[i];
    if (velocity * next <= 0) crossing = Math.abs(next) <= Math.abs(velocity) ? i : i - 1;
    velocity = next;
  }
  return crossing;
}

/**
 * Takes the linear trend, and the motion below `corner` Hz, out of the whole record as it was read. It is then trimmed,
 * filtered and scaled as asked. That order matters, since a trim or a filter turns an offset into something that is no
 * longer a trend.
 */
export function driftFree({ dt, acceleration }: Motion, processing: Processing, corner: number): Motion {
  const { trim, filter, scale, scaleToPga } = processing;
  const samples = samplesOf(acceleration);
  samples.pass("detrend");
  const ringing = leadingSamples(highPassAt(corner), dt);
  const fits = acceleration.length + 2 * (ringing + (filter ? leadingSamples(filter, dt) : 0)) <= LIMITS.samples;
  const lead = fits && (filter?.highPass ?? 0) < corner ? ringing : 0;
  const whole = lead > 0 ? butterworth(samples.values(), dt, highPassAt(corner)) : samples.values();
  // Integration starts from rest, so a cut while the ground moves puts every later velocity out by that much.
  const from = trim?.from ? lastZeroCrossing(whole, lead + Math.round(trim.from / dt)) : 0;
  const to = lead + Math.round((trim?.to ?? Infinity) / dt) + 1;
  const kept = { dt, acceleration: whole.subarray(from, to) };
  // A record that is nothing but a trend leaves no motion to filter or scale.
  return kept.acceleration.some((value) => value !== 0) ? processMotion(kept, { filter, scale, scaleToPga }) : kept;
}
