// One oscillator's ductility against its strength, from the coarse solver. It guides the search and is never a result.
//
// A `position` is an index on a grid of strengths. It is 0 at the strongest, and may be fractional.
// The major points are solved first. The points in the interval between two of them are solved only when needed.

import { exp, log } from "../../common/elementary.ts";
import { clamp } from "../../common/numbers.ts";
import type { CoarseRequest, CoarseSolver } from "../fast/coarse/coarse-solver.ts";
import { softensBeforeYield } from "../hysteresis/properties.ts";
import type { Oscillator, Trial } from "../sdof/oscillator.ts";
import { GRID, type Resolution, resolutionFor } from "./tuning.ts";

/** For each size of interval, the strength at each position over the first strength. */
const sharesBySteps = new Map<number, number[]>();

export class CoarseCurve {
  readonly oscillator: Oscillator;
  readonly resolution: Resolution;
  /** Whether position 0 is first yield, where the ductility is 1. */
  readonly startsAtYield: boolean;
  /** The position at which a search gives up. */
  readonly end: number;
  readonly #solver: CoarseSolver;
  readonly #steps: number;
  readonly #shares: number[];
  #firstStrength = 0;
  /** The coarse solver's results at the major points. */
  #majors: number[] = [];
  #activeUntil: number[] = [];
  /** By position, and NaN where not yet solved. */
  readonly #ductilities: number[] = [];
  /** By interval, the time step at which exact trials may stop. */
  readonly #stopSteps: number[] = [];

  constructor(solver: CoarseSolver, oscillator: Oscillator, firstYield: number) {
    this.oscillator = oscillator;
    this.resolution = resolutionFor(oscillator);
    this.startsAtYield = !softensBeforeYield(oscillator.model);
    this.#solver = solver;
    this.#steps = this.resolution.intervalSteps;
    this.end = GRID.maxMajorPoints * this.#steps;
    this.#shares = sharesBySteps.get(this.#steps) ?? [1];
    sharesBySteps.set(this.#steps, this.#shares);
    this.#firstStrength = this.startsAtYield ? firstYield : GRID.start.factor * firstYield;
  }

  #shareAt(position: number): number {
    const shares = this.#shares;
    while (shares.length <= position) shares.push(exp((-GRID.majorStep * shares.length) / this.#steps));
    return shares[position];
  }

  strengthAt(position: number): number {
    const whole = Math.floor(position);
    const share = this.#shareAt(whole);
    return this.#firstStrength * (share + (position - whole) * (this.#shareAt(whole + 1) - share));
  }

  /** The first major point after point 0 that reaches a ductility, or 0 if none does. */
  firstMajorReaching(ductility: number): number {
    const majors = this.#majors;
    for (let i = 1; i < majors.length && i < GRID.maxMajorPoints; i++) if (majors[i] >= ductility) return i;
    return 0;
  }

  /** The first interval in which the curve may reach a ductility. Some major point must reach it. */
  firstIntervalNear(ductility: number): number {
    return this.firstMajorReaching(this.resolution.startShare * ductility) - 1;
  }

  /** The solver appends its results to this curve's own arrays. */
  #majorsUpTo(count: number): CoarseRequest {
    const strengths: number[] = [];
    const stopSteps: number[] = [];
    for (let i = this.#majors.length; i < count || i % 4 > 0; i++) {
      strengths.push(this.#firstStrength * this.#shareAt(i * this.#steps));
      if (i % 4 === 0) stopSteps.push(Infinity);
    }
    return {
      oscillator: this.oscillator,
      strengths,
      stopSteps,
      ductilities: this.#majors,
      activeUntil: this.#activeUntil,
    };
  }

  /** The next major points to solve. There are none once they go one point past the ductility. */
  requestMajors(ductility: number): CoarseRequest | undefined {
    const { start, request, majorStep, maxMajorPoints } = GRID;
    if (!this.startsAtYield && this.#majors[0] > start.ductility) {
      this.#firstStrength *= start.factor;
      [this.#majors, this.#activeUntil] = [[], []];
    }
    const [count, reaching] = [this.#majors.length, this.firstMajorReaching(ductility)];
    if (reaching > 0) return reaching + 1 < count ? undefined : this.#majorsUpTo(reaching + 2);
    if (count >= maxMajorPoints || !(this.#firstStrength > 0)) return undefined;
    const reached = this.#majors.at(-1) ?? (this.startsAtYield ? 1 : 1 / start.factor);
    const predicted = (request.share * log(ductility / reached)) / majorStep;
    return this.#majorsUpTo(count + clamp(predicted, request.min, request.max));
  }

  /** The points inside some intervals. Each may stop once the four nearest major points are past their peaks. */
  requestIntervals(intervals: readonly number[]): CoarseRequest {
    const [majors, active, steps] = [this.#majors, this.#activeUntil, this.#steps];
    const strengths: number[] = [];
    const stopSteps: number[] = [];
    for (const i of intervals) {
      // Near a collapse, even weak late shaking may decide the result.
      const isNearCollapse = Math.max(majors[i], majors[i + 1], majors[i + 2]) === Infinity;
      const stopStep = Math.max(active[Math.max(0, i - 1)], active[i], active[i + 1], active[i + 2]);
      for (let k = 1; k < steps; k++) strengths.push(this.#firstStrength * this.#shareAt(i * steps + k));
      for (let k = 1; k < steps; k += 4) stopSteps.push(isNearCollapse ? Infinity : stopStep);
    }
    return { oscillator: this.oscillator, strengths, stopSteps, ductilities: [], activeUntil: [] };
  }

  /** Stores the results of `requestIntervals`. */
  storeIntervals(intervals: readonly number[], solved: CoarseRequest): void {
    const [majors, active, steps, ductilities] = [this.#majors, this.#activeUntil, this.#steps, this.#ductilities];
    let next = 0;
    for (const i of intervals) {
      while (ductilities.length <= (i + 1) * steps) ductilities.push(Number.NaN);
      while (this.#stopSteps.length <= i) this.#stopSteps.push(Number.NaN);
      ductilities[i * steps] = majors[i];
      ductilities[(i + 1) * steps] = majors[i + 1];
      let stopStep = Math.max(active[i], active[i + 1]);
      let highest = Math.max(majors[i], majors[i + 1]);
      for (let k = 1; k < steps; k++, next++) {
        ductilities[i * steps + k] = solved.ductilities[next];
        highest = Math.max(highest, solved.ductilities[next]);
        stopStep = Math.max(stopStep, solved.activeUntil[next]);
      }
      this.#stopSteps[i] = highest === Infinity ? Infinity : stopStep;
    }
  }

  /** The interval that holds a position. It is solved now if it has not been. */
  #solvedIntervalAt(position: number): number {
    const interval = Math.max(0, Math.ceil(position / this.#steps) - 1);
    if (interval < this.#stopSteps.length && this.#stopSteps[interval] >= 0) return interval;
    this.#solver.solve([this.#majorsUpTo(interval + 3)]);
    const request = this.requestIntervals([interval]);
    this.#solver.solve([request]);
    this.storeIntervals([interval], request);
    return interval;
  }

  /** The ductility at a whole position. */
  at(position: number): number {
    if (!(position < this.#ductilities.length && this.#ductilities[position] >= 0)) this.#solvedIntervalAt(position);
    return this.#ductilities[position];
  }

  interpolate(position: number): number {
    const whole = Math.floor(position);
    const before = this.at(whole);
    if (whole === position || before === Infinity) return before;
    return before + (position - whole) * (this.at(whole + 1) - before);
  }

  trialAt(position: number): Trial {
    const interval = this.#solvedIntervalAt(position);
    return { oscillator: this.oscillator, yieldForce: this.strengthAt(position), stopStep: this.#stopSteps[interval] };
  }
}
