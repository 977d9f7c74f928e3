// One history, in the units of elastic-history.ts. exact-solver.ts reads and writes the first fields by position.

import { Checkpoint, ElasticHistory } from "./elastic-history";

@unmanaged
export class Lane {
  // Given by the caller.
  elasticAddress: f64;
  stopStep: f64;
  yieldDisplacement: f64;
  postYieldRatio: f64;
  unloadingExponent: f64;
  collapseDisplacement: f64;
  /** Where the two stacks of inner points start, or 0 without inner loops. */
  stackAddress: f64;

  // Read by the caller. The peak is infinite after a collapse, and NaN if a stack overflowed.
  peak: f64;
  unloading: f64;

  // Copied to a slot for each block. In a peak-oriented lane they are positive towards the side of its force.
  /** The displacement. While a peak-oriented lane runs, the distance left to its next corner. */
  position: f64;
  increment: f64;
  force: f64;
  /** 1 or −1. */
  side: f64;
  /** Σ ag (Δu before + Δu after). */
  input: f64;
  /** Σ (Δu before + Δu after)². */
  squares: f64;
  /** Σ u over the residual window. */
  windowSum: f64;
  retention: f64;
  /** Four coefficients, whose meaning each rule gives. */
  a: f64;
  b: f64;
  c: f64;
  d: f64;
  // The peak-oriented rule's state. The first four fields are copied to the slot too.
  /** A mask, set while the vector code can change sides by itself. */
  isReloading: i64;
  farPeak: f64;
  farForce: f64;
  farUnloading: f64;

  nearPeak: f64;
  nearForce: f64;
  /** The loading branch. */
  slope: f64;
  end: f64;
  endForce: f64;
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
  elastic(): ElasticHistory {
    return changetype<ElasticHistory>(<usize>this.elasticAddress);
  }

  startFrom(checkpoint: Checkpoint): void {
    const elastic = this.elastic();
    this.position = checkpoint.displacement;
    this.increment = checkpoint.increment;
    this.side = 1;
    this.input = checkpoint.input;
    this.squares = checkpoint.squares;
    this.windowSum = checkpoint.windowSum;
    this.retention = elastic.retention;
    this.unloading = elastic.stiffness;
    this.peak = min(elastic.peak, this.yieldDisplacement);
  }
}
