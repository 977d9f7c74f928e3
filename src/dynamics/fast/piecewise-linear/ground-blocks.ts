// A timeline's ground motion, interpolated a block of steps at a time.

import type { Timeline } from "../../sdof/oscillator.ts";

export const BLOCK = 512;
/** A search passes over the record many times, so this many blocks of the latest timeline are cached. */
const CACHE_SIZE = 1024;

let cachedTimeline: Timeline | undefined;
const cache: Float64Array[] = [];
const firstSteps = new Float64Array(CACHE_SIZE);

function interpolate({ motion: { acceleration }, substeps }: Timeline, first: number, ground: Float64Array): void {
  let sample = Math.floor(first / substeps);
  for (let i = 0, substep = first - sample * substeps; i < BLOCK; sample++, substep = 0) {
    const from = sample < acceleration.length ? acceleration[sample] : 0;
    const rise = ((sample + 1 < acceleration.length ? acceleration[sample + 1] : 0) - from) / substeps;
    for (; substep < substeps && i < BLOCK; substep++) ground[i++] = from + rise * substep;
  }
}

/** The values of `groundAt` from the step `first`. They are valid until the next call. */
export function groundBlock(timeline: Timeline, first: number): Float64Array {
  if (cachedTimeline !== timeline) firstSteps.fill(-1);
  cachedTimeline = timeline;
  const slot = Math.ceil(first / BLOCK) % CACHE_SIZE;
  while (cache.length <= slot) cache.push(new Float64Array(BLOCK));
  if (firstSteps[slot] !== first) interpolate(timeline, first, cache[slot]);
  firstSteps[slot] = first;
  return cache[slot];
}
