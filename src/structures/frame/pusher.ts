// Pushes a frame sideways under displacement control (Batoz and Dhatt 1979), with its weights held.

import { InputError } from "../../common/errors.ts";
import { GRAVITY, sum } from "../../common/numbers.ts";
import type { CurvePoint } from "../../design/idealise.ts";
import { type AddedStiffness, Equilibrium } from "./equilibrium.ts";
import type { Frame, Part } from "./frame.ts";
import { scatter, valueAt } from "./linear-form.ts";
import type { Extremes } from "./named-parts.ts";
import type { SparseMatrix } from "./sparse-matrix.ts";

/** Horizontal loads that add up to g times the horizontal mass, so that their factor is the seismic coefficient. */
export function lateralLoad({ size, loads, masses, mass }: Frame): Float64Array {
  const shares =
    loads.length > 0
      ? loads
      : masses.filter(({ direction }) => direction === "x").map((each) => ({ ...each, load: each.mass }));
  const total = sum(shares.map(({ load }) => load));
  if (!(total > 0)) throw new InputError("the nodes' loads must add up to more than zero");
  const pattern = new Float64Array(size);
  for (const { movement, load } of shares) scatter(movement, (load / total) * mass * GRAVITY, pattern);
  return pattern;
}

/** Called at the start, and after each step. */
export type PushObserver = (point: CurvePoint, state: Equilibrium) => void;

/** Each part's extremes, in the steps that `observe` has seen. */
export function pushExtremes({ parts }: Frame): { observe: PushObserver; extremes(index: number): Extremes } {
  const extremes = parts.map(() => ({ largest: -Infinity, smallest: Infinity, peakForce: 0 }));
  return {
    extremes: (index) => extremes[index],
    observe(_point, state) {
      for (const [i, each] of extremes.entries()) {
        const deformation = valueAt(parts[i].deformation, state.displacements);
        each.largest = Math.max(each.largest, deformation);
        each.smallest = Math.min(each.smallest, deformation);
        each.peakForce = Math.max(each.peakForce, Math.abs(state.forceOf(i)));
      }
    },
  };
}

export interface PushStep extends CurvePoint {
  readonly trial: Float64Array;
}

/** Displacements of the top are counted from where the weights left it. */
export class Pusher {
  readonly state: Equilibrium;
  readonly curve: CurvePoint[] = [{ displacement: 0, coefficient: 0 }];
  /** The displacements that the loads add while the frame is elastic, at a coefficient of 1, and the top's. */
  readonly elastic: Float64Array;
  readonly flexibility: number;
  readonly #frame: Frame;
  readonly #pattern: Float64Array;
  readonly #observe: PushObserver | undefined;
  /**
   * With P–Δ the curve may fall, and the tangent matrix is then indefinite. A spring on the top keeps it positive
   * definite. Each step adds the load that stretches this spring to the target, so it does not change the solution.
   */
  readonly #holding: readonly AddedStiffness[];

  constructor(frame: Frame, observe?: PushObserver) {
    this.#frame = frame;
    this.#pattern = lateralLoad(frame);
    this.#observe = observe;
    this.state = new Equilibrium(frame);
    this.elastic = frame.stiffness.solve(this.#pattern);
    this.flexibility = valueAt(frame.top, this.elastic);
    if (!(this.flexibility > 0))
      throw new InputError("the pushover's loads do not push the top forwards; check top, and the nodes' load");
    const stiffness = (100 * frame.mass * GRAVITY) / this.flexibility;
    this.#holding = frame.geometric.length > 0 ? [{ movement: frame.top, stiffness }] : [];
    observe?.(this.last, this.state);
  }

  get last(): CurvePoint {
    return this.curve[this.curve.length - 1];
  }

  /** The equilibrium at this displacement, not yet committed. Undefined if the iteration does not converge. */
  tryAt(displacement: number): PushStep | undefined {
    const [{ top, weights, rest }, pattern] = [this.#frame, this.#pattern];
    const target = valueAt(top, rest) + displacement;
    const held = weights.slice();
    for (const { stiffness } of this.#holding)
      scatter(top, stiffness * (target - valueAt(top, this.state.displacements)), held);
    let { coefficient } = this.last;
    const load = held.map((value, i) => value + coefficient * pattern[i]);
    const constrain = (correction: Float64Array, trial: Float64Array, matrix: SparseMatrix): void => {
      const unit = matrix.solve(pattern);
      const increment = (target - valueAt(top, trial) - valueAt(top, correction)) / valueAt(top, unit);
      coefficient += increment;
      for (let i = 0; i < load.length; i++) {
        correction[i] += increment * unit[i];
        load[i] = held[i] + coefficient * pattern[i];
      }
    };
    const trial = this.state.solve(load, this.#holding, constrain);
    return trial && { displacement, coefficient, trial };
  }

  commit({ displacement, coefficient, trial }: PushStep): void {
    this.state.commit(trial);
    this.curve.push({ displacement, coefficient });
    this.#observe?.(this.last, this.state);
  }

  /** A hinge that has reached its ultimate rotation at these displacements. */
  pastUltimate(displacements: Float64Array = this.state.displacements): Part | undefined {
    return this.#frame.parts.find(
      ({ deformation, yielding }) =>
        yielding?.ultimate !== undefined && Math.abs(valueAt(deformation, displacements)) >= yielding.ultimate,
    );
  }
}
