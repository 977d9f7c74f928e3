import { type Spring, TrialSpring } from "../../dynamics/hysteresis/spring.ts";
import type { Part, StaticFrame } from "./frame.ts";
import { lineSearch } from "./line-search.ts";
import { dotFloat64, type LinearForm, scatter, valueAt } from "./linear-form.ts";
import { SparseMatrix } from "./sparse-matrix.ts";
import type { Clock } from "./springs/damper.ts";
import { ratioTo } from "./springs/yielding.ts";

/** The effective stiffness of a mass or a dashpot, which acts on the step's displacement increment. */
export interface AddedStiffness {
  readonly movement: LinearForm;
  readonly stiffness: number;
}

const MAX_ITERATIONS = 100;
/** Rounding errors keep a frame with very stiff parts from the tight tolerance, so it is only tried for a while. */
const TOLERANCE = { tight: 1e-20, loose: 1e-14 };
const TIGHT_ITERATIONS = 6;
/** The tolerance is relative to the strain energy, which is zero at rest. So this much of its past maximum counts. */
const PAST_ENERGY_FRACTION = 1e-6;
/** Keeps the matrix positive definite when a part's tangent is zero or negative. It does not change the solution. */
const MIN_TANGENT_RATIO = 1e-7;
/** In radians. With P–Δ the energy falls without limit far away, so a long correction could jump past its minimum. */
const MAX_TILT_CORRECTION = 0.01;

export const yieldRatio = ({ deformation, yielding }: Part, state: Float64Array): number =>
  yielding ? ratioTo(yielding.yieldsAt, valueAt(deformation, state)) : 0;

/** Whether a part has failed, or its falling backbone has lost all its strength. */
export const hasCollapsed = ({ yielding }: Part, spring: Spring, deformation: number): boolean =>
  yielding !== undefined && (spring.hasFailed || ratioTo(yielding.collapse, deformation) >= 1);

/** A frame's committed state. The next is found by Newton–Raphson iteration with a line search. */
export class Equilibrium {
  displacements: Float64Array;
  /** The restoring forces. */
  forces: Float64Array;
  /** Whether P–Δ outweighed the tangent stiffness at some trial of the last `solve`. */
  wasUnstable = false;
  readonly #frame: StaticFrame;
  readonly #springs: (TrialSpring | undefined)[];
  /** Each part's force at the last trial, and in the committed state. */
  readonly #trialForces: Float64Array;
  readonly #partForces: Float64Array;
  readonly #matrix: SparseMatrix;
  /** What the matrix was last factored for. */
  #tangents: number[] = [];
  #added: readonly AddedStiffness[] | undefined;
  #leftOutPDelta = false;
  #maxEnergy = 0;

  /** It starts under the weights alone. Without a clock it is static, and dampers carry nothing. */
  constructor(frame: StaticFrame, clock?: Clock) {
    this.#frame = frame;
    this.#springs = frame.parts.map(({ spring, damper, deformation }) => {
      const made = spring?.() ?? (clock && damper?.(clock, valueAt(deformation, frame.rest)));
      return made && new TrialSpring(made);
    });
    this.#trialForces = new Float64Array(frame.parts.length);
    this.#partForces = new Float64Array(frame.parts.length);
    this.#matrix = new SparseMatrix(frame.sparsity);
    this.displacements = frame.rest;
    this.forces = frame.weights;
    this.commit(frame.rest);
  }

  /** At trial displacements, which are reached from the committed ones. */
  restoringForces(displacements: Float64Array): Float64Array {
    const forces = new Float64Array(displacements.length);
    const { parts, geometric } = this.#frame;
    for (let i = 0; i < parts.length; i++) {
      const value = valueAt(parts[i].deformation, displacements);
      this.#trialForces[i] = this.#springs[i]?.try(value) ?? parts[i].stiffness * value;
      scatter(parts[i].deformation, this.#trialForces[i], forces);
    }
    for (const { rotation, stiffness } of geometric)
      scatter(rotation, stiffness * valueAt(rotation, displacements), forces);
    return forces;
  }

  /**
   * The tangent matrix at the last trial. It is factored again only if it has changed. If P–Δ makes it indefinite, P–Δ
   * is left out of it, so that the iteration still moves towards a stable equilibrium.
   */
  tangent(added: readonly AddedStiffness[]): SparseMatrix | undefined {
    const { parts, geometric } = this.#frame;
    const tangents = parts.map(({ stiffness }, i) =>
      Math.max(this.#springs[i]?.tangent ?? stiffness, MIN_TANGENT_RATIO * stiffness),
    );
    const factorsWith = (terms: StaticFrame["geometric"]): boolean => {
      this.#matrix.clear();
      for (let i = 0; i < parts.length; i++) this.#matrix.add(parts[i].deformation, tangents[i]);
      for (const { movement, stiffness } of added) this.#matrix.add(movement, stiffness);
      for (const { rotation, stiffness } of terms) this.#matrix.add(rotation, stiffness);
      return this.#matrix.factor() === undefined;
    };
    if (added !== this.#added || tangents.some((each, i) => each !== this.#tangents[i])) {
      const isStable = factorsWith(geometric);
      this.#leftOutPDelta = !isStable && geometric.length > 0 && factorsWith([]);
      [this.#tangents, this.#added] = [tangents, isStable || this.#leftOutPDelta ? added : undefined];
    }
    this.wasUnstable ||= this.#leftOutPDelta;
    return this.#added && this.#matrix;
  }

  /**
   * The displacements that balance `load`, not yet committed. Undefined if the iteration does not converge.
   * `constrain` may change each correction and the load, for displacement control.
   */
  solve(
    load: Float64Array,
    added: readonly AddedStiffness[],
    constrain?: (correction: Float64Array, trial: Float64Array, matrix: SparseMatrix) => void,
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
    this.wasUnstable = false;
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
      const tolerance = iteration < TIGHT_ITERATIONS ? TOLERANCE.tight : TOLERANCE.loose;
      if (iteration > 0 && energy <= tolerance * scale) return trial;
      const from = trial;
      // The first correction of a controlled step takes the top to its target.
      const isWhole = constrain && iteration === 0;
      const reach = isWhole ? 1 : this.#reachOf(correction);
      const descentAt = (fraction: number): number => {
        trial = moved(from, correction, reach * fraction);
        residual = residualAt(trial);
        return energy > 0 ? dotFloat64(correction, residual) / energy : 0;
      };
      if (isWhole) descentAt(1);
      else lineSearch(descentAt, iteration);
    }
    return undefined;
  }

  /** The fraction of a correction that tilts no member by more than `MAX_TILT_CORRECTION`. */
  #reachOf(correction: Float64Array): number {
    let tilt = MAX_TILT_CORRECTION;
    for (const { rotation } of this.#frame.geometric) tilt = Math.max(tilt, Math.abs(valueAt(rotation, correction)));
    return MAX_TILT_CORRECTION / tilt;
  }

  commit(displacements: Float64Array): void {
    this.forces = this.restoringForces(displacements);
    this.displacements = displacements;
    this.#partForces.set(this.#trialForces);
    for (const spring of this.#springs) spring?.commit();
  }

  /** Of the part at this index, in the committed state. */
  forceOf(index: number): number {
    return this.#partForces[index];
  }

  springOf(index: number): Spring | undefined {
    return this.#springs[index]?.committed;
  }

  collapsed(): Part | undefined {
    return this.#frame.parts.find((part, i) => {
      const spring = this.springOf(i);
      return spring && hasCollapsed(part, spring, valueAt(part.deformation, this.displacements));
    });
  }
}
