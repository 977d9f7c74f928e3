// A timeline's ground motion, interpolated a block of steps at a time.

import type { Timeline } from "../oscillator.ts";

export const BLOCK = 512;
const ground = new Float64Array(BLOCK);

/** The same values as `groundAt` gives. They last until the next call. */
export function groundOf({ motion: { acceleration }, substeps }: Timeline, first: number, count: number): Float64Array {
  let sample = Math.floor(first / substeps);
  for (let i = 0, substep = first - sample * substeps; i < count; sample++, substep = 0) {
    const from = sample < acceleration.length ? acceleration[sample] : 0;
    const rise = ((sample + 1 < acceleration.length ? acceleration[sample + 1] : 0) - from) / substeps;
    for (; substep < substeps && i < count; substep++) ground[i++] = from + rise * substep;
  }
  return ground;
}
