import * as z from "zod";
import { InputError } from "../../common/errors.ts";
import { parseWith } from "../../common/parse.ts";
import * as schemas from "../../dynamics/schemas.ts";
import { groundAt, type Motion, refinementFor, secondsOf, timelineOf } from "../../dynamics/sdof/oscillator.ts";
import { CUT_SHORT_FACTOR, PeakMonitor } from "../peak-monitor.ts";
import {
  type Building,
  type BuildingInput,
  type BuildingMode,
  buildingModes,
  buildingSchema,
  lostBrace,
  type StoreyPeaks,
  secantModes,
  storeySpring,
} from "./building.ts";
import { checkStep, defaultBuildingStep, ModalStepper } from "./modal-stepper.ts";

export const impulseShape = {
  cycles: schemas
    .lengthOrAuto(z.number().positive().max(1000), "periods")
    .describe("An impulse is followed for this many first-mode periods. With auto, until its peaks have settled"),
  step: schemas.positive("seconds").min(1e-7).optional(),
};

const impulseSchema = z.strictObject({ velocity: schemas.positive("m/s"), ...impulseShape });

export interface Instant {
  readonly time: number;
  readonly drifts: readonly number[];
  readonly shears: readonly number[];
  /** The restoring force on each mode's participation vector, N. */
  readonly modalLoads: readonly number[];
  /** Over the step that follows, J. */
  readonly kineticEnergy: number;
}

/** A test piece that stands in for some storeys. The model's stiffness for them sets the modes and the step. */
export interface Specimen {
  /** Counted from 1. */
  readonly storeys: readonly number[];
  /** Imposes their drifts, in m, and reads their shears, in N. */
  impose(drifts: readonly number[], time: number): Promise<readonly number[]>;
}

type Impulse = z.output<typeof impulseSchema>;

/** In steps: how long the ground shakes, and where the user says that the history ends. */
interface Length {
  readonly shaken: number;
  readonly stated: number | undefined;
}

/** A history that is moved on one step at a time. */
class History {
  readonly stepper: ModalStepper;
  readonly shears: Float64Array;
  readonly step: number;
  readonly watch: PeakMonitor;
  readonly #length: Length;
  readonly #springs: ReturnType<typeof storeySpring>[];
  /** The storeys whose springs can fail short of their collapse drift, by using up their energy. */
  readonly #failing: readonly number[];
  #index = 0;
  #standing = true;

  /** `tested` are the storeys, from 1, for which a specimen answers. */
  constructor(building: Building, stepper: ModalStepper, step: number, length: Length, tested: readonly number[] = []) {
    this.stepper = stepper;
    this.step = step;
    this.watch = new PeakMonitor(buildingModes(building)[0].period);
    this.#length = length;
    this.#springs = building.storeys.map(storeySpring);
    this.#failing = [...this.#springs.keys()].filter(
      (i) => this.#springs[i].hasFailed === false && !tested.includes(i + 1),
    );
    this.shears = new Float64Array(building.storeys.length);
  }

  peaks(): StoreyPeaks {
    const brokenBraces = this.#springs.flatMap((spring, i) => (lostBrace(spring) ? i + 1 : []));
    return { ...this.stepper.peaks(), ...(brokenBraces.length > 0 && { brokenBraces }) };
  }

  get time(): number {
    return this.#index * this.step;
  }

  get #isSettled(): boolean {
    return !this.#standing || this.watch.isQuiet || this.watch.hasGivenUp;
  }

  get isOver(): boolean {
    const { stated } = this.#length;
    return stated === undefined ? this.#isSettled : !this.#standing || this.#index > stated;
  }

  loadSprings(): void {
    for (let storey = 0; storey < this.shears.length; storey++)
      this.shears[storey] = this.#springs[storey].move(this.stepper.drifts[storey]);
  }

  advance(ground: number, observe?: (instant: Instant) => void): void {
    const { stepper } = this;
    const drifts = observe && [...stepper.drifts];
    for (const storey of this.#failing) if (this.#springs[storey].hasFailed) stepper.collapse(storey);
    this.#standing = stepper.advance(this.shears, ground);
    if (drifts)
      observe({
        time: this.time,
        drifts,
        shears: [...this.shears],
        modalLoads: stepper.modalLoads(),
        kineticEnergy: stepper.kineticEnergy(),
      });
    const free = this.#index++ - this.#length.shaken;
    if (free >= 0) this.watch.see(free * this.step, stepper.peakDrifts, stepper.firstChange);
  }

  /** A history of a stated length is followed on unseen, to tell whether it was long enough. */
  run(groundOf: (index: number) => number, observe?: (instant: Instant) => void): StoreyPeaks {
    while (!this.isOver) {
      this.loadSprings();
      this.advance(groundOf(this.#index), observe);
    }
    const peaks = this.peaks();
    if (peaks.collapsed) return peaks;
    while (!this.#isSettled) {
      this.loadSprings();
      this.advance(0);
    }
    const grew = peaks.drifts.some((drift, i) => this.stepper.peakDrifts[i] > CUT_SHORT_FACTOR * drift);
    return { ...peaks, cutShort: grew || !this.#standing || !this.watch.isQuiet };
  }
}

function impulseHistory(
  building: Building,
  { velocity, cycles, step: given }: Impulse,
  tested?: readonly number[],
): History {
  const modes = buildingModes(building);
  const step = given ?? defaultBuildingStep(modes);
  const stepper = new ModalStepper(
    building,
    modes,
    step,
    modes.map(() => 0),
    velocity,
  );
  const stated = cycles === "auto" ? undefined : Math.ceil((cycles * modes[0].period) / step);
  return new History(building, stepper, step, { shaken: 0, stated }, tested);
}

/** Every floor starts at one velocity, and nothing damps it. */
export function impulseResponse(
  building: Building,
  impulse: Impulse,
  observe?: (instant: Instant) => void,
): StoreyPeaks {
  return impulseHistory(building, impulse).run(() => 0, observe);
}

/** The impulse push-over (Ohi and Lee), with a specimen in place of some storeys if one is given. */
export async function impulsePushover(
  model: BuildingInput,
  options: z.input<typeof impulseSchema> & {
    readonly specimen?: Specimen;
    readonly observe?: (instant: Instant) => void;
  },
): Promise<StoreyPeaks> {
  const { specimen, observe, ...impulse } = options;
  const building = parseWith(buildingSchema, model);
  const history = impulseHistory(building, parseWith(impulseSchema, impulse), specimen?.storeys);
  if (!specimen) return history.run(() => 0, observe);
  const missing = specimen.storeys.find((storey) => !building.storeys[storey - 1]);
  if (missing !== undefined)
    throw new InputError(
      `the specimen stands for storey ${missing}, but the storeys are 1 to ${building.storeys.length}`,
    );

  while (!history.isOver) {
    history.loadSprings();
    const measured = await specimen.impose(
      specimen.storeys.map((storey) => history.stepper.drifts[storey - 1]),
      history.time,
    );
    for (const [i, storey] of specimen.storeys.entries()) {
      if (!Number.isFinite(measured?.[i]))
        throw new Error(`at ${history.time} s the specimen gave ${measured?.[i]} as the shear of storey ${storey}`);
      history.shears[storey - 1] = measured[i];
    }
    history.advance(0, observe);
  }
  const peaks = history.stepper.peaks();
  return peaks.collapsed ? peaks : { ...peaks, cutShort: history.watch.isRising };
}

/** The modes to step in, and each one's 2 h ω: by the building's own Rayleigh damping, or with `damping` in the first two. */
function dampedModes(building: Building, damping: number): { modes: readonly BuildingMode[]; viscosities: number[] } {
  const modes = building.rayleigh ? buildingModes(building) : secantModes(building);
  const omegas = modes.map(({ period }) => (2 * Math.PI) / period);
  const [first, second = first] = omegas;
  const { mass, stiffness } = building.rayleigh ?? {
    mass: (2 * damping * first * second) / (first + second),
    stiffness: (2 * damping) / (first + second),
  };
  return { modes, viscosities: omegas.map((omega) => mass + stiffness * omega * omega) };
}

/** The default, for a record of this many seconds. */
export function earthquakeStep(building: Building, damping: number, seconds: number): number {
  const { modes, viscosities } = dampedModes(building, damping);
  const { period } = modes[0];
  return (
    defaultBuildingStep(buildingModes(building)) /
    refinementFor((viscosities[0] * period) / (4 * Math.PI), period, seconds)
  );
}

export function earthquakeResponse(
  building: Building,
  motion: Motion,
  {
    damping,
    freeVibration,
    step,
    scale = 1,
  }: { damping: number; freeVibration: number | "auto"; step?: number; scale?: number },
  observe?: (instant: Instant) => void,
): StoreyPeaks {
  if (step) checkStep(step, buildingModes(building));
  const { modes, viscosities } = dampedModes(building, damping);
  const substeps = Math.ceil(motion.dt / (step ?? earthquakeStep(building, damping, secondsOf(motion))) - 1e-9);
  const timeline = timelineOf(motion, substeps, freeVibration === "auto" ? 0 : freeVibration);
  const stepper = new ModalStepper(building, modes, timeline.step, viscosities, 0, scale * motion.acceleration[0]);
  const length = {
    shaken: (motion.acceleration.length - 1) * substeps,
    stated: freeVibration === "auto" ? undefined : timeline.steps,
  };
  return new History(building, stepper, timeline.step, length).run(
    (index) => scale * groundAt(timeline, index),
    observe,
  );
}
