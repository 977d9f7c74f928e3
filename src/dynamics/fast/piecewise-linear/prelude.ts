// An oscillator's history while it is linear, which is the same at every strength.

import { createSpring, initialStiffnessRatio } from "../../hysteresis/rules.ts";
import { type Oscillator, stiffnessOf, type Timeline } from "../../sdof/oscillator.ts";
import { BLOCK, groundOf } from "./blocks.ts";
import { Lane, type Saved } from "./lane.ts";

export class Prelude {
  readonly #timeline: Timeline;
  readonly #lane: Lane;
  /** At the end of each block so far. */
  readonly #saved: Saved[] = [];

  constructor(oscillator: Oscillator, timeline: Timeline) {
    const slope = stiffnessOf(oscillator.period) * initialStiffnessRatio(oscillator);
    this.#timeline = timeline;
    this.#lane = new Lane(
      { oscillator, yieldForce: Infinity },
      timeline,
      createSpring({ model: "elastic", postYieldRatio: 0 }, slope, 1),
    );
  }

  /** Takes a lane that is at rest to the start of the block in which it is first not linear, and returns that step. */
  skip(lane: Lane): number {
    const [saved, reach] = [this.#saved, lane.linearReach];
    while (this.#lane.peak < reach && (saved.length + 1) * BLOCK <= this.#timeline.windowStart) {
      this.#lane.advance(groundOf(this.#timeline, saved.length * BLOCK), BLOCK, true);
      saved.push(this.#lane.save());
    }
    let blocks = saved.length;
    while (blocks > 0 && !(saved[blocks - 1].peak < reach)) blocks--;
    if (blocks > 0) lane.resume(saved[blocks - 1]);
    return blocks * BLOCK;
  }
}
