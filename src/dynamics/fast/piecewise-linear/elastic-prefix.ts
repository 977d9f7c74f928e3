// The history before first yield is the same at every strength, so it is solved once for each oscillator.

import { createSpring, initialStiffnessRatio } from "../../hysteresis/rules.ts";
import { type Oscillator, stiffnessOf, type Timeline } from "../../sdof/oscillator.ts";
import { BLOCK, groundBlock } from "./ground-blocks.ts";
import { type Checkpoint, PiecewiseHistory } from "./piecewise-history.ts";

export class ElasticPrefix {
  readonly #timeline: Timeline;
  readonly #history: PiecewiseHistory;
  /** The state at the end of each block. */
  readonly #checkpoints: Checkpoint[] = [];

  constructor(oscillator: Oscillator, timeline: Timeline) {
    const slope = stiffnessOf(oscillator.period) * initialStiffnessRatio(oscillator);
    this.#timeline = timeline;
    this.#history = new PiecewiseHistory(
      { oscillator, yieldForce: Infinity },
      timeline,
      createSpring({ model: "elastic", postYieldRatio: 0 }, slope, 1),
    );
  }

  /** Moves a new history to the start of the block in which it leaves the elastic range, and returns that step. */
  skip(history: PiecewiseHistory): number {
    const [checkpoints, limit] = [this.#checkpoints, history.elasticLimit];
    while (this.#history.peak < limit && (checkpoints.length + 1) * BLOCK <= this.#timeline.windowStart) {
      this.#history.advance(groundBlock(this.#timeline, checkpoints.length * BLOCK), BLOCK, true);
      checkpoints.push(this.#history.checkpoint());
    }
    let blocks = checkpoints.length;
    while (blocks > 0 && !(checkpoints[blocks - 1].peak < limit)) blocks--;
    if (blocks > 0) history.resume(checkpoints[blocks - 1]);
    return blocks * BLOCK;
  }
}
