// One history of the plain solver, taken a block of steps at a time. Its spring is asked only where a branch ends.

import { createSpring } from "../../hysteresis/rules.ts";
import type { Bend, Branch, RuleSpring } from "../../hysteresis/spring.ts";
import {
  collapseDisplacement,
  groundAt,
  type Response,
  stiffnessOf,
  type Timeline,
  type Trial,
} from "../../sdof/oscillator.ts";
import { Stepping } from "../../sdof/plain-solver.ts";

export type Saved = Readonly<Record<"displacement" | "change" | "peak" | "byGround" | "byForce" | "squares", number>>;

/** A vibration under this share of the peak. */
const AT_REST = 1e-11;

/** Its sums are of the move over two steps, which is the velocity times twice the step. */
export class Lane {
  readonly trial: Trial;
  readonly spring: RuleSpring;
  readonly stepping: Stepping;
  displacement = 0;
  change = 0;
  /** Infinite once it has collapsed. */
  peak = 0;
  readonly #collapse: number = 0;
  /** Its ends lie within the peak, unless it is followed outwards from there. So no step need look for a peak. */
  readonly #branch: Branch = { low: 0.5, high: 0.5, slope: 0.5, intercept: 0.5, heading: 0, bend: undefined };
  #byGround = 0;
  #byForce = 0;
  #squares = 0;
  /** Of the displacements since `startWindow`. */
  #total = 0;

  constructor(
    trial: Trial,
    { step, motion }: Timeline,
    spring = createSpring(trial.oscillator, stiffnessOf(trial.oscillator.period), trial.yieldForce),
  ) {
    this.trial = trial;
    this.spring = spring;
    this.stepping = new Stepping(trial.oscillator, step, this.spring.tangent);
    this.#collapse = collapseDisplacement(trial);
    this.change = (motion.acceleration[0] * step * step) / 2;
    this.#describe();
  }

  #describe(): void {
    const branch = this.#branch;
    const { peak, displacement } = this;
    this.spring.describe(branch);
    if (branch.heading === 0 && Math.abs(displacement) >= peak && displacement * this.change > 0)
      branch.heading = displacement > 0 ? 1 : -1;
    const reach = branch.heading === 0 ? peak : this.#collapse;
    branch.low = Math.max(branch.low, -reach);
    branch.high = Math.min(branch.high, reach);
  }

  #notePeak(): void {
    this.peak = Math.max(this.peak, Math.abs(this.displacement));
    if (this.peak >= this.#collapse || this.spring.hasFailed) this.peak = Infinity;
  }

  /** Takes the step that leaves the branch, whose `change` is known. */
  #leave(): void {
    const { spring, stepping } = this;
    if (this.#branch.heading * this.change < 0) {
      spring.move(this.displacement);
      this.peak = Math.max(this.peak, Math.abs(this.displacement));
    }
    this.displacement += this.change;
    spring.move(this.displacement);
    this.#notePeak();
    if (stepping.followsTangent) stepping.follow(spring.tangent);
    this.#describe();
  }

  /**
   * Steps on until the next step would leave the branch, and returns its index, or else `end`. The spring's force is
   * taken from the last displacement but one and the last change, so that a step waits on one product and one sum.
   */
  #coast(ground: Float64Array, start: number, end: number): number {
    const { low, high, heading, slope, intercept } = this.#branch;
    const { retention, gain, lean } = this.stepping;
    const stiffness = gain * (slope - lean);
    const kept = retention - stiffness;
    // Adding zero tells V8 that each is a number.
    let displacement = this.displacement + 0;
    let change = this.change + 0;
    let before = displacement - change;
    let i = start;
    for (; i < end; i++) {
      change = kept * change - (gain * (intercept + ground[i]) + stiffness * before);
      const next = displacement + change;
      if (next < low || next > high || heading * change < 0) break;
      before = displacement;
      displacement = next;
    }
    this.displacement = displacement;
    this.change = change;
    return i;
  }

  /** The same steps, with the sums. */
  #coastWithSums(ground: Float64Array, start: number, end: number): number {
    const { low, high, heading, slope, intercept } = this.#branch;
    const { retention, gain, lean } = this.stepping;
    const stiffness = gain * (slope - lean);
    const kept = retention - stiffness;
    let displacement = this.displacement + 0;
    let change = this.change + 0;
    let before = displacement - change;
    let byGround = 0;
    let byForce = 0;
    let squares = 0;
    let total = 0;
    let i = start;
    for (; i < end; i++) {
      const last = change;
      change = kept * change - (gain * (intercept + ground[i]) + stiffness * before);
      const move = last + change;
      const next = displacement + change;
      byGround += ground[i] * move;
      byForce += (intercept + slope * displacement) * move;
      squares += move * move;
      total += next;
      if (next < low || next > high || heading * change < 0) break;
      before = displacement;
      displacement = next;
    }
    this.#keep(displacement, change, byGround, byForce, squares, total);
    return i;
  }

  /** The same along a bend. The force is that of `curve.at`, with the present cubic at hand. */
  #coastOnBend(ground: Float64Array, start: number, end: number, withSums: boolean): number {
    const { high, low, heading, slope, bend } = this.#branch;
    const { curve, reach, origin, rate } = bend as Bend;
    const limit = heading > 0 ? high : -low;
    const { retention, gain, lean } = this.stepping;
    const stiffness = gain * (slope - lean);
    const strength = gain * reach;
    const pull = rate * strength;
    let displacement = this.displacement + 0;
    let change = this.change + 0;
    let place = origin + rate * displacement;
    const { cubics, last: lastNode } = curve;
    let node = 0;
    let nextNode = -Infinity;
    let c0 = 0.5;
    let c1 = 0.5;
    let c2 = 0.5;
    let c3 = 0.5;
    let byGround = 0;
    let byForce = 0;
    let squares = 0;
    let total = 0;
    let i = start;
    for (; i < end; i++) {
      const last = change;
      if (place >= nextNode) {
        node = place < lastNode ? place | 0 : lastNode;
        nextNode = node < lastNode ? node + 1 : Infinity;
        c0 = cubics[4 * node];
        c1 = cubics[4 * node + 1];
        c2 = cubics[4 * node + 2];
        c3 = cubics[4 * node + 3];
      }
      const share = place - node;
      const z = c0 + share * c1 + share * share * (c2 + share * c3);
      const free = retention * change - (gain * ground[i] + stiffness * displacement);
      place = origin + rate * (displacement + free) - pull * z;
      change = free - strength * z;
      const next = displacement + change;
      if (withSums) {
        const move = last + change;
        byGround += ground[i] * move;
        byForce += (reach * z + slope * displacement) * move;
        squares += move * move;
        total += next;
      }
      if (heading * change < 0 || heading * next > limit) break;
      displacement = next;
    }
    this.#keep(displacement, change, byGround, byForce, squares, total);
    return i;
  }

  #keep(displacement: number, change: number, byGround: number, byForce: number, squares: number, total: number): void {
    this.displacement = displacement;
    this.change = change;
    this.#byGround += byGround;
    this.#byForce += byForce;
    this.#squares += squares;
    this.#total += total;
  }

  /** Through the first `count` of some accelerations. */
  advance(ground: Float64Array, count: number, withSums: boolean): void {
    for (let i = 0; i < count && this.peak < Infinity; i++) {
      if (this.#branch.bend) i = this.#coastOnBend(ground, i, count, withSums);
      else i = withSums ? this.#coastWithSums(ground, i, count) : this.#coast(ground, i, count);
      if (i < count) this.#leave();
    }
    this.#notePeak();
    // A decaying tail is set to rest long before it reaches the slow, denormal numbers.
    if (Math.abs(this.change) < 1e-100) this.change = 0;
    if (Math.abs(this.displacement) < 1e-100) this.displacement = 0;
  }

  /**
   * In place of `advance` where the ground is still: true if it is at rest but for rounding, and so stays where it is.
   * Rounding would turn it at every step.
   */
  rests(count: number, step: number): boolean {
    const { period } = this.trial.oscillator;
    const net = this.#force() - this.stepping.lean * this.displacement;
    if (Math.abs(net) / stiffnessOf(period) + (Math.abs(this.change) * period) / step >= AT_REST * this.peak)
      return false;
    this.#total += count * this.displacement;
    return true;
  }

  #force(): number {
    const { intercept, slope, bend } = this.#branch;
    const straight = intercept + slope * this.displacement;
    return bend ? straight + bend.reach * bend.curve.at(bend.origin + bend.rate * this.displacement) : straight;
  }

  /** How far it is linear from rest. Ask before its first step. */
  get linearReach(): number {
    const branch = { ...this.#branch };
    this.spring.describe(branch);
    return branch.high;
  }

  save(): Saved {
    const { displacement, change, peak } = this;
    return { displacement, change, peak, byGround: this.#byGround, byForce: this.#byForce, squares: this.#squares };
  }

  /** In place of its first steps, takes over from a linear history that has kept within its reach. */
  resume({ displacement, change, peak, byGround, byForce, squares }: Saved): void {
    this.#keep(displacement, change, byGround, byForce, squares, 0);
    this.peak = peak;
    this.spring.move(displacement);
    this.#describe();
  }

  startWindow(): void {
    this.#total = 0;
  }

  /** Adds the last half step of the trapezoidal rule. */
  response(timeline: Timeline): Response {
    const { step, steps, windowStart } = timeline;
    const { spring, stepping, displacement } = this;
    const [ground, force] = [groundAt(timeline, steps), spring.move(displacement)];
    const move =
      (1 + stepping.retention) * this.change - stepping.gain * (force - stepping.lean * displacement + ground);
    return {
      peakDisplacement: this.peak,
      endDisplacement: displacement,
      endVelocity: move / (2 * step),
      endForce: force,
      unloadingStiffness: spring.unloadingStiffness,
      meanDisplacement: this.#total / (steps - windowStart),
      inputEnergy: -(this.#byGround + (ground * move) / 2) / 2,
      springWork: (this.#byForce + (force * move) / 2) / 2,
      velocitySquared: (this.#squares + (move * move) / 2) / (4 * step),
      spring,
    };
  }
}
