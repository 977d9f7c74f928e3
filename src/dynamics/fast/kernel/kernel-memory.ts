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

export const loadKernel: () => Kernel = wasmLoader(binary);

/** An oscillator as the kernel holds it. Displacements are in units of `gain`. */
export interface Prepared {
  /** The address of its elastic history. */
  readonly elastic: number;
  readonly retention: number;
  readonly gain: number;
  /** The elastic slope, in force for each unit of `gain`. */
  readonly stiffness: number;
}

/** The kernel's memory for one timeline: the record, the elastic histories, and free space from `top`. */
class KernelMemory {
  readonly timeline: Timeline;
  top = 0;
  readonly #byPeriodAndDamping = new Map<string, Prepared>();
  readonly #byOscillator = new Map<Oscillator, Prepared>();
  readonly #elasticBytes: number = 0;

  constructor(timeline: Timeline) {
    const kernel = loadKernel();
    const { motion, substeps, steps, windowStart } = timeline;
    const record = heapOf(kernel);
    this.timeline = timeline;
    this.top = record + (steps / substeps + 2) * 8;
    memoryOf(kernel, this.top)
      .fill(0, record / 8 + motion.acceleration.length, this.top / 8)
      .set(motion.acceleration, record / 8);
    const blocks = kernel.setTimeline(record, substeps, steps, windowStart);
    this.#elasticBytes = kernel.elasticBytes.value + blocks * kernel.checkpointBytes.value;
  }

  /** Solves an elastic history for each new period and damping. */
  prepare(oscillators: readonly Oscillator[]): Prepared[] {
    const added: number[] = [];
    const prepared = oscillators.map((each) => this.#byOscillator.get(each) ?? this.#add(each, added));
    if (added.length > 0) loadKernel().solveElastic(added[0], this.#elasticBytes, added.length);
    return prepared;
  }

  #add(oscillator: Oscillator, added: number[]): Prepared {
    const key = `${oscillator.period} ${oscillator.damping}`;
    let prepared = this.#byPeriodAndDamping.get(key);
    if (!prepared) {
      const { step, motion } = this.timeline;
      const { retention, gain } = centralDifference(oscillator, step);
      const stiffness = gain * stiffnessOf(oscillator.period);
      const firstIncrement = (motion.acceleration[0] * step * step) / 2 / gain;
      prepared = { elastic: this.top, retention, gain, stiffness };
      this.top += this.#elasticBytes;
      memoryOf(loadKernel(), this.top).set([retention, stiffness, firstIncrement], prepared.elastic / 8);
      this.#byPeriodAndDamping.set(key, prepared);
      added.push(prepared.elastic);
    }
    this.#byOscillator.set(oscillator, prepared);
    return prepared;
  }
}

let current: KernelMemory | undefined;

/** A thread has one kernel, so its memory holds one timeline at a time. */
export function kernelMemoryFor(timeline: Timeline): Pick<KernelMemory, "top" | "prepare"> {
  if (current?.timeline !== timeline) current = new KernelMemory(timeline);
  return current;
}
