import { clamp, largestMagnitude, square } from "../../common/numbers.ts";
import { heapOf, memoryOf } from "../../common/wasm.ts";
import { initialStiffnessRatio, rules } from "../hysteresis/rules.ts";
import { collapseOf, dragOf, LIGHT_DAMPING, type Oscillator, type Timeline } from "../oscillator.ts";
import { finenessOf } from "../search/fineness.ts";
import { loadScreen, type ScreenModule } from "./module.ts";
import { LOOPS, type Sketch } from "./sketch.ts";

/** Of the solver's steps in one. Longer ones would miss the ground's own quick movements. */
const MOST_STEPS = { initial: 8, tangent: 16 };
/** Stands for infinity, where a product with zero must stay zero. */
const HUGE = 1e30;

/** What oscillators must share to be stepped together. */
export interface Course {
  readonly loop: number;
  readonly followsTangent: boolean;
  readonly curve: Sketch["curve"];
  readonly ground: number;
  readonly blocks: number;
  /** The solver's steps in a block. */
  readonly blockSteps: number;
}

export interface Traced {
  readonly course: Course;
  readonly setting: number;
}

/** Whose record the screen's memory holds now. */
let resident: ScreenMemory | undefined;

/** The screen's memory for one timeline: the record, the same at long steps, and each oscillator's setting. */
export class ScreenMemory {
  readonly module: ScreenModule = loadScreen();
  /** Accelerations are held in this unit, which keeps any record within the range of floats. */
  readonly unit: number = 0;
  readonly #timeline: Timeline;
  readonly #hasty: boolean;
  readonly #grounds = new Map<number, number>();
  readonly #traced = new Map<Oscillator, Traced>();
  #courses: Course[] = [];
  #top = 0;

  constructor(timeline: Timeline, hasty: boolean) {
    this.#timeline = timeline;
    this.#hasty = hasty;
    this.unit = largestMagnitude(timeline.motion.acceleration);
  }

  #allocate(bytes: number): number {
    const address = this.#top;
    this.#top += 16 * Math.ceil(bytes / 16);
    memoryOf(this.module, this.#top);
    return address;
  }

  #moveIn(): void {
    if (resident === this) return;
    resident = this;
    const { acceleration } = this.#timeline.motion;
    this.#top = heapOf(this.module);
    const record = this.#allocate(8 * (acceleration.length + 1)) / 8;
    const memory = memoryOf(this.module, 0);
    memory.set(acceleration, record);
    memory[record + acceleration.length] = 0;
    this.#grounds.clear();
    this.#traced.clear();
    this.#courses = [];
  }

  #ground(stride: number, count: number): number {
    const known = this.#grounds.get(stride);
    if (known !== undefined) return known;
    const { module } = this;
    const { motion, substeps } = this.#timeline;
    const ground = this.#allocate(4 * count);
    module.coarsen(heapOf(module), motion.acceleration.length, substeps, stride, 1 / this.unit, ground, count);
    this.#grounds.set(stride, ground);
    return ground;
  }

  #course({ loop: name, curve }: Sketch, followsTangent: boolean, stride: number): Course {
    const blockSteps = stride * this.module.blockSteps.value;
    const loop = LOOPS.indexOf(name);
    const known = this.#courses.find(
      (each) =>
        each.loop === loop &&
        each.blockSteps === blockSteps &&
        each.followsTangent === followsTangent &&
        each.curve === curve,
    );
    if (known) return known;
    const blocks = Math.ceil(this.#timeline.steps / blockSteps);
    const course = {
      loop,
      followsTangent,
      curve,
      ground: this.#ground(stride, (blocks * blockSteps) / stride),
      blocks,
      blockSteps,
    };
    this.#courses.push(course);
    return course;
  }

  #adopt(oscillator: Oscillator): Traced {
    const { module } = this;
    const { period, stabilityCoefficient = 0, dampingModel = "initial" } = oscillator;
    const sketch = rules[oscillator.model].sketch(oscillator as never, stabilityCoefficient);
    const firstSlope = initialStiffnessRatio(oscillator);
    const stepsPerPeriod = period / Math.sqrt(firstSlope) / this.#timeline.step;
    const stride = clamp(
      Math.floor(stepsPerPeriod / finenessOf(oscillator).stepsPerPeriod + 1e-6),
      1,
      MOST_STEPS[dampingModel],
    );
    const step = stride * this.#timeline.step;
    const course = this.#course(sketch, dampingModel === "tangent", stride);
    // In the order of assembly/setting.ts.
    const numbers = [
      square((2 * Math.PI * step) / period),
      dragOf(oscillator, step),
      stabilityCoefficient,
      collapseOf(oscillator),
      firstSlope,
      sketch.linearReach ?? 1,
      oscillator.postYieldRatio,
      this.isHasty(oscillator) ? (sketch.caution ?? 1) : Infinity,
    ].concat(sketch.own);
    const setting = this.#allocate(module.settingBytes.value + (course.blocks + 1) * module.checkpointBytes.value);
    const fields = new Float32Array(module.memory.buffer, setting);
    for (let i = 0; i < numbers.length; i++) fields.fill(Math.min(HUGE, numbers[i]), 4 * i, 4 * i + 4);
    module.trace(setting, course.ground, course.blocks, course.followsTangent);
    const traced = { course, setting };
    this.#traced.set(oscillator, traced);
    return traced;
  }

  /** Whether its histories may end early. With next to no damping, a weak shaking can build up for ever. */
  isHasty({ damping }: Oscillator): boolean {
    return this.#hasty && damping >= LIGHT_DAMPING;
  }

  trace(oscillator: Oscillator): Traced {
    this.#moveIn();
    return this.#traced.get(oscillator) ?? this.#adopt(oscillator);
  }
}
