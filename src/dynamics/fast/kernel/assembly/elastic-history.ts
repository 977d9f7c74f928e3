// The elastic history of one period and damping. Lanes start from its checkpoints.
// Time is in steps and displacement in units of the gain, so that Δu ← retention Δu − ag − force.

import { blockCount } from "./ground";

/** The elastic state at a block's start. */
@unmanaged
export class Checkpoint {
  displacement: f64;
  increment: f64;
  input: f64;
  squares: f64;
  windowSum: f64;
  /** The largest |u| up to this block's end. */
  peakSoFar: f64;
}

/** The caller fills the first three fields. The checkpoints follow the last. */
@unmanaged
export class ElasticHistory {
  retention: f64;
  stiffness: f64;
  firstIncrement: f64;
  peak: f64;

  @inline
  at(block: i32): Checkpoint {
    return changetype<Checkpoint>(
      changetype<usize>(this) + offsetof<ElasticHistory>() + <usize>block * offsetof<Checkpoint>(),
    );
  }

  /** The first block in which |u| passes `displacement`, or else the last. */
  firstBlockPast(displacement: f64): i32 {
    let low = 0;
    let high = blockCount - 1;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.at(middle).peakSoFar > displacement) high = middle;
      else low = middle + 1;
    }
    return low;
  }
}

/** A decaying tail is set to rest long before it reaches the slow, denormal numbers. */
export const NEGLIGIBLE: f64 = 1e-100;
