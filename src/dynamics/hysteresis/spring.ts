/** A symmetric backbone and its unloading rule, in any consistent units. */
export interface SpringProperties {
  /** The secant to the yield point. */
  readonly stiffness: number;
  readonly yieldForce: number;
  readonly postYieldRatio: number;
  readonly unloadingExponent: number;
  readonly innerLoops: boolean;
  /** Trilinear only: the cracking point, as fractions of the yield force and the yield displacement. */
  readonly crackingForceRatio?: number;
  readonly crackingDisplacementRatio?: number;
}

/** The one contract between hysteresis rules and solvers. */
export interface Spring {
  /** Moves to a displacement, walking every branch on the way, and returns the force. */
  move(displacement: number): number;
  /** The slope of the present branch. */
  readonly tangent: number;
  /** The slope that unloading from here would have. */
  readonly unloadingStiffness: number;
  /** Needed only by a spring that holds something mutable. */
  copy?(): Spring;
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

  commit(): void {
    this.#committed = this.#trial;
  }

  revert(): void {
    this.#trial = this.#committed;
  }
}

/** The ductility at which a falling backbone has no force left. */
export function collapseDuctility(postYieldRatio: number): number {
  return postYieldRatio < 0 ? 1 - 1 / postYieldRatio : Number.POSITIVE_INFINITY;
}
