// The timeline, cut into blocks. Every lane advances one block at a time, on the same interpolated ground motion.

export const BLOCK: i32 = 256;
/** A search passes over the record many times, so this many interpolated blocks are cached. */
const CACHE_SIZE: i32 = 2048;
const CACHED_STEPS: usize = memory.data(CACHE_SIZE * BLOCK * 8, 64);
const CACHED_BLOCKS: usize = memory.data(CACHE_SIZE * 4, 4);

/** The first block is this much shorter, so that the residual window starts on a block's edge. */
let shortfall: i32 = 0;

export let samples: usize = 0;
export let substeps: i32 = 1;
export let steps: i32 = 0;
export let blockCount: i32 = 0;
export let windowBlock: i32 = 0;

/** `record` must be padded with zeros to one sample past the last step. Returns the number of blocks. */
export function setTimeline(record: usize, substepCount: i32, stepCount: i32, windowStart: i32): i32 {
  samples = record;
  substeps = substepCount;
  steps = stepCount;
  shortfall = (BLOCK - (windowStart % BLOCK)) % BLOCK;
  windowBlock = (windowStart + shortfall) / BLOCK;
  blockCount = (steps + shortfall + BLOCK - 1) / BLOCK;
  memory.fill(CACHED_BLOCKS, 0xff, min(CACHE_SIZE, blockCount) * 4);
  return blockCount;
}

export function firstStep(block: i32): i32 {
  return min(steps, max(0, block * BLOCK - shortfall));
}

export function blockBytes(block: i32): usize {
  return <usize>(firstStep(block + 1) - firstStep(block)) * 8;
}

/** The address of a block's accelerations, one for each step. */
export function groundBlock(block: i32): usize {
  const first = firstStep(block);
  if (substeps === 1) return samples + <usize>first * 8;
  const entry = <usize>(block % CACHE_SIZE);
  const start = CACHED_STEPS + entry * BLOCK * 8;
  if (load<i32>(CACHED_BLOCKS + entry * 4) === block) return start;
  store<i32>(CACHED_BLOCKS + entry * 4, block);

  const end = start + blockBytes(block);
  let sample = samples + <usize>(first / substeps) * 8;
  let substep = first % substeps;
  for (let at = start; at < end; sample += 8) {
    const from = load<f64>(sample);
    const rise = (load<f64>(sample, 8) - from) / <f64>substeps;
    for (; substep < substeps && at < end; substep++) {
      store<f64>(at, from + rise * <f64>substep);
      at += 8;
    }
    substep = 0;
  }
  return start;
}
