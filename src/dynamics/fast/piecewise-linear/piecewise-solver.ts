// The fast solver for every oscillator that has no loop in the kernel.

import { batchesOf, mapPartitioned } from "../../../common/collections.ts";
import { isSmooth } from "../../hysteresis/properties.ts";
import type { Oscillator, Response, Timeline, Trial } from "../../sdof/oscillator.ts";
import { peakDisplacement, respond } from "../../sdof/plain-solver.ts";
import { ElasticPrefix } from "./elastic-prefix.ts";
import { BLOCK, groundBlock } from "./ground-blocks.ts";
import { PiecewiseHistory } from "./piecewise-history.ts";

/** This many histories at once fit in the processor's cache. */
const BATCH_SIZE = 64;

/** A smooth spring with tangent damping changes its dashpot at every step. */
export const needsPlainSolver = ({ oscillator }: Trial): boolean =>
  oscillator.dampingModel === "tangent" && isSmooth(oscillator.model);

/**
 * A search's trial of a smooth spring that cannot stop early. Its whole response costs little more than its peak, and
 * is cached, since the last trial is the root.
 */
const isWorthCaching = (trial: Trial): boolean =>
  trial.stopStep === Infinity && isSmooth(trial.oscillator.model) && !needsPlainSolver(trial);

const plainPeak = (trial: Trial, timeline: Timeline): number =>
  peakDisplacement(trial, { ...timeline, steps: Math.min(timeline.steps, trial.stopStep ?? Infinity) });

/** A history that is setting a new peak continues. */
const mayStop = ({ trial: { stopStep = Infinity }, displacement, peak }: PiecewiseHistory, step: number): boolean =>
  step >= stopStep && Math.abs(displacement) < peak;

export class PiecewiseSolver {
  readonly #timeline: Timeline;
  readonly #prefixes = new WeakMap<Oscillator, ElasticPrefix>();
  /** Whole responses, by oscillator and strength. */
  readonly #cache = new WeakMap<Oscillator, Map<number, Response>>();

  constructor(timeline: Timeline) {
    this.#timeline = timeline;
  }

  #inBatches<T>(
    trials: readonly Trial[],
    plain: (trial: Trial, timeline: Timeline) => T,
    run: (batch: Trial[]) => T[],
  ): T[] {
    const timeline = this.#timeline;
    return mapPartitioned(
      trials,
      needsPlainSolver,
      (group) => group.map((trial) => plain(trial, timeline)),
      (group) => [...batchesOf(group, BATCH_SIZE)].flatMap(run),
    );
  }

  #skipPrefix(history: PiecewiseHistory): number {
    const { oscillator } = history.trial;
    const prefix = this.#prefixes.get(oscillator) ?? new ElasticPrefix(oscillator, this.#timeline);
    this.#prefixes.set(oscillator, prefix);
    return prefix.skip(history);
  }

  /** Without `withIntegrals`, only the peaks are found. */
  #integrate(trials: readonly Trial[], withIntegrals: boolean): PiecewiseHistory[] {
    const { motion, step, steps, substeps, windowStart } = this.#timeline;
    const histories = trials.map((trial) => new PiecewiseHistory(trial, this.#timeline));
    const starts = histories.map((history) => this.#skipPrefix(history));
    const running = [...histories.keys()];
    for (let first = Math.min(...starts); first < steps && running.length > 0; ) {
      const count = Math.min(BLOCK, (first < windowStart ? windowStart : steps) - first);
      const ground = groundBlock(this.#timeline, first);
      const isAfterRecord = first >= motion.acceleration.length * substeps;
      let left = 0;
      for (const i of running) {
        const [history, hasStarted] = [histories[i], starts[i] <= first];
        if (first === windowStart) history.startWindow();
        if (hasStarted && !(isAfterRecord && history.skipIfAtRest(count, step)))
          history.advance(ground, count, withIntegrals);
        const isOver = hasStarted && (history.peak === Infinity || (!withIntegrals && mayStop(history, first + count)));
        if (!isOver) running[left++] = i;
      }
      if (left < running.length) running.length = left;
      first += count;
    }
    return histories;
  }

  #responses(trials: readonly Trial[]): Response[] {
    return this.#inBatches(trials, respond, (batch) =>
      this.#integrate(batch, true).map((each) => each.response(this.#timeline)),
    );
  }

  peaks(trials: readonly Trial[]): number[] {
    const solveAndCache = (group: Trial[]): number[] =>
      this.#responses(group).map((response, i) => {
        const { oscillator, yieldForce } = group[i];
        this.#cache.set(oscillator, (this.#cache.get(oscillator) ?? new Map()).set(yieldForce, response));
        return response.peakDisplacement;
      });
    return mapPartitioned(trials, isWorthCaching, solveAndCache, (group) =>
      this.#inBatches(group, plainPeak, (batch) => this.#integrate(batch, false).map(({ peak }) => peak)),
    );
  }

  responses(trials: readonly Trial[]): Response[] {
    const cached = trials.map(({ oscillator, yieldForce }) => this.#cache.get(oscillator)?.get(yieldForce));
    const solved = this.#responses(trials.filter((_, i) => !cached[i]));
    let next = 0;
    return cached.map((response) => response ?? solved[next++]);
  }
}
