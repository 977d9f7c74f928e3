// The timeline, cut into blocks. Every lane advances one block at a time, on the same interpolated ground motion.

export const BLOCK: i32 = 256;
/** The present block's accelerations. */
export const GROUND: usize = memory.data(BLOCK * 8, 16);

let samples: usize = 0;
let substeps: i32 = 1;
let steps: i32 = 0;
/** The first block is this much shorter, so that the residual window starts on a block's edge. */
let shortfall: i32 = 0;

export let blockCount: i32 = 0;
export let windowBlock: i32 = 0;

/** `record` must run on, with zeros, to one sample past the last step. Returns the number of blocks. */
export function setTimeline(record: usize, substepCount: i32, stepCount: i32, windowStart: i32): i32 {
  samples = record;
  substeps = substepCount;
  steps = stepCount;
  shortfall = (BLOCK - (windowStart % BLOCK)) % BLOCK;
  windowBlock = (windowStart + shortfall) / BLOCK;
  blockCount = (steps + shortfall + BLOCK - 1) / BLOCK;
  return blockCount;
}

/** Fills GROUND, and returns the address after its last value. */
export function loadBlock(block: i32): usize {
  const first = max(0, block * BLOCK - shortfall);
  const end = GROUND + <usize>(min(steps, (block + 1) * BLOCK - shortfall) - first) * 8;
  let sample = samples + <usize>(first / substeps) * 8;
  if (substeps === 1) {
    memory.copy(GROUND, sample, end - GROUND);
    return end;
  }
  let substep = first % substeps;
  for (let at = GROUND; at < end; sample += 8) {
    const from = load<f64>(sample);
    const rise = (load<f64>(sample, 8) - from) / <f64>substeps;
    for (; substep < substeps && at < end; substep++) {
      store<f64>(at, from + rise * <f64>substep);
      at += 8;
    }
    substep = 0;
  }
  return end;
}
