import type { LinearForm } from "../linear-form.ts";
import { dotFloat64, scatter, valueAt } from "../linear-form.ts";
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

  constructor({ frame, tracked }: FrameDynamics, form: LinearForm) {
    const unit = new Float64Array(frame.size);
    scatter(form, 1, unit);
    const flexibility = frame.stiffness.solve(unit);
    this.#elastic = dotFloat64(flexibility, frame.weights);
    this.#stiffnesses = Float64Array.from(tracked, ({ stiffness }) => stiffness);
    this.#influences = Float64Array.from(tracked, (part) => (part.spring ? valueAt(part.deformation, flexibility) : 0));
  }

  update(time: number, state: FrameState, tolerance: number): void {
    const [stiffnesses, influences] = [this.#stiffnesses, this.#influences];
    let residual = this.#elastic;
    for (let row = 0; row < influences.length; row++)
      residual += influences[row] * (stiffnesses[row] * state.deformation(row) - state.force(row));
    this.residual = residual;
    if (!(Math.abs(residual - this.#reference) <= tolerance)) {
      this.#reference = residual;
      this.#since = time;
    }
    this.steadyFor = time - this.#since;
  }
}
