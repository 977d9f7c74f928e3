import type { LoadingCurve } from "./loading-curve.ts";

/** A backbone, in any consistent units. */
export interface Backbone {
  /** The secant to the yield point. */
  readonly stiffness: number;
  readonly yieldForce: number;
  /** The size of the yield force on the negative side, if it differs. Only some rules take it. */
  readonly negativeYieldForce?: number;
  readonly postYieldRatio: number;
  /** For an iterative solver, which cannot follow a jump in force: a failed spring keeps its last force. */
  readonly holdsOnFailure?: boolean;
  /** For a hinge in series with an elastic member: no branch may be steeper than `stiffness`. */
  readonly neverStiffer?: boolean;
}

/** A range in which force = intercept + slope × displacement. A solver need not call the spring inside it. */
export interface Branch {
  low: number;
  high: number;
  slope: number;
  intercept: number;
  /** The sign of the movements that stay on the branch, or 0 for both signs. */
  direction: number;
  /** A smooth spring adds this to the force. */
  curved: CurvedPart | undefined;
}

/** A force of amplitude × curve(origin + rate × displacement). */
export interface CurvedPart {
  readonly curve: LoadingCurve;
  readonly amplitude: number;
  readonly origin: number;
  readonly rate: number;
}

/**
 * Writes a branch given in the coordinates of one side, which are `sign` times the spring's. With `from` at −∞, the
 * branch holds only for movement towards that side.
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
  branch.curved = undefined;
  branch.direction = from === -Infinity ? sign : 0;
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
  /** A failed spring never carries force again. */
  readonly hasFailed?: boolean;
  readonly failure?: Failure;
  /** The work that unloading would return, if unloading is not a straight line. */
  readonly storedEnergy?: number;
  /** Needed if the spring's state includes a mutable object. It is also faster than the general copy. */
  copy?(): Spring;
}

/** The spring of one rule. A structure may also combine several into one `Spring`. */
export interface RuleSpring extends Spring {
  /** Writes the present branch into `branch`. */
  describe(branch: Branch): void;
}

export const copyOf = <T extends Spring>(spring: T): T =>
  (spring.copy?.() as T | undefined) ?? Object.assign(Object.create(Object.getPrototypeOf(spring)), spring);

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

  get committed(): Spring {
    return this.#committed;
  }

  commit(): void {
    this.#committed = this.#trial;
  }
}
