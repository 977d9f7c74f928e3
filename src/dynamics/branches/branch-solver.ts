// The fast solver for every oscillator that has no loop in the kernel.

import { batchesOf, mapByGroup } from "../../common/collections.ts";
import { rules } from "../hysteresis/rules.ts";
import type { Oscillator, Response, Timeline, Trial } from "../oscillator.ts";
import { peakDisplacement, respond } from "../plain-solver.ts";
import { BLOCK, groundOf } from "./blocks.ts";
import { Lane } from "./lane.ts";
import { Outlook } from "./outlook.ts";
import { Prelude } from "./prelude.ts";
import { canBeWatched, Watch } from "./watch.ts";

/** Lanes at once, which keeps them in the processor's cache. */
const MOST_LANES = 64;

/** One that changes at every step, and so runs on the plain solver. */
const hasCurvedDashpot = ({ oscillator }: Trial): boolean =>
  oscillator.dampingModel === "tangent" && rules[oscillator.model].isSmooth === true;

export class BranchSolver {
  readonly #timeline: Timeline;
  readonly #outlook: Outlook;
  readonly #preludes = new WeakMap<Oscillator, Prelude>();

  constructor(timeline: Timeline) {
    this.#timeline = timeline;
    this.#outlook = new Outlook(timeline.motion);
  }

  #inBatches<T>(
    trials: readonly Trial[],
    plain: (trial: Trial, timeline: Timeline) => T,
    run: (lanes: Lane[]) => T[],
  ): T[] {
    const timeline = this.#timeline;
    return mapByGroup(trials, hasCurvedDashpot, (group) =>
      hasCurvedDashpot(group[0])
        ? group.map((trial) => plain(trial, timeline))
        : [...batchesOf(group, MOST_LANES)].flatMap((batch) => run(batch.map((trial) => new Lane(trial, timeline)))),
    );
  }

  #skipPrelude(lane: Lane): number {
    const { oscillator } = lane.trial;
    const prelude = this.#preludes.get(oscillator) ?? new Prelude(oscillator, this.#timeline);
    this.#preludes.set(oscillator, prelude);
    return prelude.skip(lane);
  }

  /** `isOver` is asked of each lane after each of its blocks, and is told the sample that has been reached. */
  #march(lanes: readonly Lane[], withSums: boolean, isOver: (index: number, sample: number) => boolean): void {
    const { steps, substeps, windowStart } = this.#timeline;
    const starts = lanes.map((lane) => this.#skipPrelude(lane));
    const open = [...lanes.keys()];
    for (let first = Math.min(...starts); first < steps && open.length > 0; ) {
      const count = Math.min(BLOCK, (first < windowStart ? windowStart : steps) - first);
      const ground = groundOf(this.#timeline, first);
      const sample = Math.floor((first + count) / substeps);
      let left = 0;
      for (const i of open) {
        const isAwake = starts[i] <= first;
        if (first === windowStart) lanes[i].startWindow();
        if (isAwake) lanes[i].advance(ground, count, withSums);
        if (!isAwake || (lanes[i].peak < Infinity && !isOver(i, sample))) open[left++] = i;
      }
      if (left < open.length) open.length = left;
      first += count;
    }
  }

  /** If `hasty`, a history ends once its peak is not likely to be passed. */
  peaks(trials: readonly Trial[], hasty: boolean): number[] {
    const timeline = this.#timeline;
    return this.#inBatches(trials, peakDisplacement, (lanes) => {
      const watches = lanes.map((lane) => (hasty && canBeWatched(lane.trial.oscillator) ? new Watch(lane) : undefined));
      this.#march(lanes, false, (i, sample) => watches[i]?.isOver(this.#outlook, sample, timeline.step) === true);
      return lanes.map(({ peak }) => peak);
    });
  }

  responses(trials: readonly Trial[]): Response[] {
    return this.#inBatches(trials, respond, (lanes) => {
      this.#march(lanes, true, () => false);
      return lanes.map((lane) => lane.response(this.#timeline));
    });
  }
}
