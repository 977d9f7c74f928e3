import { TrialSpring } from "../../dynamics/hysteresis/spring.ts";
import { emptyMatrix, type Frame, type Part } from "./assemble.ts";
import { dotFloat64, type LinearForm, scatter, valueAt } from "./linear-form.ts";
import type { Skyline } from "./skyline.ts";

/** A linear resistance to the step's own displacement: inertia, damping, or a jack. */
export interface AddedStiffness {
  readonly measure: LinearForm;
  readonly stiffness: number;
}

const MOST_ITERATIONS = 40;
const TOLERANCE = 1e-14;
/** A frame that comes to rest out of place has only rounding left for forces, so this share of its past energy still counts. */
const REMEMBERED = 1e-6;
/** Keeps the iteration's matrix positive when a part has no slope left. It does not change the answer. */
const LEAST_SLOPE = 1e-7;

export function yieldRatio({ deformation, yielding }: Part, state: Float64Array): number {
  if (!yielding) return 0;
  const size = Math.abs(valueAt(deformation, state));
  return yielding.yieldsAt ? size / yielding.yieldsAt : (size * yielding.stiffness) / yielding.yieldForce;
}

/** A frame's committed state, and Newton's method for its next one. */
export class Equilibrium {
  displacements: Float64Array;
  /** The parts' resistance at those displacements. */
  forces: Float64Array;
  readonly #frame: Frame;
  readonly #springs: (TrialSpring | undefined)[];
  readonly #matrix: Skyline;
  /** What the matrix was last factored for. */
  #slopes: number[] = [];
  #restraints: readonly AddedStiffness[] | undefined;
  #greatestEnergy = 0;

  constructor(frame: Frame) {
    this.#frame = frame;
    this.displacements = new Float64Array(frame.size);
    this.forces = new Float64Array(frame.size);
    this.#springs = frame.parts.map(({ yielding }) => yielding && new TrialSpring(yielding.spring()));
    this.#matrix = emptyMatrix(frame);
  }

  /** The parts' resistance at some displacements, reached from the committed ones. */
  resist(displacements: Float64Array): Float64Array {
    const forces = new Float64Array(displacements.length);
    const { parts } = this.#frame;
    for (let i = 0; i < parts.length; i++) {
      const value = valueAt(parts[i].deformation, displacements);
      scatter(parts[i].deformation, this.#springs[i]?.try(value) ?? parts[i].stiffness * value, forces);
    }
    return forces;
  }

  /** The tangent at the last trial. It is factored again only if a slope has changed. */
  tangent(restraints: readonly AddedStiffness[]): Skyline | undefined {
    const { parts } = this.#frame;
    const slopes = parts.map(({ stiffness }, i) =>
      Math.max(this.#springs[i]?.tangent ?? stiffness, LEAST_SLOPE * stiffness),
    );
    if (restraints === this.#restraints && slopes.every((slope, i) => slope === this.#slopes[i])) return this.#matrix;
    this.#matrix.clear();
    for (let i = 0; i < parts.length; i++) this.#matrix.add(parts[i].deformation, slopes[i]);
    for (const { measure, stiffness } of restraints) this.#matrix.add(measure, stiffness);
    const sound = this.#matrix.factor() === undefined;
    [this.#slopes, this.#restraints] = [slopes, sound ? restraints : undefined];
    return sound ? this.#matrix : undefined;
  }

  /**
   * Finds the displacements at which the parts and the restraints together balance `load`, and leaves them on trial.
   * `steer` may amend each correction and the load, for displacement control. Undefined if it does not converge.
   */
  solve(
    load: Float64Array,
    restraints: readonly AddedStiffness[],
    steer?: (correction: Float64Array, trial: Float64Array, matrix: Skyline) => void,
  ): Float64Array | undefined {
    const residualAt = (trial: Float64Array): Float64Array => {
      const residual = this.resist(trial);
      for (let i = 0; i < residual.length; i++) residual[i] = load[i] - residual[i];
      for (const { measure, stiffness } of restraints)
        scatter(measure, -stiffness * (valueAt(measure, trial) - valueAt(measure, this.displacements)), residual);
      return residual;
    };
    const moved = (from: Float64Array, correction: Float64Array, share: number): Float64Array => {
      const to = new Float64Array(from.length);
      for (let i = 0; i < to.length; i++) to[i] = from[i] + share * correction[i];
      return to;
    };
    let trial = this.displacements;
    let residual = residualAt(trial);
    const stored = Math.abs(dotFloat64(this.forces, trial));
    this.#greatestEnergy = Math.max(this.#greatestEnergy, stored);
    let scale = Math.max(stored, REMEMBERED * this.#greatestEnergy);

    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      const matrix = this.tangent(restraints);
      if (!matrix) return undefined;
      const correction = matrix.solve(residual);
      if (steer) {
        steer(correction, trial, matrix);
        residual = residualAt(trial);
      }
      const energy = Math.abs(dotFloat64(correction, residual));
      scale = Math.max(scale, energy);
      if (iteration > 0 && energy <= TOLERANCE * scale) return trial;
      // A correction that runs past a corner overshoots, so it is cut back to where the energy stops falling.
      const from = trial;
      for (let [low, high, share, tries] = [0, 1, 1, 0]; tries < 30; tries++, share = (low + high) / 2) {
        trial = moved(from, correction, share);
        residual = residualAt(trial);
        const slope = dotFloat64(correction, residual);
        if ((steer && iteration === 0) || Math.abs(slope) <= 0.5 * energy || (slope > 0 && share === 1)) break;
        if (slope > 0) low = share;
        else high = share;
      }
    }
    return undefined;
  }

  commit(displacements: Float64Array): void {
    this.forces = this.resist(displacements);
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
