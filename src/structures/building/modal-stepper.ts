import { InputError } from "../../common/errors.ts";
import { significant, square } from "../../common/numbers.ts";
import { type Building, type BuildingMode, buildingModes, geometricStiffnesses, type StoreyPeaks } from "./building.ts";
import { collapseDrifts } from "./collapse.ts";

/** Fine enough for the first mode's peaks and the last mode's phase. */
export const defaultBuildingStep = (modes: readonly BuildingMode[]): number =>
  Math.min(modes[0].period / 200, modes[modes.length - 1].period / 40);

export function checkStep(step: number, modes: readonly BuildingMode[]): void {
  const limit = modes[modes.length - 1].period / Math.PI;
  if (step >= limit)
    throw new InputError(
      `step ${step} is unstable: central differences need less than ${significant(limit, 3)} s, the shortest period over π`,
    );
}

/**
 * The central difference method in modal coordinates (Ohi and Lee 2000, equations 3 to 6). It gives drifts and takes
 * storey shears, which may come from springs or from a test specimen. It adds P–Δ to them as a load, so its modes
 * need only uncouple the mass and the damping.
 */
export class ModalStepper {
  readonly drifts: Float64Array;
  readonly peakDrifts: Float64Array;
  /** The floors' absolute accelerations at the last shears. */
  readonly accelerations: Float64Array;
  readonly peakAccelerations: Float64Array;
  readonly #step: number;
  /** Each mode's storey drifts, row after row. */
  readonly #shapes: Float64Array;
  readonly #participation: Float64Array;
  readonly #retention: Float64Array;
  readonly #gain: Float64Array;
  readonly #position: Float64Array;
  readonly #increment: Float64Array;
  readonly #loads: Float64Array;
  readonly #geometricStiffnesses: Float64Array;
  /** The shears less P–Δ. */
  readonly #netShears: Float64Array;
  readonly #collapseDrifts: Float64Array;
  readonly #peakShears: Float64Array;
  /** The floors' displacements, and their increments over the last step. */
  readonly #floors: Float64Array;
  readonly #floorIncrements: Float64Array;
  #peakRoof = 0;
  #collapsed: number | undefined;

  /** `viscosities` are 2 h ω for each mode. Every floor starts at `velocity`, with the ground at `firstGround`. */
  constructor(
    building: Building,
    modes: readonly BuildingMode[],
    step: number,
    viscosities: readonly number[],
    velocity: number,
    firstGround = 0,
  ) {
    checkStep(step, buildingModes(building));
    const zeros = (): Float64Array => new Float64Array(modes.length);
    this.#step = step;
    this.#shapes = Float64Array.from(
      modes.flatMap(({ shape }) => shape.map((each, floor) => each - (shape[floor - 1] ?? 0))),
    );
    this.#participation = Float64Array.from(modes, (mode) => mode.participation);
    this.#retention = Float64Array.from(viscosities, (c) => (2 - c * step) / (2 + c * step));
    this.#gain = Float64Array.from(viscosities, (c) => (2 * step * step) / (2 + c * step));
    this.#increment = this.#participation.map((each) => each * step * (velocity + (firstGround * step) / 2));
    this.#collapseDrifts = Float64Array.from(collapseDrifts(building));
    this.#geometricStiffnesses = Float64Array.from(geometricStiffnesses(building));
    this.#netShears = zeros();
    this.drifts = zeros();
    this.#position = zeros();
    this.#loads = zeros();
    this.peakDrifts = zeros();
    this.#peakShears = zeros();
    this.#floors = zeros();
    this.#floorIncrements = zeros().fill(step * (velocity + (firstGround * step) / 2));
    this.accelerations = zeros();
    this.peakAccelerations = zeros();
  }

  /** Takes the shears at the present drifts, and moves on. False once a storey has collapsed. */
  advance(shears: Float64Array, ground: number): boolean {
    this.#takeShears(shears);
    this.#moveModes(ground);
    this.#moveFloors(ground);
    return this.#collapsed === undefined;
  }

  #takeShears(shears: Float64Array): void {
    const { drifts, peakDrifts } = this;
    const peakShears = this.#peakShears;
    for (let storey = 0; storey < drifts.length; storey++) {
      const drift = drifts[storey];
      const shear = shears[storey];
      if (Math.abs(drift) > peakDrifts[storey]) peakDrifts[storey] = Math.abs(drift);
      if (Math.abs(shear) > peakShears[storey]) peakShears[storey] = Math.abs(shear);
      if (Math.abs(drift) >= this.#collapseDrifts[storey]) this.#collapsed = storey + 1;
      this.#netShears[storey] = shear - this.#geometricStiffnesses[storey] * drift;
    }
    const roof = Math.abs(this.#floors[drifts.length - 1]);
    if (roof > this.#peakRoof) this.#peakRoof = roof;
  }

  #moveModes(ground: number): void {
    const shapes = this.#shapes;
    const netShears = this.#netShears;
    const size = netShears.length;
    for (let mode = 0, at = 0; mode < size; mode++) {
      let load = 0;
      for (let storey = 0; storey < size; storey++) load += shapes[at++] * netShears[storey];
      const increment =
        this.#retention[mode] * this.#increment[mode] - this.#gain[mode] * (load + this.#participation[mode] * ground);
      this.#loads[mode] = load;
      this.#increment[mode] = increment;
      this.#position[mode] += increment;
    }
  }

  /** An acceleration is the method's own second difference, so it balances the springs, P–Δ and the damping. */
  #moveFloors(ground: number): void {
    const { drifts, accelerations, peakAccelerations } = this;
    const shapes = this.#shapes;
    const position = this.#position;
    const floors = this.#floors;
    const increments = this.#floorIncrements;
    const perSquaredStep = 1 / (this.#step * this.#step);
    const size = drifts.length;
    let displacement = 0;
    for (let storey = 0; storey < size; storey++) {
      let drift = 0;
      for (let mode = 0, at = storey; mode < size; mode++, at += size) drift += shapes[at] * position[mode];
      displacement += drift;
      const increment = displacement - floors[storey];
      const acceleration = (increment - increments[storey]) * perSquaredStep + ground;
      drifts[storey] = drift;
      floors[storey] = displacement;
      increments[storey] = increment;
      accelerations[storey] = acceleration;
      if (Math.abs(acceleration) > peakAccelerations[storey]) peakAccelerations[storey] = Math.abs(acceleration);
    }
  }

  /** For a storey, counted from 0, that fails before its collapse drift. */
  collapse(storey: number): void {
    this.#collapsed = storey + 1;
  }

  /** For a storey, counted from 0, that has lost its brace. */
  setCollapseDrift(storey: number, drift: number): void {
    this.#collapseDrifts[storey] = drift;
  }

  /** The restoring force on each participation vector, with P–Δ, in N, at the last shears. */
  modalLoads(): number[] {
    return Array.from(this.#participation, (participation, mode) => participation * this.#loads[mode]);
  }

  /** The first mode's displacement increment over the last step. */
  get firstModeIncrement(): number {
    return this.#increment[0];
  }

  /** Over the last step, in J. */
  kineticEnergy(): number {
    return this.#increment.reduce((total, increment) => total + square(increment / this.#step) / 2, 0);
  }

  peaks(): StoreyPeaks {
    return {
      drifts: [...this.peakDrifts],
      shears: [...this.#peakShears],
      accelerations: [...this.peakAccelerations],
      roofDisplacement: this.#peakRoof,
      collapsed: this.#collapsed,
    };
  }
}
