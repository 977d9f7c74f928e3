// One history. kernel-solver.ts reads and writes the leading fields by position.

import { Checkpoint, Profile } from "./profile";

@unmanaged
export class Lane {
  // Given by the caller.
  profileAddress: f64;
  yieldDisplacement: f64;
  postYieldRatio: f64;
  unloadingExponent: f64;
  collapseDisplacement: f64;
  /** Where the two stacks of inner points start, or 0 without inner loops. */
  stackAddress: f64;

  // Read by the caller. The peak is infinite after a collapse, and NaN if a stack overflowed.
  peak: f64;
  unloading: f64;

  // Copied to a slot for each block. A peak-oriented lane counts these towards the side that its force is on.
  displacement: f64;
  change: f64;
  force: f64;
  /** The gain, signed for that side. */
  gain: f64;
  /** Σ gain ag (Δu before + Δu after). */
  input: f64;
  /** Σ (Δu before + Δu after)². */
  speed: f64;
  /** Σ gain u. */
  windowSum: f64;
  retention: f64;
  /** Four coefficients, whose meaning each rule gives. */
  a: f64;
  b: f64;
  c: f64;
  d: f64;

  // The peak-oriented rule's memory.
  nearPeak: f64;
  nearForce: f64;
  farPeak: f64;
  farForce: f64;
  farUnloading: f64;
  slope: f64;
  intercept: f64;
  end: f64;
  reversal: f64;
  reversalForce: f64;
  nearStack: usize;
  farStack: usize;
  nearDepth: i32;
  farDepth: i32;
  state: i32;
  onBackbone: i32;

  firstBlock: i32;
  finished: i32;

  @inline
  profile(): Profile {
    return changetype<Profile>(<usize>this.profileAddress);
  }

  /** Takes over the elastic state. */
  startFrom(checkpoint: Checkpoint): void {
    const profile = this.profile();
    this.displacement = checkpoint.displacement;
    this.change = checkpoint.change;
    this.input = checkpoint.input;
    this.speed = checkpoint.speed;
    this.windowSum = checkpoint.windowSum;
    this.gain = profile.gain;
    this.retention = profile.retention;
    this.unloading = profile.stiffness;
    this.peak = min(profile.peak, this.yieldDisplacement);
  }
}
