import { type Constant, heapOf, memoryOf, type Wasm, wasmLoader } from "../../../common/wasm.ts";
import { centralDifference, type Oscillator, stiffnessOf, type Timeline } from "../../sdof/oscillator.ts";
import { binary } from "./binary.generated.ts";

/** What assembly/index.ts exports. */
interface Kernel extends Wasm {
  readonly laneBytes: Constant;
  readonly elasticBytes: Constant;
  readonly checkpointBytes: Constant;
  readonly stackBytes: Constant;
  readonly maxLanes: Constant;
  setTimeline(record: number, substeps: number, steps: number, windowStart: number): number;
  solveElastic(first: number, bytes: number, count: number): void;
  run(lanes: number, count: number, bilinear: boolean, withIntegrals: boolean): void;
}

const loadKernel: () => Kernel = wasmLoader(binary);

/** An oscillator as the kernel holds it. Displacements are in units of `gain`. */
export interface Prepared {
  /** The address of its elastic history. */
  readonly elastic: number;
  readonly retention: number;
  readonly gain: number;
  /** The elastic slope, in force for each unit of `gain`. */
  readonly stiffness: number;
}

/** A thread has one kernel, so its memory serves one timeline at a time. */
let owner: KernelMemory | undefined;

/** The kernel's memory for one timeline: the record, the elastic histories, and free space from `top`. */
export class KernelMemory {
  readonly kernel: Kernel = loadKernel();
  top = 0;
  readonly #timeline: Timeline;
  readonly #byPeriodAndDamping = new Map<string, Prepared>();
  readonly #byOscillator = new Map<Oscillator, Prepared>();
  #elasticBytes = 0;

  constructor(timeline: Timeline) {
    this.#timeline = timeline;
  }

  #load(): void {
    if (owner === this) return;
    owner = this;
    const { kernel } = this;
    const { motion, substeps, steps, windowStart } = this.#timeline;
    const record = heapOf(kernel);
    this.top = record + (steps / substeps + 2) * 8;
    memoryOf(kernel, this.top)
      .fill(0, record / 8 + motion.acceleration.length, this.top / 8)
      .set(motion.acceleration, record / 8);
    const blocks = kernel.setTimeline(record, substeps, steps, windowStart);
    this.#elasticBytes = kernel.elasticBytes.value + blocks * kernel.checkpointBytes.value;
    this.#byPeriodAndDamping.clear();
    this.#byOscillator.clear();
  }

  /** Takes `bytes` of the free space, and starts them with `fields`. */
  #allocate(bytes: number, fields: readonly number[]): number {
    const address = this.top;
    this.top += bytes;
    memoryOf(this.kernel, this.top).set(fields, address / 8);
    return address;
  }

  /** Solves an elastic history for each new period and damping. */
  prepare(oscillators: readonly Oscillator[]): Prepared[] {
    this.#load();
    const added: number[] = [];
    const prepared = oscillators.map((each) => this.#byOscillator.get(each) ?? this.#add(each, added));
    if (added.length > 0) this.kernel.solveElastic(added[0], this.#elasticBytes, added.length);
    return prepared;
  }

  #add(oscillator: Oscillator, added: number[]): Prepared {
    const key = `${oscillator.period} ${oscillator.damping}`;
    let prepared = this.#byPeriodAndDamping.get(key);
    if (!prepared) {
      const { step, motion } = this.#timeline;
      const { retention, gain } = centralDifference(oscillator, step);
      const stiffness = gain * stiffnessOf(oscillator.period);
      const firstIncrement = (motion.acceleration[0] * step * step) / 2 / gain;
      prepared = {
        elastic: this.#allocate(this.#elasticBytes, [retention, stiffness, firstIncrement]),
        retention,
        gain,
        stiffness,
      };
      this.#byPeriodAndDamping.set(key, prepared);
      added.push(prepared.elastic);
    }
    this.#byOscillator.set(oscillator, prepared);
    return prepared;
  }
}
