// A group of four histories of one oscillator. Displacement and force are in units of each lane's yield values, so the
// lanes differ only in the scale of the ground motion. coarse-solver.ts uses the first fields by position.

import { Oscillator } from "./oscillator";

/**
 * A rule adds three methods. `start` sets its own fields. `move` writes the force for a step, and returns whether any
 * lane has passed a corner. If so, `passCorners` is called to correct the force.
 */
@unmanaged
export class Lanes {
  /** Input: one over each yield force. */
  scale: v128;
  /** Output: each ductility, which is infinite after a collapse. */
  peak: v128;
  /** Output: the number of blocks after which a lane never came near its peak again. */
  activeBlocks: v128;
  /** Input: the block at which to stop, unless a lane is near its peak then. */
  lastBlock: i32;
  /** Input. */
  oscillator: Oscillator;
  firstBlock: i32;

  position: v128;
  increment: v128;
  force: v128;
  /** The largest |position| of this block. */
  blockPeak: v128;
  /** The force of the previous step. Only tangent damping and the IMK rule update it. */
  lastForce: v128;
}
