import { significant } from "../../common/numbers.ts";
import type { Frame } from "./assemble.ts";
import { type AddedStiffness, Equilibrium } from "./equilibrium.ts";
import { scatter, valueAt } from "./linear-form.ts";
import type { Damping } from "./rayleigh.ts";

const MAX_HALVINGS = 8;

/** Newmark's (1959) average acceleration method, written with momenta so that massless freedoms need no acceleration. */
export class Newmark {
  readonly state: Equilibrium;
  /** Of each mass. */
  readonly velocities: Float64Array;
  readonly #frame: Frame;
  readonly #damping: Damping;
  readonly #step: number;
  readonly #onCommit: (displacements: Float64Array) => void;
  /** By the number of halvings. */
  readonly #added: AddedStiffness[][] = [];

  constructor(frame: Frame, damping: Damping, step: number, onCommit: (displacements: Float64Array) => void) {
    this.state = new Equilibrium(frame);
    this.velocities = new Float64Array(frame.masses.length);
    this.#frame = frame;
    this.#damping = damping;
    this.#step = step;
    this.#onCommit = onCommit;
  }

  #addedStiffness(step: number): AddedStiffness[] {
    const { mass: a, stiffness: b, parts } = this.#damping;
    const perMass = 4 / (step * step) + (2 * a) / step;
    const inertia = this.#frame.masses.map(({ movement, mass }) => ({ movement, stiffness: mass * perMass }));
    const dashpots = parts.map((part) => ({ movement: part.deformation, stiffness: (2 * b * part.stiffness) / step }));
    return b > 0 ? [...inertia, ...dashpots] : inertia;
  }

  /** One step, in which the ground's acceleration goes from `from` to `to`. If it does not converge, it is halved. */
  advance(from: number, to: number, time: number, halvings = 0): void {
    const { state, velocities } = this;
    const { masses } = this.#frame;
    const step = this.#step / (1 << halvings);
    this.#added[halvings] ??= this.#addedStiffness(step);
    const load = state.forces.map((force) => -force);
    for (let i = 0; i < velocities.length; i++) {
      const { movement, mass, direction } = masses[i];
      scatter(movement, mass * ((4 * velocities[i]) / step - (direction === "x" ? from + to : 0)), load);
    }
    const next = state.solve(load, this.#added[halvings]);
    if (!next) {
      if (halvings === MAX_HALVINGS)
        throw new Error(
          `the step at ${significant(time, 5)} s did not converge, even when divided by ${1 << MAX_HALVINGS}`,
        );
      this.advance(from, (from + to) / 2, time, halvings + 1);
      this.advance((from + to) / 2, to, time + step / 2, halvings + 1);
      return;
    }
    for (let i = 0; i < velocities.length; i++) {
      const { movement } = masses[i];
      velocities[i] = (2 * (valueAt(movement, next) - valueAt(movement, state.displacements))) / step - velocities[i];
    }
    state.commit(next);
    this.#onCommit(next);
  }
}
