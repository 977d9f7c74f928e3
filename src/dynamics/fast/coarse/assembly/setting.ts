// What the histories of one oscillator share, with time counted in steps.

/** The linear history at a block's start, for a yield force of 1. */
@unmanaged
export class Checkpoint {
  position: f32;
  increment: f32;
  /** Up to here. */
  peak: f32;
  /** About the most force that the record can still give, from here on. */
  forceAhead: f32;
  /** In this block, the mean square amplitude of each of four bands. */
  bands: v128;
}

/** Each number is held four times. fast-screen.ts writes those down to the rule's own, and the checkpoints follow. */
@unmanaged
export class Setting {
  stiffness: v128;
  /** Half the dashpot's coefficient. */
  drag: v128;
  stability: v128;
  collapseDuctility: v128;
  /** The slope at the origin, and how far the spring keeps to it. */
  firstSlope: v128;
  linearReach: v128;
  postYieldRatio: v128;
  /** The shaking to come counts this many times. */
  caution: v128;
  own0: v128;
  own1: v128;
  own2: v128;
  own3: v128;
  own4: v128;
  own5: v128;

  /** A little over 1, which makes up for the way that long steps shorten a period. */
  mass: v128;
  retention: v128;
  gain: v128;

  @inline
  own<Own>(): Own {
    return changetype<Own>(changetype<usize>(this) + offsetof<Setting>("own0"));
  }

  @inline
  at(block: i32): Checkpoint {
    return changetype<Checkpoint>(
      changetype<usize>(this) + offsetof<Setting>() + <usize>block * offsetof<Checkpoint>(),
    );
  }
}
