// The data that all histories of one oscillator share. Time is in coarse steps.

/** The elastic history at a block's start, for a yield force of 1. */
@unmanaged
export class Checkpoint {
  position: f32;
  increment: f32;
  /** The peak so far. */
  peak: f32;
  /** An estimate of the largest force that the rest of the record can cause. */
  forceAhead: f32;
  /** The mean square amplitude in this block, in each of four frequency bands. */
  bands: v128;
}

/** Each number fills all four lanes. module.ts writes the fields up to `value5`. The checkpoints follow. */
@unmanaged
export class Oscillator {
  stiffness: v128;
  /** Half the dashpot's coefficient. */
  damping: v128;
  stability: v128;
  collapseDuctility: v128;
  initialSlope: v128;
  elasticLimit: v128;
  postYieldRatio: v128;
  /** Multiplies `forceAhead`. It is 1, or huge to prevent early termination. */
  forceAheadFactor: v128;
  value0: v128;
  value1: v128;
  value2: v128;
  value3: v128;
  value4: v128;
  value5: v128;

  /** 1 + (ω Δt)² / 12, which cancels the period error of central differences. */
  mass: v128;
  retention: v128;
  gain: v128;

  @inline
  values<RuleValues>(): RuleValues {
    return changetype<RuleValues>(changetype<usize>(this) + offsetof<Oscillator>("value0"));
  }

  @inline
  at(block: i32): Checkpoint {
    return changetype<Checkpoint>(
      changetype<usize>(this) + offsetof<Oscillator>() + <usize>block * offsetof<Checkpoint>(),
    );
  }
}
