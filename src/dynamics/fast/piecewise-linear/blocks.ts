// A timeline's ground motion, interpolated a block of steps at a time.

import type { Timeline } from "../../sdof/oscillator.ts";

export const BLOCK = 512;
/** A search passes over the record many times, so this many blocks of the last timeline are kept. */
const KEPT = 1024;

let resident: Timeline | undefined;
const kept: Float64Array[] = [];
/** The first step of each. */
const firsts = new Float64Array(KEPT);

function interpolate({ motion: { acceleration }, substeps }: Timeline, first: number, ground: Float64Array): void {
  let sample = Math.floor(first / substeps);
  for (let i = 0, substep = first - sample * substeps; i < BLOCK; sample++, substep = 0) {
    const from = sample < acceleration.length ? acceleration[sample] : 0;
    const rise = ((sample + 1 < acceleration.length ? acceleration[sample + 1] : 0) - from) / substeps;
    for (; substep < substeps && i < BLOCK; substep++) ground[i++] = from + rise * substep;
  }
}

/** The same values as `groundAt` gives, from a step on. They last until the next call. */
export function groundOf(timeline: Timeline, first: number): Float64Array {
  if (resident !== timeline) firsts.fill(-1);
  resident = timeline;
  const place = Math.ceil(first / BLOCK) % KEPT;
  while (kept.length <= place) kept.push(new Float64Array(BLOCK));
  if (firsts[place] !== first) interpolate(timeline, first, kept[place]);
  firsts[place] = first;
  return kept[place];
}
