// The fast solver for every oscillator that has no loop in the kernel.

import { batchesOf, mapByGroup } from "../../../common/collections.ts";
import { isSmooth } from "../../hysteresis/properties.ts";
import type { Oscillator, Response, Timeline, Trial } from "../../sdof/oscillator.ts";
import { peakDisplacement, respond } from "../../sdof/plain-solver.ts";
import { BLOCK, groundOf } from "./blocks.ts";
import { Lane } from "./lane.ts";
import { Prelude } from "./prelude.ts";

/** Lanes at once, which keeps them in the processor's cache. */
const MOST_LANES = 64;

/** One that changes at every step, and so runs on the plain solver. */
export const hasCurvedDashpot = ({ oscillator }: Trial): boolean =>
  oscillator.dampingModel === "tangent" && isSmooth(oscillator.model);

/** A search's trial that runs to the end anyway, along a bend, where the sums cost little. The last one is the root. */
const isWorthKeeping = (trial: Trial): boolean =>
  trial.until === Infinity && isSmooth(trial.oscillator.model) && !hasCurvedDashpot(trial);

const plainPeak = (trial: Trial, timeline: Timeline): number =>
  peakDisplacement(trial, { ...timeline, steps: Math.min(timeline.steps, trial.until ?? Infinity) });

/** One that is at its peak goes on. */
const mayEnd = ({ trial: { until = Infinity }, displacement, peak }: Lane, step: number): boolean =>
  step >= until && Math.abs(displacement) < peak;

export class BranchSolver {
  readonly #timeline: Timeline;
  readonly #preludes = new WeakMap<Oscillator, Prelude>();
  /** By strength. */
  readonly #kept = new WeakMap<Oscillator, Map<number, Response>>();

  constructor(timeline: Timeline) {
    this.#timeline = timeline;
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

  /** Without `withSums`, only their peaks are found. */
  #march(lanes: readonly Lane[], withSums: boolean): void {
    const { motion, step, steps, substeps, windowStart } = this.#timeline;
    const starts = lanes.map((lane) => this.#skipPrelude(lane));
    const open = [...lanes.keys()];
    for (let first = Math.min(...starts); first < steps && open.length > 0; ) {
      const count = Math.min(BLOCK, (first < windowStart ? windowStart : steps) - first);
      const ground = groundOf(this.#timeline, first);
      const isStill = first >= motion.acceleration.length * substeps;
      let left = 0;
      for (const i of open) {
        const [lane, isAwake] = [lanes[i], starts[i] <= first];
        if (first === windowStart) lane.startWindow();
        if (isAwake && !(isStill && lane.rests(count, step))) lane.advance(ground, count, withSums);
        const isOver = isAwake && (lane.peak === Infinity || (!withSums && mayEnd(lane, first + count)));
        if (!isOver) open[left++] = i;
      }
      if (left < open.length) open.length = left;
      first += count;
    }
  }

  #peaks(trials: readonly Trial[]): number[] {
    return this.#inBatches(trials, plainPeak, (lanes) => {
      this.#march(lanes, false);
      return lanes.map(({ peak }) => peak);
    });
  }

  #responses(trials: readonly Trial[]): Response[] {
    return this.#inBatches(trials, respond, (lanes) => {
      this.#march(lanes, true);
      return lanes.map((lane) => lane.response(this.#timeline));
    });
  }

  peaks(trials: readonly Trial[]): number[] {
    return mapByGroup(trials, isWorthKeeping, (group) => {
      if (!isWorthKeeping(group[0])) return this.#peaks(group);
      return this.#responses(group).map((response, i) => {
        const { oscillator, yieldForce } = group[i];
        this.#kept.set(oscillator, (this.#kept.get(oscillator) ?? new Map()).set(yieldForce, response));
        return response.peakDisplacement;
      });
    });
  }

  responses(trials: readonly Trial[]): Response[] {
    const keptOf = ({ oscillator, yieldForce }: Trial): Response | undefined =>
      this.#kept.get(oscillator)?.get(yieldForce);
    return mapByGroup(
      trials,
      (trial) => keptOf(trial) !== undefined,
      (group) => (keptOf(group[0]) ? group.map((trial) => keptOf(trial) as Response) : this.#responses(group)),
    );
  }
}
