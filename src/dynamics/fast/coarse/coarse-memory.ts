import { clamp, largestMagnitude } from "../../../common/numbers.ts";
import { heapOf, memoryOf } from "../../../common/wasm.ts";
import { initialStiffnessRatio, rules } from "../../hysteresis/rules.ts";
import { allowsEarlyStop, type Oscillator, type Timeline } from "../../sdof/oscillator.ts";
import { COARSE_STEP, resolutionFor } from "../../search/tuning.ts";
import { type CoarseModule, loadModule, writeOscillator } from "./module.ts";
import { SURROGATES, type Surrogate } from "./surrogate.ts";

/** The record, downsampled. */
interface Ground {
  readonly address: number;
  readonly blocks: number;
  /** The exact solver's steps in one coarse step. */
  readonly stride: number;
  /** The share of the record's mean square that is kept. */
  readonly energyShare: number;
}

/** What oscillators must share to be stepped together. */
export interface Batch {
  readonly rule: number;
  readonly hasTangentDamping: boolean;
  readonly curve: Surrogate["curve"];
  readonly ground: number;
  readonly blocks: number;
  /** The exact solver's steps in a block. */
  readonly blockSteps: number;
}

export interface Prepared {
  readonly batch: Batch;
  readonly address: number;
}

/** A cache, since one record has several timelines. */
const units = new WeakMap<Float64Array, number>();

/** A thread has one module, so its memory serves one timeline at a time. */
let owner: CoarseMemory | undefined;

/** The coarse solver's memory for one timeline: the record, its downsampled copies, and each oscillator's data. */
export class CoarseMemory {
  readonly module: CoarseModule = loadModule();
  /** Accelerations are held in this unit, which keeps any record within the range of floats. */
  readonly unit: number = 0;
  readonly #timeline: Timeline;
  readonly #earlyStop: boolean;
  readonly #grounds = new Map<number, Ground>();
  readonly #prepared = new Map<Oscillator, Prepared>();
  /** The address of an oscillator that has each elastic history. */
  readonly #elasticHistories = new Map<string, number>();
  #batches: Batch[] = [];
  #top = 0;

  constructor(timeline: Timeline, earlyStop: boolean) {
    this.#timeline = timeline;
    this.#earlyStop = earlyStop;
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

  #load(): void {
    if (owner === this) return;
    owner = this;
    const { acceleration } = this.#timeline.motion;
    this.#top = heapOf(this.module);
    const record = this.#allocate(8 * (acceleration.length + 1)) / 8;
    const memory = memoryOf(this.module, 0);
    memory.set(acceleration, record);
    memory[record + acceleration.length] = 0;
    this.#grounds.clear();
    this.#prepared.clear();
    this.#elasticHistories.clear();
    this.#batches = [];
  }

  #ground(stride: number): Ground {
    const known = this.#grounds.get(stride);
    if (known) return known;
    const { module, unit } = this;
    const { motion, substeps, steps } = this.#timeline;
    const blocks = Math.ceil(steps / stride / module.blockSteps.value);
    const count = blocks * module.blockSteps.value;
    const address = this.#allocate(4 * count);
    const samples = motion.acceleration.length;
    const energyShare = module.downsample(heapOf(module), samples, substeps, stride, 1 / unit, address, count);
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

  #batch({ rule: name, curve }: Surrogate, hasTangentDamping: boolean, { address, blocks, stride }: Ground): Batch {
    const rule = SURROGATES.indexOf(name);
    const known = this.#batches
      .filter((each) => each.rule === rule && each.curve === curve)
      .find((each) => each.ground === address && each.hasTangentDamping === hasTangentDamping);
    if (known) return known;
    const blockSteps = stride * this.module.blockSteps.value;
    const batch = { rule, hasTangentDamping, curve, ground: address, blocks, blockSteps };
    this.#batches.push(batch);
    return batch;
  }

  #add(oscillator: Oscillator): Prepared {
    const { module } = this;
    const { period, damping, stabilityCoefficient = 0, dampingModel } = oscillator;
    const surrogate = rules[oscillator.model].surrogate?.(oscillator);
    if (!surrogate) throw new Error(`the coarse solver has no surrogate for ${oscillator.model}`);
    const initialSlope = initialStiffnessRatio(oscillator);
    const ground = this.#groundFor(oscillator, period / Math.sqrt(initialSlope) / this.#timeline.step);
    const step = ground.stride * this.#timeline.step;
    const batch = this.#batch(surrogate, dampingModel === "tangent", ground);
    const safetyFactor = this.stopsEarly(oscillator) ? (surrogate.safetyFactor ?? 1) : Infinity;
    const address = this.#allocate(module.oscillatorBytes.value + (batch.blocks + 1) * module.checkpointBytes.value);
    writeOscillator(address, oscillator, surrogate, step, safetyFactor);
    const key = [batch.ground, period, damping, stabilityCoefficient, dampingModel, initialSlope, safetyFactor].join();
    const sameHistory = this.#elasticHistories.get(key) ?? 0;
    this.#elasticHistories.set(key, address);
    module.solveElastic(address, sameHistory, batch.ground, batch.blocks, batch.hasTangentDamping);
    const prepared = { batch, address };
    this.#prepared.set(oscillator, prepared);
    return prepared;
  }

  stopsEarly(oscillator: Oscillator): boolean {
    return this.#earlyStop && allowsEarlyStop(oscillator);
  }

  prepare(oscillator: Oscillator): Prepared {
    this.#load();
    return this.#prepared.get(oscillator) ?? this.#add(oscillator);
  }
}
