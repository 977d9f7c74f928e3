import { clamp, largestMagnitude, square } from "../../../common/numbers.ts";
import { heapOf, memoryOf } from "../../../common/wasm.ts";
import { initialStiffnessRatio, rules } from "../../hysteresis/rules.ts";
import {
  allowsEarlyStop,
  collapseDuctilityOf,
  dampingTerm,
  type Oscillator,
  type Timeline,
} from "../../sdof/oscillator.ts";
import { finenessOf } from "../../search/fineness.ts";
import { loadScreen, type ScreenModule } from "./module.ts";
import { LOOPS, type Sketch } from "./sketch.ts";

/** Of the solver's steps in one. Longer ones would miss the ground's own quick movements. */
const MOST_STEPS = { initial: 8, tangent: 16 };
/** Stands for infinity, where a product with zero must stay zero. */
const HUGE = 1e30;

/** The record at one length of step. */
interface Ground {
  readonly address: number;
  readonly blocks: number;
  /** The solver's steps in one. */
  readonly stride: number;
  /** The share of the record's mean square that it keeps. */
  readonly keeps: number;
}

/** What oscillators must share to be stepped together. */
export interface Course {
  readonly loop: number;
  readonly hasTangentDamping: boolean;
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

/** A record has a timeline for each of several periods. */
const units = new WeakMap<Float64Array, number>();

/** Whose record the screen's memory holds now. */
let resident: ScreenMemory | undefined;

/** The screen's memory for one timeline: the record, the same at long steps, and each oscillator's setting. */
export class ScreenMemory {
  readonly module: ScreenModule = loadScreen();
  /** Accelerations are held in this unit, which keeps any record within the range of floats. */
  readonly unit: number = 0;
  readonly #timeline: Timeline;
  readonly #hasty: boolean;
  readonly #grounds = new Map<number, Ground>();
  readonly #traced = new Map<Oscillator, Traced>();
  /** A setting for each linear history. */
  readonly #twins = new Map<string, number>();
  #courses: Course[] = [];
  #top = 0;

  constructor(timeline: Timeline, hasty: boolean) {
    this.#timeline = timeline;
    this.#hasty = hasty;
    const { acceleration } = timeline.motion;
    this.unit = units.get(acceleration) ?? largestMagnitude(acceleration);
    units.set(acceleration, this.unit);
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
    this.#twins.clear();
    this.#courses = [];
  }

  #ground(stride: number): Ground {
    const known = this.#grounds.get(stride);
    if (known) return known;
    const { module, unit } = this;
    const { motion, substeps, steps } = this.#timeline;
    const blocks = Math.ceil(steps / stride / module.blockSteps.value);
    const count = blocks * module.blockSteps.value;
    const address = this.#allocate(4 * count);
    const keeps = module.coarsen(
      heapOf(module),
      motion.acceleration.length,
      substeps,
      stride,
      1 / unit,
      address,
      count,
    );
    const ground = { address, blocks, stride, keeps };
    this.#grounds.set(stride, ground);
    return ground;
  }

  /** At the longest steps that serve an oscillator with this many of the solver's steps to its first period. */
  #groundFor(oscillator: Oscillator, steps: number): Ground {
    const { stepsPerPeriod, keeps } = finenessOf(oscillator);
    const most = MOST_STEPS[oscillator.dampingModel ?? "initial"];
    let ground = this.#ground(clamp(Math.floor(steps / stepsPerPeriod + 1e-6), 1, most));
    while (ground.keeps < keeps && ground.stride > 1) ground = this.#ground(Math.floor(0.7 * ground.stride));
    return ground;
  }

  #course({ loop: name, curve }: Sketch, hasTangentDamping: boolean, { address, blocks, stride }: Ground): Course {
    const loop = LOOPS.indexOf(name);
    const known = this.#courses.find(
      (each) =>
        each.loop === loop &&
        each.ground === address &&
        each.hasTangentDamping === hasTangentDamping &&
        each.curve === curve,
    );
    if (known) return known;
    const blockSteps = stride * this.module.blockSteps.value;
    const course = { loop, hasTangentDamping, curve, ground: address, blocks, blockSteps };
    this.#courses.push(course);
    return course;
  }

  #adopt(oscillator: Oscillator): Traced {
    const { module } = this;
    const { period, stabilityCoefficient = 0, dampingModel } = oscillator;
    const sketch = rules[oscillator.model].sketch(oscillator);
    const firstSlope = initialStiffnessRatio(oscillator);
    const ground = this.#groundFor(oscillator, period / Math.sqrt(firstSlope) / this.#timeline.step);
    const step = ground.stride * this.#timeline.step;
    const course = this.#course(sketch, dampingModel === "tangent", ground);
    const caution = this.isHasty(oscillator) ? (sketch.caution ?? 1) : Infinity;
    // In the order of assembly/setting.ts.
    const numbers = [
      square((2 * Math.PI * step) / period),
      dampingTerm(oscillator, step),
      stabilityCoefficient,
      collapseDuctilityOf(oscillator),
      firstSlope,
      sketch.linearReach ?? 1,
      oscillator.postYieldRatio,
      caution,
    ].concat(sketch.values);
    const setting = this.#allocate(module.settingBytes.value + (course.blocks + 1) * module.checkpointBytes.value);
    const fields = new Float32Array(module.memory.buffer, setting);
    for (let i = 0; i < numbers.length; i++) fields.fill(Math.min(HUGE, numbers[i]), 4 * i, 4 * i + 4);
    const key = [
      course.ground,
      period,
      oscillator.damping,
      stabilityCoefficient,
      dampingModel,
      firstSlope,
      caution,
    ].join();
    const twin = this.#twins.get(key) ?? 0;
    this.#twins.set(key, setting);
    module.trace(setting, twin, course.ground, course.blocks, course.hasTangentDamping);
    const traced = { course, setting };
    this.#traced.set(oscillator, traced);
    return traced;
  }

  /** Whether its histories may end early. */
  isHasty(oscillator: Oscillator): boolean {
    return this.#hasty && allowsEarlyStop(oscillator);
  }

  trace(oscillator: Oscillator): Traced {
    this.#moveIn();
    return this.#traced.get(oscillator) ?? this.#adopt(oscillator);
  }
}
