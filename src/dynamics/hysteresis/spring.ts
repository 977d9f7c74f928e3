/** A symmetric backbone, in any consistent units. */
export interface Backbone {
  /** The secant to the yield point. */
  readonly stiffness: number;
  readonly yieldForce: number;
  readonly postYieldRatio: number;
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
