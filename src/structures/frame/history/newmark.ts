import { significant } from "../../../common/numbers.ts";
import type { Spring } from "../../../dynamics/hysteresis/spring.ts";
import { type AddedStiffness, Equilibrium } from "../equilibrium.ts";
import { mostTilted } from "../gravity.ts";
import { type LinearForm, scatter, valueAt } from "../linear-form.ts";
import type { Clock } from "../springs/damper.ts";
import type { FrameDynamics } from "./dynamics.ts";
import type { Collapse, FrameState, Stepper } from "./state.ts";

const MAX_HALVINGS = 8;

/**
 * The plain solver: Newmark's (1959) average acceleration method, with Newton–Raphson iteration on the whole frame. It is
 * written with momenta, so that massless freedoms need no acceleration.
 */
export class Newmark implements Stepper, FrameState {
  readonly states: readonly FrameState[] = [this];
  readonly hasNewExtreme = true;
  collapse: Collapse | undefined;
  readonly #dynamics: FrameDynamics;
  readonly #step: number;
  readonly #scale: number;
  readonly #clock: Clock;
  readonly #state: Equilibrium;
  readonly #velocities: Float64Array;
  /** By the number of halvings. */
  readonly #added: AddedStiffness[][] = [];
  /** A row's `part` is its index in the frame. */
  readonly #rows: { form: LinearForm; part?: number; largest: number; smallest: number; peakForce: number }[];
  #steps = 0;

  constructor(dynamics: FrameDynamics, step: number, scale: number) {
    const { frame, tracked } = dynamics;
    this.#dynamics = dynamics;
    this.#step = step;
    this.#scale = scale;
    this.#clock = { step };
    this.#state = new Equilibrium(frame, this.#clock);
    this.#velocities = new Float64Array(frame.masses.length);
    const parts = tracked.map((part) => ({ form: part.deformation, part: frame.parts.indexOf(part) }));
    const extremes = { largest: -Infinity, smallest: Infinity, peakForce: 0 };
    this.#rows = [...parts, { form: frame.top }, { form: frame.footing }].map((row) => ({ ...row, ...extremes }));
    this.#keepExtremes();
  }

  get inelasticSteps(): number {
    return this.#steps;
  }

  advance(from: number, to: number): void {
    this.#advance(this.#scale * from, this.#scale * to, this.#steps++ * this.#step, 0);
  }

  /** It throws instead, since no other solver could take over. */
  hasFailed(): boolean {
    return false;
  }

  stop(): void {}

  at(form: LinearForm): number {
    return valueAt(form, this.#state.displacements);
  }

  velocity(mass: number): number {
    return this.#velocities[mass];
  }

  deformation(row: number): number {
    return this.at(this.#rows[row].form);
  }

  largest(row: number): number {
    return this.#rows[row].largest;
  }

  smallest(row: number): number {
    return this.#rows[row].smallest;
  }

  force(row: number): number {
    const { part } = this.#rows[row];
    return part === undefined ? 0 : this.#state.forceOf(part);
  }

  peakForce(row: number): number {
    return this.#rows[row].peakForce;
  }

  springOf(row: number): Spring | undefined {
    const { part } = this.#rows[row];
    return part === undefined ? undefined : this.#state.springOf(part);
  }

  #keepExtremes(): void {
    for (const [i, row] of this.#rows.entries()) {
      const deformation = this.deformation(i);
      row.largest = Math.max(row.largest, deformation);
      row.smallest = Math.min(row.smallest, deformation);
      row.peakForce = Math.max(row.peakForce, Math.abs(this.force(i)));
    }
  }

  #addedStiffness(step: number): AddedStiffness[] {
    const { frame, damping } = this.#dynamics;
    const perMass = 4 / (step * step) + (2 * damping.mass) / step;
    return [
      ...frame.masses.map(({ movement, mass }) => ({ movement, stiffness: mass * perMass })),
      ...frame.parts.map((part, i) => ({ movement: part.deformation, stiffness: (2 * damping.dashpots[i]) / step })),
    ].filter(({ stiffness }) => stiffness > 0);
  }

  /** A step that does not converge is halved. */
  #advance(from: number, to: number, time: number, halvings: number): void {
    if (this.collapse) return;
    const [state, velocities, { frame }] = [this.#state, this.#velocities, this.#dynamics];
    const step = this.#step / (1 << halvings);
    this.#clock.step = step;
    this.#added[halvings] ??= this.#addedStiffness(step);
    const load = state.forces.map((force, i) => 2 * frame.weights[i] - force);
    for (let i = 0; i < velocities.length; i++) {
      const { movement, mass, direction } = frame.masses[i];
      scatter(movement, mass * ((4 * velocities[i]) / step - (direction === "x" ? from + to : 0)), load);
    }
    const next = state.solve(load, this.#added[halvings]);
    if (next) {
      this.#commit(next, step);
    } else if (halvings < MAX_HALVINGS) {
      this.#advance(from, (from + to) / 2, time, halvings + 1);
      this.#advance((from + to) / 2, to, time + step / 2, halvings + 1);
    } else if (state.wasUnstable) {
      // A mechanism that has no mass falls at once, however short the step.
      this.collapse = { name: mostTilted(frame, (form) => this.at(form)).name };
    } else {
      throw new Error(
        `the step at ${significant(time, 5)} s did not converge, even when divided by ${1 << MAX_HALVINGS}`,
      );
    }
  }

  #commit(next: Float64Array, step: number): void {
    for (const [i, { movement }] of this.#dynamics.frame.masses.entries())
      this.#velocities[i] = (2 * (valueAt(movement, next) - this.at(movement))) / step - this.#velocities[i];
    this.#state.commit(next);
    this.#keepExtremes();
    const part = this.#state.collapsed();
    this.collapse = part && { name: part.name, part };
  }
}
