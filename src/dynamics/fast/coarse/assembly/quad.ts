// Four histories of one oscillator. Each counts displacement and force in its own yield values, so they differ only in
// how hard the ground shakes them. fast-screen.ts reads and writes the leading fields by position.

import { Setting } from "./setting";

/**
 * A rule extends it with three methods. `start` sets its own fields. `move` writes the force for a step, and says
 * whether any of the four has passed a corner. If so `passCorners` is called, and mends that force.
 */
@unmanaged
export class Quad {
  /** Given: one over each yield force. */
  scale: v128;
  /** Read: each ductility, which is infinite after a collapse. */
  peak: v128;
  /** Read: the number of blocks after which each never came near its peak again. */
  busyFor: v128;
  /** Given: the block at which they end, unless one is near its peak then. */
  lastBlock: i32;
  /** Given. */
  setting: Setting;
  firstBlock: i32;

  position: v128;
  increment: v128;
  force: v128;
  /** The largest |position| of this block. */
  high: v128;
  /** A step ago. It is kept only where it is needed. */
  lastForce: v128;
}
