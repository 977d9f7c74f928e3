import type { LoadingCurve } from "./loading-curve.ts";
/** A symmetric backbone, in any consistent units. */
export interface Backbone {
  /** The secant to the yield point. */
  readonly stiffness: number;
  readonly yieldForce: number;
  readonly postYieldRatio: number;
  /** For an iterative solver, which cannot follow a jump: a spring that fails then keeps the force that it had. */
  readonly holdsOnFailure?: boolean;
  /** For a rule that an elastic member is part of: no branch may be steeper than `stiffness`. */
  readonly neverStiffer?: boolean;
}

/** A stretch on which force = intercept + slope × displacement, so that a solver need not ask the spring at each step. */
export interface Branch {
  low: number;
  high: number;
  slope: number;
  intercept: number;
  /** The sign of the moves that stay on it, or 0 if both do. */
  heading: number;
  /** A smooth spring's force has this on top. */
  bend: Bend | undefined;
}

/** A force of reach × curve(origin + rate × displacement). */
export interface Bend {
  readonly curve: LoadingCurve;
  readonly reach: number;
  readonly origin: number;
  readonly rate: number;
}

/**
 * Writes a branch that is known on one side, whose displacements and forces are `sign` times the spring's. One that
 * starts at −∞ is followed only towards that side.
 */
export function setBranch(
  branch: Branch,
  sign: number,
  from: number,
  to: number,
  slope: number,
  intercept: number,
): void {
  branch.low = sign > 0 ? from : -to;
  branch.high = sign > 0 ? to : -from;
  branch.slope = slope;
  branch.intercept = sign * intercept;
  branch.bend = undefined;
  branch.heading = from === -Infinity ? sign : 0;
}

/** Why a spring failed, as the code of a case's reason. */
export type Failure = "spring-out-of-energy" | "spring-out-of-strength" | "spring-at-ultimate" | "spring-past-target";

/** The one contract between hysteresis rules and solvers. */
export interface Spring {
  /** Moves to a displacement, walking every branch on the way, and returns the force. */
  move(displacement: number): number;
  /** The slope of the present branch. */
  readonly tangent: number;
  /** The slope that unloading from here would have. */
  readonly unloadingStiffness: number;
  /** Of a spring that can fail. It then has no force ever again. */
  readonly hasFailed?: boolean;
  readonly failure?: Failure;
  /** What unloading would give back, where that is not along a straight line. */
  readonly storedEnergy?: number;
  /** Needed only by a spring that holds something mutable. */
  copy?(): Spring;
}

/** A rule's own, where a structure may have others made of several. */
export interface RuleSpring extends Spring {
  /** Writes the present branch. The spring then need be moved only to the ends of each run along it. */
  describe(branch: Branch): void;
}

export const copyOf = (spring: Spring): Spring =>
  spring.copy?.() ?? Object.assign(Object.create(Object.getPrototypeOf(spring)), spring);

/** Lets an iterative solver try displacements from one committed state. */
export class TrialSpring {
  #committed: Spring;
  #trial: Spring;

  constructor(spring: Spring) {
    this.#committed = spring;
    this.#trial = spring;
  }

  try(displacement: number): number {
    this.#trial = copyOf(this.#committed);
    return this.#trial.move(displacement);
  }

  get tangent(): number {
    return this.#trial.tangent;
  }

  get hasFailed(): boolean {
    return this.#trial.hasFailed ?? false;
  }

  commit(): void {
    this.#committed = this.#trial;
  }

  revert(): void {
    this.#trial = this.#committed;
  }
}
