// Tests whether an exact history stays below a ductility. It is faster than a whole history, since it computes no
// integrals, and stops as soon as the energy bound gives the answer.

import { square } from "../../common/numbers.ts";
import { ElasticPrefix } from "../fast/piecewise-linear/elastic-prefix.ts";
import { BLOCK, groundBlock } from "../fast/piecewise-linear/ground-blocks.ts";
import { PiecewiseHistory } from "../fast/piecewise-linear/piecewise-history.ts";
import { needsPlainSolver } from "../fast/piecewise-linear/piecewise-solver.ts";
import { isSettled, needsMoreTime, withMoreTime } from "../sdof/free-vibration.ts";
import { collapseDuctilityOf, ductilityOf, type Oscillator, type Timeline } from "../sdof/oscillator.ts";
import { hasEnergyBound, isTooLittle, maxEnergyInput, storedEnergyOf, workToReach } from "./energy-bound.ts";

export class PeakCheck {
  readonly #oscillator: Oscillator;
  readonly #timeline: Timeline;
  readonly #isAuto: boolean;
  readonly #prefix: ElasticPrefix;
  readonly #hasBound: boolean;

  /** With `isAuto`, the free vibration continues until the history has settled. */
  constructor(oscillator: Oscillator, timeline: Timeline, isAuto: boolean) {
    this.#oscillator = oscillator;
    this.#timeline = timeline;
    this.#isAuto = isAuto;
    this.#prefix = new ElasticPrefix(oscillator, timeline);
    this.#hasBound = hasEnergyBound(oscillator);
  }

  #cannotReach(
    { trial, spring, displacement, increment, peak }: PiecewiseHistory,
    index: number,
    ductility: number,
  ): boolean {
    const { motion, step, substeps } = this.#timeline;
    const work = workToReach(trial, displacement, peak, Math.min(ductility, collapseDuctilityOf(trial.oscillator)));
    const energy =
      square(increment / step) / 2 + maxEnergyInput(trial.oscillator, motion, Math.floor(index / substeps));
    return isTooLittle(energy, work) && isTooLittle(energy + storedEnergyOf(spring, spring.move(displacement)), work);
  }

  /** False if the history reaches the ductility, or needs the plain solver. */
  staysBelow(yieldForce: number, ductility: number): boolean {
    const trial = { oscillator: this.#oscillator, yieldForce };
    if (needsPlainSolver(trial)) return false;
    const { motion, step, substeps } = this.#timeline;
    const history = new PiecewiseHistory(trial, this.#timeline);
    let index = this.#prefix.skip(history);
    for (let timeline = this.#timeline; ; timeline = withMoreTime(timeline)) {
      while (index < timeline.steps) {
        const count = Math.min(BLOCK - (index % BLOCK), timeline.steps - index);
        if (index >= motion.acceleration.length * substeps && history.skipIfAtRest(count, step)) return true;
        history.advance(groundBlock(this.#timeline, index), count, false);
        index += count;
        if (ductilityOf(trial, history.peak) >= ductility) return false;
        if (this.#hasBound && this.#cannotReach(history, index, ductility)) return true;
      }
      if (!this.#isAuto || !needsMoreTime({ trial, response: history.response(timeline) }, timeline, isSettled))
        return true;
    }
  }
}
