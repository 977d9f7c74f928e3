// One history by the plain solver's central differences, a block of steps at a time. The force is linear along a
// branch, so the spring is called only where a branch ends.

import { createSpring } from "../../hysteresis/rules.ts";
import type { Branch, CurvedPart, RuleSpring } from "../../hysteresis/spring.ts";
import {
  collapseDisplacement,
  groundAt,
  type Response,
  stiffnessOf,
  type Timeline,
  type Trial,
} from "../../sdof/oscillator.ts";
import { StepCoefficients } from "../../sdof/plain-solver.ts";

export type Checkpoint = Readonly<
  Record<"displacement" | "increment" | "peak" | "groundWork" | "springWork" | "squares", number>
>;

/** A vibration below this share of the peak is rounding error. */
const AT_REST = 1e-11;

/** The integrals are sums over `move`, which is the increments before and after a step: 2 Δt times the velocity. */
export class PiecewiseHistory {
  readonly trial: Trial;
  readonly spring: RuleSpring;
  readonly coefficients: StepCoefficients;
  displacement = 0;
  increment = 0;
  /** Infinite after a collapse. */
  peak = 0;
  readonly #collapse: number = 0;
  /** Clipped to the peak so far, unless the motion is outwards from the peak. So the loops need not track the peak. */
  readonly #branch: Branch = { low: 0.5, high: 0.5, slope: 0.5, intercept: 0.5, direction: 0, curved: undefined };
  #groundWork = 0;
  #springWork = 0;
  #squares = 0;
  #windowSum = 0;

  constructor(
    trial: Trial,
    { step, motion }: Timeline,
    spring = createSpring(trial.oscillator, stiffnessOf(trial.oscillator.period), trial.yieldForce),
  ) {
    this.trial = trial;
    this.spring = spring;
    this.coefficients = new StepCoefficients(trial.oscillator, step, this.spring.tangent);
    this.#collapse = collapseDisplacement(trial);
    this.increment = (motion.acceleration[0] * step * step) / 2;
    this.#describe();
  }

  #describe(): void {
    const branch = this.#branch;
    const { peak, displacement } = this;
    this.spring.describe(branch);
    if (branch.direction === 0 && Math.abs(displacement) >= peak && displacement * this.increment > 0)
      branch.direction = displacement > 0 ? 1 : -1;
    const limit = branch.direction === 0 ? peak : this.#collapse;
    branch.low = Math.max(branch.low, -limit);
    branch.high = Math.min(branch.high, limit);
  }

  #updatePeak(): void {
    this.peak = Math.max(this.peak, Math.abs(this.displacement));
    if (this.peak >= this.#collapse || this.spring.hasFailed) this.peak = Infinity;
  }

  /** Takes the step that leaves the branch. Its increment is already known. */
  #leaveBranch(): void {
    const { spring, coefficients } = this;
    if (this.#branch.direction * this.increment < 0) {
      spring.move(this.displacement);
      this.peak = Math.max(this.peak, Math.abs(this.displacement));
    }
    this.displacement += this.increment;
    spring.move(this.displacement);
    this.#updatePeak();
    if (coefficients.hasTangentDamping) coefficients.setSlope(spring.tangent);
    this.#describe();
  }

  /**
   * Steps until the next step would leave the branch, and returns that step's index, or else `end`. The force is
   * written in terms of the previous displacement, so each step depends on only one product and one sum.
   */
  #stepAlongLine(ground: Float64Array, start: number, end: number): number {
    const { low, high, direction, slope, intercept } = this.#branch;
    const { retention, gain, geometricStiffness } = this.coefficients;
    const stiffness = gain * (slope - geometricStiffness);
    const carried = retention - stiffness;
    // Adding zero tells V8 that each is a number.
    let displacement = this.displacement + 0;
    let increment = this.increment + 0;
    let before = displacement - increment;
    let i = start;
    for (; i < end; i++) {
      increment = carried * increment - (gain * (intercept + ground[i]) + stiffness * before);
      const next = displacement + increment;
      if (next < low || next > high || direction * increment < 0) break;
      before = displacement;
      displacement = next;
    }
    this.displacement = displacement;
    this.increment = increment;
    return i;
  }

  /** The same steps, with the sums. */
  #stepWithIntegrals(ground: Float64Array, start: number, end: number): number {
    const { low, high, direction, slope, intercept } = this.#branch;
    const { retention, gain, geometricStiffness } = this.coefficients;
    const stiffness = gain * (slope - geometricStiffness);
    const carried = retention - stiffness;
    let displacement = this.displacement + 0;
    let increment = this.increment + 0;
    let before = displacement - increment;
    let groundWork = 0;
    let springWork = 0;
    let squares = 0;
    let windowSum = 0;
    let i = start;
    for (; i < end; i++) {
      const last = increment;
      increment = carried * increment - (gain * (intercept + ground[i]) + stiffness * before);
      const move = last + increment;
      const next = displacement + increment;
      groundWork += ground[i] * move;
      springWork += (intercept + slope * displacement) * move;
      squares += move * move;
      windowSum += next;
      if (next < low || next > high || direction * increment < 0) break;
      before = displacement;
      displacement = next;
    }
    this.#store(displacement, increment, groundWork, springWork, squares, windowSum);
    return i;
  }

  /** The same along a curve. It repeats `curve.at`, with the present cubic in local variables. */
  #stepAlongCurve(ground: Float64Array, start: number, end: number, withIntegrals: boolean): number {
    const { high, low, direction, slope, curved } = this.#branch;
    const { curve, amplitude, origin, rate } = curved as CurvedPart;
    const limit = direction > 0 ? high : -low;
    const { retention, gain, geometricStiffness } = this.coefficients;
    const stiffness = gain * (slope - geometricStiffness);
    const strength = gain * amplitude;
    const positionPerZ = rate * strength;
    let displacement = this.displacement + 0;
    let increment = this.increment + 0;
    let position = origin + rate * displacement;
    const { cubics, last: lastNode } = curve;
    let node = 0;
    let nextNode = -Infinity;
    let c0 = 0.5;
    let c1 = 0.5;
    let c2 = 0.5;
    let c3 = 0.5;
    let groundWork = 0;
    let springWork = 0;
    let squares = 0;
    let windowSum = 0;
    let i = start;
    for (; i < end; i++) {
      const last = increment;
      if (position >= nextNode) {
        node = position < lastNode ? position | 0 : lastNode;
        nextNode = node < lastNode ? node + 1 : Infinity;
        c0 = cubics[4 * node];
        c1 = cubics[4 * node + 1];
        c2 = cubics[4 * node + 2];
        c3 = cubics[4 * node + 3];
      }
      const share = position - node;
      const z = c0 + share * c1 + share * share * (c2 + share * c3);
      const free = retention * increment - (gain * ground[i] + stiffness * displacement);
      position = origin + rate * (displacement + free) - positionPerZ * z;
      increment = free - strength * z;
      const next = displacement + increment;
      if (withIntegrals) {
        const move = last + increment;
        groundWork += ground[i] * move;
        springWork += (amplitude * z + slope * displacement) * move;
        squares += move * move;
        windowSum += next;
      }
      if (direction * increment < 0 || direction * next > limit) break;
      displacement = next;
    }
    this.#store(displacement, increment, groundWork, springWork, squares, windowSum);
    return i;
  }

  #store(
    displacement: number,
    increment: number,
    groundWork: number,
    springWork: number,
    squares: number,
    windowSum: number,
  ): void {
    this.displacement = displacement;
    this.increment = increment;
    this.#groundWork += groundWork;
    this.#springWork += springWork;
    this.#squares += squares;
    this.#windowSum += windowSum;
  }

  /** Takes `count` steps. */
  advance(ground: Float64Array, count: number, withIntegrals: boolean): void {
    for (let i = 0; i < count && this.peak < Infinity; i++) {
      if (this.#branch.curved) i = this.#stepAlongCurve(ground, i, count, withIntegrals);
      else i = withIntegrals ? this.#stepWithIntegrals(ground, i, count) : this.#stepAlongLine(ground, i, count);
      if (i < count) this.#leaveBranch();
    }
    this.#updatePeak();
    // A decaying tail is set to rest long before it reaches the slow, denormal numbers.
    if (Math.abs(this.increment) < 1e-100) this.increment = 0;
    if (Math.abs(this.displacement) < 1e-100) this.displacement = 0;
  }

  /** After the record, skips `count` steps if the oscillator is at rest. Rounding would reverse it at every step. */
  skipIfAtRest(count: number, step: number): boolean {
    const { period } = this.trial.oscillator;
    const net = this.#force() - this.coefficients.geometricStiffness * this.displacement;
    if (Math.abs(net) / stiffnessOf(period) + (Math.abs(this.increment) * period) / step >= AT_REST * this.peak)
      return false;
    this.#windowSum += count * this.displacement;
    return true;
  }

  #force(): number {
    const { intercept, slope, curved } = this.#branch;
    const straight = intercept + slope * this.displacement;
    return curved
      ? straight + curved.amplitude * curved.curve.at(curved.origin + curved.rate * this.displacement)
      : straight;
  }

  /** The displacement at the first corner. Read it before the first step. */
  get elasticLimit(): number {
    const branch = { ...this.#branch };
    this.spring.describe(branch);
    return branch.high;
  }

  checkpoint(): Checkpoint {
    const { displacement, increment, peak } = this;
    return {
      displacement,
      increment,
      peak,
      groundWork: this.#groundWork,
      springWork: this.#springWork,
      squares: this.#squares,
    };
  }

  /** Starts from a checkpoint of the elastic history. */
  resume({ displacement, increment, peak, groundWork, springWork, squares }: Checkpoint): void {
    this.#store(displacement, increment, groundWork, springWork, squares, 0);
    this.peak = peak;
    this.spring.move(displacement);
    this.#describe();
  }

  startWindow(): void {
    this.#windowSum = 0;
  }

  /** Adds the last half step of the trapezoidal rule. */
  response(timeline: Timeline): Response {
    const { step, steps, windowStart } = timeline;
    const { spring, coefficients, displacement } = this;
    const [ground, force] = [groundAt(timeline, steps), spring.move(displacement)];
    const move =
      (1 + coefficients.retention) * this.increment -
      coefficients.gain * (force - coefficients.geometricStiffness * displacement + ground);
    return {
      peakDisplacement: this.peak,
      endDisplacement: displacement,
      endVelocity: move / (2 * step),
      endForce: force,
      unloadingStiffness: spring.unloadingStiffness,
      meanDisplacement: this.#windowSum / (steps - windowStart),
      inputEnergy: -(this.#groundWork + (ground * move) / 2) / 2,
      springWork: (this.#springWork + (force * move) / 2) / 2,
      velocitySquared: (this.#squares + (move * move) / 2) / (4 * step),
      spring,
    };
  }
}
