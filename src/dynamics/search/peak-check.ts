// Tells whether an exact history stays below a ductility. It takes the steps of a whole history, but adds up no
// energies, and ends as soon as the energy bound settles the matter.

import { square } from "../../common/numbers.ts";
import { BLOCK, groundOf } from "../fast/piecewise-linear/blocks.ts";
import { hasCurvedDashpot } from "../fast/piecewise-linear/branch-solver.ts";
import { Lane } from "../fast/piecewise-linear/lane.ts";
import { Prelude } from "../fast/piecewise-linear/prelude.ts";
import { isSettled, longer, needsLonger } from "../sdof/free-vibration.ts";
import { collapseOf, ductilityOf, type Oscillator, type Timeline } from "../sdof/oscillator.ts";
import { energyToCome, hasEnergyBound, isTooLittle, storedEnergyOf, workToReach } from "./energy-bound.ts";

export class PeakCheck {
  readonly #oscillator: Oscillator;
  readonly #timeline: Timeline;
  readonly #isAuto: boolean;
  readonly #prelude: Prelude;
  readonly #hasBound: boolean;

  /** With `isAuto`, the free vibration goes on past the timeline until the history has settled. */
  constructor(oscillator: Oscillator, timeline: Timeline, isAuto: boolean) {
    this.#oscillator = oscillator;
    this.#timeline = timeline;
    this.#isAuto = isAuto;
    this.#prelude = new Prelude(oscillator, timeline);
    this.#hasBound = hasEnergyBound(oscillator);
  }

  #cannotReach({ trial, spring, displacement, change, peak }: Lane, index: number, ductility: number): boolean {
    const { motion, step, substeps } = this.#timeline;
    const work = workToReach(trial, displacement, peak, Math.min(ductility, collapseOf(trial.oscillator)));
    const energy = square(change / step) / 2 + energyToCome(trial.oscillator, motion, Math.floor(index / substeps));
    return isTooLittle(energy, work) && isTooLittle(energy + storedEnergyOf(spring, spring.move(displacement)), work);
  }

  /** False if it reaches the ductility, or if only the plain solver can tell. */
  staysBelow(yieldForce: number, ductility: number): boolean {
    const trial = { oscillator: this.#oscillator, yieldForce };
    if (hasCurvedDashpot(trial)) return false;
    const { motion, step, substeps } = this.#timeline;
    const lane = new Lane(trial, this.#timeline);
    let index = this.#prelude.skip(lane);
    for (let timeline = this.#timeline; ; timeline = longer(timeline)) {
      while (index < timeline.steps) {
        const count = Math.min(BLOCK - (index % BLOCK), timeline.steps - index);
        if (index >= motion.acceleration.length * substeps && lane.rests(count, step)) return true;
        lane.advance(groundOf(this.#timeline, index), count, false);
        index += count;
        if (ductilityOf(trial, lane.peak) >= ductility) return false;
        if (this.#hasBound && this.#cannotReach(lane, index, ductility)) return true;
      }
      if (!this.#isAuto || !needsLonger({ trial, response: lane.response(timeline) }, timeline, isSettled)) return true;
    }
  }
}
