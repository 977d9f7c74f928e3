import {
  capIntercept,
  type ImkParameters,
  imkCollapse,
  imkParameters,
  imkProblem,
  imkSurrogate,
} from "./imk-parameters.ts";
import type { Rule } from "./rule.ts";
import { type Backbone, type Branch, type Failure, type RuleSpring, type Spring, setBranch } from "./spring.ts";

/** The state of one side. Displacements and forces are positive towards that side. */
class Side {
  yieldForce = 0;
  hardening = 0;
  /** The intercept of the falling branch. */
  capIntercept = 0;
  target = 0;
  lastReversal = 0;
  lastReversalForce = 0;
}

const ELASTIC = 0;
const RELOADING = 1;
const ON_BACKBONE = 2;
const UNLOADING = 3;
const FAILED = 4;

/**
 * The rule of Ibarra, Medina and Krawinkler (2005), as docs/methods/hysteresis.md states it.
 * The `near` side is the one whose sign the force has. The sides swap at zero force.
 */
class Imk implements RuleSpring {
  tangent = 0;
  unloadingStiffness = 0;
  failure: Failure | undefined = undefined;
  private readonly backbone: Backbone;
  private readonly values: ImkParameters;
  private readonly ultimate: number = 0;
  private readonly capacity: number = 0;
  private near = new Side();
  private far = new Side();
  private state = ELASTIC;
  private sign = 1;
  private displacement = 0;
  /** On the branch from `start` to `end`, force = intercept + tangent × displacement. */
  private intercept = 0;
  private start = 0;
  private end = 0;
  /** ∫ f du up to `start`. */
  private work = 0;
  private dissipatedAtZeroForce = 0;
  /** The displacement at which pinching ends. */
  private pinchEnd = -Infinity;

  constructor(backbone: Backbone, values: ImkParameters) {
    const { stiffness, yieldForce, postYieldRatio } = backbone;
    const yieldDisplacement = yieldForce / stiffness;
    this.backbone = backbone;
    this.values = values;
    this.tangent = stiffness;
    this.unloadingStiffness = stiffness;
    this.ultimate = values.ultimateDuctility * yieldDisplacement;
    this.capacity = (values.energyCapacity ?? Infinity) * yieldForce * yieldDisplacement;
    this.end = yieldDisplacement;
    const cap = capIntercept(values, postYieldRatio);
    for (const side of [this.near, this.far]) {
      side.yieldForce = yieldForce;
      side.hardening = postYieldRatio * stiffness;
      side.capIntercept = cap * yieldForce;
      side.target = yieldDisplacement;
      side.lastReversal = yieldDisplacement;
      side.lastReversalForce = yieldForce;
    }
  }

  get hasFailed(): boolean {
    return this.state === FAILED;
  }

  move(displacement: number): number {
    if (this.state === ELASTIC && displacement * this.sign < 0) this.sign = -this.sign;
    for (;;) {
      const x = this.sign * displacement;
      const { state } = this;
      if (state === UNLOADING) {
        if (x > this.start) this.turnBack();
        else if (x < this.end) this.crossZero();
        else return this.stopAt(x);
      } else if (state === FAILED) return this.stopAt(x);
      else if (x < this.displacement && state !== ELASTIC) this.reverse();
      else if (x >= this.ultimate && this.end >= this.ultimate) this.fail(this.ultimate, "spring-at-ultimate");
      else if (x > this.end) this.passCorner();
      else return this.stopAt(x);
    }
  }

  describe(branch: Branch): void {
    const { state, sign, end } = this;
    const from = state === ELASTIC ? -end : state === UNLOADING ? end : -Infinity;
    const to = state === UNLOADING ? this.start : Math.min(end, this.ultimate);
    setBranch(branch, sign, from, to, this.tangent, this.intercept);
  }

  copy(): Spring {
    const copy: Imk = Object.assign(new Imk(this.backbone, this.values), this);
    copy.near = Object.assign(new Side(), this.near);
    copy.far = Object.assign(new Side(), this.far);
    return copy;
  }

  private forceAt(x: number): number {
    return this.intercept + this.tangent * x;
  }

  private stopAt(x: number): number {
    this.displacement = x;
    return this.sign * this.forceAt(x);
  }

  /** Ends the branch at `x`, and gives the force there. */
  private leaveAt(x: number): number {
    const force = this.forceAt(x);
    this.work += ((this.forceAt(this.start) + force) * (x - this.start)) / 2;
    this.start = x;
    this.displacement = x;
    return force;
  }

  /** Starts a branch from `start`, where the force is `force`. */
  private follow(force: number, slope: number, end: number): void {
    this.tangent = slope;
    this.intercept = force - slope * this.start;
    this.end = end;
  }

  private aim(force: number, displacement: number, toForce: number): void {
    this.state = RELOADING;
    const slope = (toForce - force) / (displacement - this.start);
    const { stiffness, neverStiffer } = this.backbone;
    if (!neverStiffer || slope <= stiffness) this.follow(force, slope, displacement);
    else this.follow(force, stiffness, this.intersection(force, displacement, toForce));
  }

  /** By bisection, where a line of the elastic slope meets the path beyond a point that is too steep to reach. */
  private intersection(force: number, from: number, fromForce: number): number {
    const { near, start, backbone } = this;
    const rise = (this.backboneAt(near.target) - fromForce) / (near.target - from);
    const pathAt = (x: number): number => (x < near.target ? fromForce + rise * (x - from) : this.backboneAt(x));
    let [low, high] = [from, from + 2 * this.ultimate];
    for (let i = 0; i < 60; i++) {
      const middle = (low + high) / 2;
      if (force + backbone.stiffness * (middle - start) < pathAt(middle)) low = middle;
      else high = middle;
    }
    return high;
  }

  private fail(x: number, cause: Failure): void {
    this.failure = cause;
    this.intercept = this.backbone.holdsOnFailure ? this.forceAt(x) : 0;
    this.tangent = 0;
    this.state = FAILED;
  }

  private backboneAt(x: number): number {
    const { near, backbone, values } = this;
    const rising = near.yieldForce + near.hardening * (x - near.yieldForce / backbone.stiffness);
    const falling = near.capIntercept + values.postCappingRatio * backbone.stiffness * x;
    return Math.max(values.residualStrengthRatio * backbone.yieldForce, Math.min(rising, falling));
  }

  /** The damage index b of docs/methods/hysteresis.md. At 1 the spring fails. */
  private damage(dissipated: number): number {
    const [inExcursion, left] = [dissipated - this.dissipatedAtZeroForce, this.capacity - dissipated];
    return inExcursion >= left ? 1 : Math.max(0, inExcursion / left);
  }

  private reverse(): void {
    const { near, displacement: x } = this;
    const force = this.leaveAt(x);
    const damage = this.damage(this.work - (force * force) / (2 * this.unloadingStiffness));
    if (damage === 1) {
      this.fail(x, "spring-out-of-energy");
      return;
    }
    near.lastReversal = x;
    near.lastReversalForce = force;
    near.target = Math.max(near.target, x);
    this.unloadingStiffness *= 1 - damage;
    this.state = UNLOADING;
    this.follow(force, this.unloadingStiffness, x - force / this.unloadingStiffness);
  }

  private turnBack(): void {
    this.displacement = this.start;
    this.reload(this.near.lastReversalForce);
  }

  private crossZero(): void {
    this.leaveAt(this.end);
    const damage = this.damage(this.work);
    const [side, x] = [this.far, -this.start];
    this.far = this.near;
    this.near = side;
    this.sign = -this.sign;
    this.dissipatedAtZeroForce = this.work;
    this.start = x;
    this.displacement = x;
    this.follow(0, 0, x);
    side.yieldForce *= 1 - damage;
    side.hardening *= 1 - damage;
    side.capIntercept *= 1 - damage;
    side.target *= 1 + damage;
    const force = this.backboneAt(side.target);
    const { pinchDisplacement } = this.values;
    if (pinchDisplacement !== undefined)
      this.pinchEnd = (1 - pinchDisplacement) * (side.target - force / this.unloadingStiffness);
    if (damage === 1) this.fail(x, "spring-out-of-energy");
    else if (force <= 0) this.fail(x, "spring-out-of-strength");
    else if (x >= side.target) this.fail(x, "spring-past-target");
    else this.reload(0);
  }

  /** Reloads along the pinched branch, or through the last reversal if that is above the line, or to the target. */
  private reload(force: number): void {
    const { start, near } = this;
    const { target, lastReversal, lastReversalForce } = near;
    if (start >= target) {
      this.alongBackbone();
      return;
    }
    const targetForce = this.backboneAt(target);
    if (start < this.pinchEnd) {
      this.aim(force, target, (this.values.pinchForce as number) * targetForce);
      this.end = this.pinchEnd;
      return;
    }
    this.aim(force, target, targetForce);
    const isOnTheWay =
      lastReversal > start && lastReversalForce > this.forceAt(lastReversal) && lastReversalForce < targetForce;
    if (isOnTheWay) this.aim(force, lastReversal, lastReversalForce);
  }

  private passCorner(): void {
    const wasElastic = this.state === ELASTIC;
    const force = this.leaveAt(this.end);
    if (wasElastic || this.state === ON_BACKBONE) this.alongBackbone();
    else this.reload(force);
  }

  /** Follows the backbone to the next intersection of two of its three lines. */
  private alongBackbone(): void {
    const { start, near, backbone, values } = this;
    const falling = values.postCappingRatio * backbone.stiffness;
    const residual = values.residualStrengthRatio * backbone.yieldForce;
    const intercept = near.yieldForce * (1 - near.hardening / backbone.stiffness);
    const ahead = (x: number): number => (x > start * (1 + 1e-12) ? x : Infinity);
    const end = Math.min(
      2 * this.ultimate,
      ahead((near.capIntercept - intercept) / (near.hardening - falling)),
      ahead((residual - near.capIntercept) / falling),
      ahead((residual - intercept) / near.hardening),
    );
    const [force, midway] = [this.backboneAt(start), this.backboneAt((start + end) / 2)];
    this.state = ON_BACKBONE;
    this.follow(force, (2 * (midway - force)) / (end - start), end);
    if (midway <= 0) this.fail(start, "spring-out-of-strength");
  }
}

export const imk: Rule<ImkParameters> = {
  description:
    "The rule of Ibarra, Medina and Krawinkler. Its strength falls after a peak. It can also deteriorate in each cycle, and pinch.",
  parameters: imkParameters,
  defaults: {},
  properties: { backbone: "capped", loops: "reversal-sensitive" },
  leavesKnownResidual: ({ energyCapacity }) => energyCapacity === undefined,
  collapse: imkCollapse,
  problem: imkProblem,
  surrogate: imkSurrogate,
  spring: (backbone, values) => new Imk(backbone, values),
};
