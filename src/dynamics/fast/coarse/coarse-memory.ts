import { clamp, largestMagnitude } from "../../../common/numbers.ts";
import { heapOf, memoryOf } from "../../../common/wasm.ts";
import { initialStiffnessRatio, rules } from "../../hysteresis/rules.ts";
import type { Oscillator, Timeline } from "../../sdof/oscillator.ts";
import { COARSE_STEP, resolutionFor } from "../../search/tuning.ts";
import { loadModule, writeOscillator } from "./module.ts";
import type { Surrogate } from "./surrogate.ts";

/** The record, downsampled. */
interface Ground {
  readonly address: number;
  readonly blocks: number;
  /** The exact solver's steps in one coarse step. */
  readonly stride: number;
  /** The share of the record's mean square that is kept. */
  readonly energyShare: number;
}

export interface Prepared {
  readonly address: number;
  readonly ground: Ground;
  readonly surrogate: Surrogate;
  /** Oscillators with the same key can be stepped together. */
  readonly batchKey: string;
}

/** A cache, since one record has several timelines. */
const units = new WeakMap<Float64Array, number>();

/** The coarse solver's memory for one timeline: the record, its downsampled copies, and each oscillator's data. */
export class CoarseMemory {
  /** Accelerations are held in this unit, which keeps any record within the range of floats. */
  readonly unit: number = 0;
  readonly #timeline: Timeline;
  readonly #grounds = new Map<number, Ground>();
  readonly #prepared = new Map<Oscillator, Prepared>();
  /** The address of an oscillator that has each elastic history. */
  readonly #elasticHistories = new Map<string, number>();
  #top = heapOf(loadModule());

  constructor(timeline: Timeline) {
    const { acceleration } = timeline.motion;
    this.#timeline = timeline;
    this.unit = units.get(acceleration) ?? largestMagnitude(acceleration);
    units.set(acceleration, this.unit);
    const record = this.#allocate(8 * (acceleration.length + 1)) / 8;
    const memory = memoryOf(loadModule(), 0);
    memory.set(acceleration, record);
    memory[record + acceleration.length] = 0;
  }

  #allocate(bytes: number): number {
    const address = this.#top;
    this.#top += 16 * Math.ceil(bytes / 16);
    memoryOf(loadModule(), this.#top);
    return address;
  }

  #ground(stride: number): Ground {
    const known = this.#grounds.get(stride);
    if (known) return known;
    const module = loadModule();
    const { motion, substeps, steps } = this.#timeline;
    const blocks = Math.ceil(steps / stride / module.BLOCK.value);
    const count = blocks * module.BLOCK.value;
    const address = this.#allocate(4 * count);
    const samples = motion.acceleration.length;
    const energyShare = module.downsample(heapOf(module), samples, substeps, stride, 1 / this.unit, address, count);
    const ground = { address, blocks, stride, energyShare };
    this.#grounds.set(stride, ground);
    return ground;
  }

  /** The coarsest copy that is fine enough. `steps` are the exact solver's steps in the oscillator's initial period. */
  #groundFor(oscillator: Oscillator, steps: number): Ground {
    const { stepsPerPeriod, energyShare } = resolutionFor(oscillator);
    const maxStride = COARSE_STEP.maxStride[oscillator.dampingModel ?? "initial"];
    let ground = this.#ground(clamp(Math.floor(steps / stepsPerPeriod + 1e-6), 1, maxStride));
    while (ground.energyShare < energyShare && ground.stride > 1)
      ground = this.#ground(Math.floor(COARSE_STEP.shrink * ground.stride));
    return ground;
  }

  prepare(oscillator: Oscillator, stopsEarly: boolean): Prepared {
    const known = this.#prepared.get(oscillator);
    if (known) return known;
    const module = loadModule();
    const { period, damping, stabilityCoefficient = 0, dampingModel } = oscillator;
    const surrogate = rules[oscillator.model].surrogate?.(oscillator);
    if (!surrogate) throw new Error(`the coarse solver has no surrogate for ${oscillator.model}`);
    const initialSlope = initialStiffnessRatio(oscillator);
    const ground = this.#groundFor(oscillator, period / Math.sqrt(initialSlope) / this.#timeline.step);
    const step = ground.stride * this.#timeline.step;
    const address = this.#allocate(module.oscillatorBytes.value + (ground.blocks + 1) * module.checkpointBytes.value);
    writeOscillator(address, oscillator, surrogate, step, stopsEarly);
    const key = [ground.stride, period, damping, stabilityCoefficient, dampingModel, initialSlope, stopsEarly].join();
    const sameHistory = this.#elasticHistories.get(key) ?? 0;
    this.#elasticHistories.set(key, address);
    module.solveElastic(address, sameHistory, ground.address, ground.blocks, dampingModel === "tangent");
    const batchKey = [ground.stride, dampingModel, surrogate.rule, surrogate.curve?.sharpness].join();
    const prepared = { address, ground, surrogate, batchKey };
    this.#prepared.set(oscillator, prepared);
    return prepared;
  }
}
