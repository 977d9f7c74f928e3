import * as z from "zod";
import { InputError } from "../../common/errors.ts";
import { parseWith } from "../../common/parse.ts";
import { groundAt, type Motion, timelineOf } from "../../dynamics/oscillator.ts";
import * as schemas from "../../dynamics/schemas.ts";
import {
  type Building,
  type BuildingInput,
  buildingSchema,
  modesOf,
  type StoreyPeaks,
  storeySpring,
} from "./building.ts";
import { checkStep, defaultStep, ModalStepper } from "./modal-stepper.ts";

export const impulseShape = {
  cycles: z
    .number()
    .positive()
    .max(1000)
    .default(3)
    .describe("An impulse is followed for this many first-mode periods"),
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

/** A history that is moved on one step at a time. */
class History {
  readonly stepper: ModalStepper;
  readonly shears: Float64Array;
  readonly step: number;
  readonly steps: number;
  readonly #springs: ReturnType<typeof storeySpring>[];

  constructor(building: Building, stepper: ModalStepper, step: number, steps: number) {
    this.stepper = stepper;
    this.step = step;
    this.steps = steps;
    this.#springs = building.storeys.map(storeySpring);
    this.shears = new Float64Array(building.storeys.length);
  }

  loadSprings(): void {
    for (let storey = 0; storey < this.shears.length; storey++)
      this.shears[storey] = this.#springs[storey].move(this.stepper.drifts[storey]);
  }

  advance(index: number, ground: number, observe?: (instant: Instant) => void): boolean {
    const drifts = observe && [...this.stepper.drifts];
    const standing = this.stepper.advance(this.shears, ground);
    if (drifts)
      observe({
        time: index * this.step,
        drifts,
        shears: [...this.shears],
        modalLoads: this.stepper.modalLoads(),
        kineticEnergy: this.stepper.kineticEnergy(),
      });
    return standing;
  }

  run(groundOf: (index: number) => number, observe?: (instant: Instant) => void): StoreyPeaks {
    for (let index = 0; index <= this.steps; index++) {
      this.loadSprings();
      if (!this.advance(index, groundOf(index), observe)) break;
    }
    return this.stepper.peaks();
  }
}

function impulseHistory(building: Building, { velocity, cycles, step: given }: Impulse): History {
  const modes = modesOf(building);
  const step = given ?? defaultStep(modes);
  return new History(
    building,
    new ModalStepper(
      building,
      modes,
      step,
      modes.map(() => 0),
      velocity,
    ),
    step,
    Math.ceil((cycles * modes[0].period) / step),
  );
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
  const history = impulseHistory(building, parseWith(impulseSchema, impulse));
  if (!specimen) return history.run(() => 0, observe);
  const missing = specimen.storeys.find((storey) => !building.storeys[storey - 1]);
  if (missing !== undefined)
    throw new InputError(
      `the specimen stands for storey ${missing}, but the storeys are 1 to ${building.storeys.length}`,
    );

  for (let index = 0; index <= history.steps; index++) {
    history.loadSprings();
    const measured = await specimen.impose(
      specimen.storeys.map((storey) => history.stepper.drifts[storey - 1]),
      index * history.step,
    );
    for (const [i, storey] of specimen.storeys.entries()) {
      if (!Number.isFinite(measured?.[i]))
        throw new Error(
          `at ${index * history.step} s the specimen gave ${measured?.[i]} as the shear of storey ${storey}`,
        );
      history.shears[storey - 1] = measured[i];
    }
    if (!history.advance(index, 0, observe)) break;
  }
  return history.stepper.peaks();
}

/** With the building's own Rayleigh damping, or else that which gives `damping` in the first two modes. */
export function earthquakeResponse(
  building: Building,
  motion: Motion,
  options: { damping: number; freeVibration: number; step?: number },
  observe?: (instant: Instant) => void,
): StoreyPeaks {
  const modes = modesOf(building);
  if (options.step) checkStep(options.step, modes);
  const timeline = timelineOf(
    motion,
    Math.ceil(motion.dt / (options.step ?? defaultStep(modes)) - 1e-9),
    options.freeVibration,
  );
  const omegas = modes.map(({ period }) => (2 * Math.PI) / period);
  const [first, second = first] = omegas;
  const { mass, stiffness } = building.rayleigh ?? {
    mass: (2 * options.damping * first * second) / (first + second),
    stiffness: (2 * options.damping) / (first + second),
  };
  const stepper = new ModalStepper(
    building,
    modes,
    timeline.step,
    omegas.map((omega) => mass + stiffness * omega * omega),
    0,
    motion.acceleration[0],
  );
  return new History(building, stepper, timeline.step, timeline.steps).run(
    (index) => groundAt(timeline, index),
    observe,
  );
}
