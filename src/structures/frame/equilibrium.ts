import { TrialSpring } from "../../dynamics/hysteresis/spring.ts";
import { emptyMatrix, type Frame, type Part } from "./assemble.ts";
import { dotFloat64, type LinearForm, scatter, valueAt } from "./linear-form.ts";
import type { Skyline } from "./skyline.ts";

/** The effective stiffness of a mass or a dashpot, which acts on the step's displacement increment. */
export interface AddedStiffness {
  readonly movement: LinearForm;
  readonly stiffness: number;
}

const MAX_ITERATIONS = 40;
const TOLERANCE = 1e-14;
/** The tolerance is relative to the strain energy, which is zero at rest. So this much of its past maximum counts. */
const PAST_ENERGY_FRACTION = 1e-6;
/** Keeps the matrix positive definite when a part's tangent is zero or negative. It does not change the solution. */
const MIN_TANGENT_RATIO = 1e-7;

export function yieldRatio({ deformation, yielding }: Part, state: Float64Array): number {
  if (!yielding) return 0;
  const size = Math.abs(valueAt(deformation, state));
  return yielding.yieldsAt ? size / yielding.yieldsAt : (size * yielding.stiffness) / yielding.yieldForce;
}

/** A frame's committed state. The next is found by Newton–Raphson iteration with a line search (Crisfield 1991). */
export class Equilibrium {
  displacements: Float64Array;
  /** The restoring forces. */
  forces: Float64Array;
  readonly #frame: Frame;
  readonly #springs: (TrialSpring | undefined)[];
  readonly #matrix: Skyline;
  /** What the matrix was last factored for. */
  #tangents: number[] = [];
  #added: readonly AddedStiffness[] | undefined;
  #maxEnergy = 0;

  constructor(frame: Frame) {
    this.#frame = frame;
    this.displacements = new Float64Array(frame.size);
    this.forces = new Float64Array(frame.size);
    this.#springs = frame.parts.map(({ yielding }) => yielding && new TrialSpring(yielding.spring()));
    this.#matrix = emptyMatrix(frame);
  }

  /** At trial displacements, which are reached from the committed ones. */
  restoringForces(displacements: Float64Array): Float64Array {
    const forces = new Float64Array(displacements.length);
    const { parts } = this.#frame;
    for (let i = 0; i < parts.length; i++) {
      const value = valueAt(parts[i].deformation, displacements);
      scatter(parts[i].deformation, this.#springs[i]?.try(value) ?? parts[i].stiffness * value, forces);
    }
    return forces;
  }

  /** The tangent matrix at the last trial. It is factored again only if it has changed. */
  tangent(added: readonly AddedStiffness[]): Skyline | undefined {
    const { parts } = this.#frame;
    const tangents = parts.map(({ stiffness }, i) =>
      Math.max(this.#springs[i]?.tangent ?? stiffness, MIN_TANGENT_RATIO * stiffness),
    );
    if (added === this.#added && tangents.every((each, i) => each === this.#tangents[i])) return this.#matrix;
    this.#matrix.clear();
    for (let i = 0; i < parts.length; i++) this.#matrix.add(parts[i].deformation, tangents[i]);
    for (const { movement, stiffness } of added) this.#matrix.add(movement, stiffness);
    const isPositiveDefinite = this.#matrix.factor() === undefined;
    [this.#tangents, this.#added] = [tangents, isPositiveDefinite ? added : undefined];
    return isPositiveDefinite ? this.#matrix : undefined;
  }

  /**
   * The displacements that balance `load`, not yet committed. Undefined if the iteration does not converge.
   * `constrain` may change each correction and the load, for displacement control.
   */
  solve(
    load: Float64Array,
    added: readonly AddedStiffness[],
    constrain?: (correction: Float64Array, trial: Float64Array, matrix: Skyline) => void,
  ): Float64Array | undefined {
    const residualAt = (trial: Float64Array): Float64Array => {
      const residual = this.restoringForces(trial);
      for (let i = 0; i < residual.length; i++) residual[i] = load[i] - residual[i];
      for (const { movement, stiffness } of added)
        scatter(movement, -stiffness * (valueAt(movement, trial) - valueAt(movement, this.displacements)), residual);
      return residual;
    };
    const moved = (from: Float64Array, correction: Float64Array, stepLength: number): Float64Array => {
      const to = new Float64Array(from.length);
      for (let i = 0; i < to.length; i++) to[i] = from[i] + stepLength * correction[i];
      return to;
    };
    let trial = this.displacements;
    let residual = residualAt(trial);
    const stored = Math.abs(dotFloat64(this.forces, trial));
    this.#maxEnergy = Math.max(this.#maxEnergy, stored);
    let scale = Math.max(stored, PAST_ENERGY_FRACTION * this.#maxEnergy);

    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      const matrix = this.tangent(added);
      if (!matrix) return undefined;
      const correction = matrix.solve(residual);
      if (constrain) {
        constrain(correction, trial, matrix);
        residual = residualAt(trial);
      }
      const energy = Math.abs(dotFloat64(correction, residual));
      scale = Math.max(scale, energy);
      if (iteration > 0 && energy <= TOLERANCE * scale) return trial;
      // Line search by bisection, since a full correction overshoots where a tangent changes.
      const from = trial;
      for (let [low, high, stepLength, tries] = [0, 1, 1, 0]; tries < 30; tries++, stepLength = (low + high) / 2) {
        trial = moved(from, correction, stepLength);
        residual = residualAt(trial);
        const slope = dotFloat64(correction, residual);
        if ((constrain && iteration === 0) || Math.abs(slope) <= 0.5 * energy || (slope > 0 && stepLength === 1)) break;
        if (slope > 0) low = stepLength;
        else high = stepLength;
      }
    }
    return undefined;
  }

  commit(displacements: Float64Array): void {
    this.forces = this.restoringForces(displacements);
    this.displacements = displacements;
    for (const spring of this.#springs) spring?.commit();
  }

  /** A part that has failed, or whose falling backbone has lost all its strength. */
  collapsed(): Part | undefined {
    return this.#frame.parts.find(
      ({ yielding, deformation }, i) =>
        yielding &&
        (this.#springs[i]?.hasFailed || Math.abs(valueAt(deformation, this.displacements)) >= yielding.collapse),
    );
  }
}
