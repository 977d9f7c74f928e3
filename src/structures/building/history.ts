import * as z from "zod";
import { InputError } from "../../common/errors.ts";
import { parseWith } from "../../common/parse.ts";
import { canFail } from "../../dynamics/hysteresis/properties.ts";
import type { Spring } from "../../dynamics/hysteresis/spring.ts";
import * as schemas from "../../dynamics/schemas.ts";
import { groundAt, type Motion, refinementFor, secondsOf, timelineOf } from "../../dynamics/sdof/oscillator.ts";
import { PeakMonitor, wasCutShort } from "../peak-monitor.ts";
import {
  type Building,
  type BuildingInput,
  type BuildingMode,
  buildingModes,
  buildingSchema,
  geometricStiffnesses,
  lostBrace,
  type StoreyPeaks,
  secantModes,
  springModes,
  storeySpring,
} from "./building.ts";
import { collapseDriftUnder, fellByPDelta } from "./collapse.ts";
import { checkStep, defaultBuildingStep, ModalStepper } from "./modal-stepper.ts";

export const impulseShape = {
  cycles: schemas
    .lengthOrAuto(z.number().positive().max(1000), "periods")
    .describe(
      "The length of the response to an impulse, in periods of the first mode. With auto, it continues until the peaks have settled",
    ),
  step: schemas
    .positive("seconds")
    .min(1e-7)
    .optional()
    .describe("The time step. The default is 1/200 of the longest period, or 1/40 of the shortest if that is less"),
};

const impulseSchema = z.strictObject({ velocity: schemas.positive("m/s"), ...impulseShape });

export interface Instant {
  readonly time: number;
  readonly drifts: readonly number[];
  /** The springs' forces, without P–Δ. */
  readonly shears: readonly number[];
  /** The floors' absolute accelerations, m/s². */
  readonly accelerations: readonly number[];
  /** The restoring force on each mode's participation vector, with P–Δ, N. */
  readonly modalLoads: readonly number[];
  /** Over the step that follows, J. */
  readonly kineticEnergy: number;
}

/** A test piece that replaces some storeys. Their stiffness in the model still sets the modes and the time step. */
export interface Specimen {
  /** Counted from 1. */
  readonly storeys: readonly number[];
  /** Imposes their drifts, in m, and reads their shears, in N. */
  impose(drifts: readonly number[], time: number): Promise<readonly number[]>;
}

type Impulse = z.output<typeof impulseSchema>;

interface StepCounts {
  readonly ofRecord: number;
  /** Of the whole history, unless its length is auto. */
  readonly stated: number | undefined;
}

/** A time history in progress. */
class BuildingSimulation {
  readonly stepper: ModalStepper;
  readonly shears: Float64Array;
  readonly step: number;
  readonly monitor: PeakMonitor;
  readonly #building: Building;
  readonly #steps: StepCounts;
  readonly #springs: Spring[];
  /** The storeys that can fail before their collapse drift, by exhausting their energy capacity. */
  readonly #canFail: readonly number[];
  /** With gravity, the storeys whose brace may yet fail in that way, and so bring the collapse drift nearer. */
  #braceCanFail: readonly number[];
  #index = 0;
  #isStanding = true;

  /** `tested` are the storeys, from 1, that a specimen replaces. */
  constructor(
    building: Building,
    stepper: ModalStepper,
    step: number,
    steps: StepCounts,
    tested: readonly number[] = [],
  ) {
    this.stepper = stepper;
    this.step = step;
    this.monitor = new PeakMonitor(buildingModes(building)[0].period);
    this.#building = building;
    this.#steps = steps;
    this.#springs = building.storeys.map(storeySpring);
    this.#canFail = [...this.#springs.keys()].filter(
      (i) => this.#springs[i].hasFailed === false && !tested.includes(i + 1),
    );
    this.#braceCanFail = building.storeys.flatMap(({ brace }, i) =>
      building.gravity && brace && canFail(brace.model) && !tested.includes(i + 1) ? i : [],
    );
    this.shears = new Float64Array(building.storeys.length);
  }

  peaks(): StoreyPeaks {
    const brokenBraces = this.#springs.flatMap((spring, i) => (lostBrace(spring) ? i + 1 : []));
    return { ...this.peaksAndCause(), ...(brokenBraces.length > 0 && { brokenBraces }) };
  }

  peaksAndCause(): StoreyPeaks {
    const peaks = this.stepper.peaks();
    if (!peaks.collapsed || !this.#building.gravity) return peaks;
    const i = peaks.collapsed - 1;
    return { ...peaks, byPDelta: fellByPDelta(this.#building.storeys[i], peaks.drifts[i], this.#springs[i].hasFailed) };
  }

  #checkBraces(): void {
    for (const i of this.#braceCanFail) {
      if (!lostBrace(this.#springs[i])) continue;
      const frame = { ...this.#building.storeys[i], brace: undefined };
      this.stepper.setCollapseDrift(i, collapseDriftUnder(frame, geometricStiffnesses(this.#building)[i]));
      this.#braceCanFail = this.#braceCanFail.filter((other) => other !== i);
    }
  }

  get time(): number {
    return this.#index * this.step;
  }

  get #mayStop(): boolean {
    return !this.#isStanding || this.monitor.hasSettled || this.monitor.isAtTimeLimit;
  }

  get isOver(): boolean {
    const { stated } = this.#steps;
    return stated === undefined ? this.#mayStop : !this.#isStanding || this.#index > stated;
  }

  loadSprings(): void {
    for (let storey = 0; storey < this.shears.length; storey++)
      this.shears[storey] = this.#springs[storey].move(this.stepper.drifts[storey]);
  }

  advance(ground: number, observe?: (instant: Instant) => void): void {
    const { stepper } = this;
    const drifts = observe && [...stepper.drifts];
    for (const storey of this.#canFail) if (this.#springs[storey].hasFailed) stepper.collapse(storey);
    if (this.#braceCanFail.length > 0) this.#checkBraces();
    this.#isStanding = stepper.advance(this.shears, ground);
    if (drifts)
      observe({
        time: this.time,
        drifts,
        shears: [...this.shears],
        accelerations: [...stepper.accelerations],
        modalLoads: stepper.modalLoads(),
        kineticEnergy: stepper.kineticEnergy(),
      });
    const free = this.#index++ - this.#steps.ofRecord;
    if (free >= 0) this.monitor.update(free * this.step, stepper.peakDrifts, stepper.firstModeIncrement);
  }

  /** After a stated length the motion is continued, unreported, to check that no peak was still to come. */
  run(groundAtStep: (index: number) => number, observe?: (instant: Instant) => void): StoreyPeaks {
    while (!this.isOver) {
      this.loadSprings();
      this.advance(groundAtStep(this.#index), observe);
    }
    const peaks = this.peaks();
    if (peaks.collapsed) return peaks;
    while (!this.#mayStop) {
      this.loadSprings();
      this.advance(0);
    }
    const grew = wasCutShort(peaks.drifts, this.stepper.peakDrifts);
    return { ...peaks, cutShort: grew || !this.#isStanding || !this.monitor.hasSettled };
  }
}

function impulseSimulation(
  building: Building,
  { velocity, cycles, step: given }: Impulse,
  tested?: readonly number[],
): BuildingSimulation {
  const modes = buildingModes(building);
  const step = given ?? defaultBuildingStep(modes);
  const undamped = modes.map(() => 0);
  const stepper = new ModalStepper(building, modes, step, undamped, velocity);
  const stated = cycles === "auto" ? undefined : Math.ceil((cycles * modes[0].period) / step);
  return new BuildingSimulation(building, stepper, step, { ofRecord: 0, stated }, tested);
}

/** Every floor starts at one velocity, and nothing damps it. */
export function impulseResponse(
  building: Building,
  impulse: Impulse,
  observe?: (instant: Instant) => void,
): StoreyPeaks {
  return impulseSimulation(building, impulse).run(() => 0, observe);
}

/** The impulse push-over (Ohi and Lee 2000), with a specimen in place of some storeys if one is given. */
export async function impulsePushover(
  model: BuildingInput,
  options: z.input<typeof impulseSchema> & {
    readonly specimen?: Specimen;
    readonly observe?: (instant: Instant) => void;
  },
): Promise<StoreyPeaks> {
  const { specimen, observe, ...impulse } = options;
  const building = parseWith(buildingSchema, model);
  const simulation = impulseSimulation(building, parseWith(impulseSchema, impulse), specimen?.storeys);
  if (!specimen) return simulation.run(() => 0, observe);
  const missing = specimen.storeys.find((storey) => !building.storeys[storey - 1]);
  if (missing !== undefined)
    throw new InputError(
      `the specimen stands for storey ${missing}, but the storeys are 1 to ${building.storeys.length}`,
    );

  while (!simulation.isOver) {
    simulation.loadSprings();
    const drifts = specimen.storeys.map((storey) => simulation.stepper.drifts[storey - 1]);
    const measured = await specimen.impose(drifts, simulation.time);
    for (const [i, storey] of specimen.storeys.entries()) {
      if (!Number.isFinite(measured?.[i]))
        throw new Error(`at ${simulation.time} s the specimen gave ${measured?.[i]} as the shear of storey ${storey}`);
      simulation.shears[storey - 1] = measured[i];
    }
    simulation.advance(0, observe);
  }
  const peaks = simulation.peaksAndCause();
  return peaks.collapsed ? peaks : { ...peaks, cutShort: simulation.monitor.isRising };
}

/**
 * Each mode's 2 h ω under Rayleigh damping: the building's own, or that which gives the first two modes `damping`.
 * P–Δ has no part in the damping, so these are the modes of the springs alone.
 */
function dampedModes(building: Building, damping: number): { modes: readonly BuildingMode[]; viscosities: number[] } {
  const modes = building.rayleigh ? springModes(building) : secantModes(building);
  const omegas = modes.map(({ period }) => (2 * Math.PI) / period);
  const [first, second = first] = omegas;
  const { mass, stiffness } = building.rayleigh ?? {
    mass: (2 * damping * first * second) / (first + second),
    stiffness: (2 * damping) / (first + second),
  };
  return { modes, viscosities: omegas.map((omega) => mass + stiffness * omega * omega) };
}

/** The damping ratio of the first mode of the springs alone. */
export function firstModeDamping(building: Building, damping: number): number {
  const { modes, viscosities } = dampedModes(building, damping);
  return (viscosities[0] * modes[0].period) / (4 * Math.PI);
}

/** The default time step for a record of this length. P–Δ raises the damping ratio, so the refinement is enough. */
export function earthquakeStep(building: Building, damping: number, seconds: number): number {
  const { period } = dampedModes(building, damping).modes[0];
  return (
    defaultBuildingStep(buildingModes(building)) / refinementFor(firstModeDamping(building, damping), period, seconds)
  );
}

interface EarthquakeOptions {
  readonly damping: number;
  readonly freeVibration: number | "auto";
  readonly step?: number;
  readonly scale?: number;
}

export function earthquakeResponse(
  building: Building,
  motion: Motion,
  { damping, freeVibration, step, scale = 1 }: EarthquakeOptions,
  observe?: (instant: Instant) => void,
): StoreyPeaks {
  if (step) checkStep(step, buildingModes(building));
  const { modes, viscosities } = dampedModes(building, damping);
  const substeps = Math.ceil(motion.dt / (step ?? earthquakeStep(building, damping, secondsOf(motion))) - 1e-9);
  const timeline = timelineOf(motion, substeps, freeVibration === "auto" ? 0 : freeVibration);
  const stepper = new ModalStepper(building, modes, timeline.step, viscosities, 0, scale * motion.acceleration[0]);
  const steps = {
    ofRecord: (motion.acceleration.length - 1) * substeps,
    stated: freeVibration === "auto" ? undefined : timeline.steps,
  };
  const simulation = new BuildingSimulation(building, stepper, timeline.step, steps);
  return simulation.run((index) => scale * groundAt(timeline, index), observe);
}
