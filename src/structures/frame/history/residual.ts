import { dotFloat64, type LinearForm, scatter, valueAt } from "../linear-form.ts";
import type { FrameDynamics } from "./dynamics.ts";
import type { FrameState } from "./state.ts";

/** Estimates where a displacement or a deformation will come to rest, by unloading every part elastically. */
export class ResidualMonitor {
  residual = 0;
  /** How long the estimate has stayed within the tolerance. */
  steadyFor = 0;
  /** The value under the weights, if no part had yielded. */
  readonly #elastic: number;
  /** For each tracked part, its initial stiffness, and the value that a unit pair of forces on it gives. */
  readonly #stiffnesses: Float64Array;
  readonly #influences: Float64Array;
  #reference = Number.NaN;
  #since = 0;
  #inelasticSteps = -1;

  constructor({ frame, tracked }: FrameDynamics, form: LinearForm) {
    const unit = new Float64Array(frame.size);
    scatter(form, 1, unit);
    const flexibility = frame.stiffness.solve(unit);
    this.#elastic = dotFloat64(flexibility, frame.weights);
    this.#stiffnesses = Float64Array.from(tracked, ({ stiffness }) => stiffness);
    this.#influences = Float64Array.from(tracked, (part) => (part.spring ? valueAt(part.deformation, flexibility) : 0));
  }

  update(time: number, state: FrameState, tolerance: number): void {
    if (state.inelasticSteps !== this.#inelasticSteps) this.residual = this.#estimate(state);
    this.#inelasticSteps = state.inelasticSteps;
    if (!(Math.abs(this.residual - this.#reference) <= tolerance)) {
      this.#reference = this.residual;
      this.#since = time;
    }
    this.steadyFor = time - this.#since;
  }

  #estimate(state: FrameState): number {
    const stiffnesses = this.#stiffnesses;
    const influences = this.#influences;
    let residual = this.#elastic;
    for (let row = 0; row < influences.length; row++)
      residual += influences[row] * (stiffnesses[row] * state.deformation(row) - state.force(row));
    return residual;
  }
}
