import { heapOf, memoryOf } from "../../../common/wasm.ts";
import { centralDifference, type Oscillator, stiffnessOf, type Timeline } from "../../sdof/oscillator.ts";
import { type Kernel, loadKernel } from "./module.ts";

/** What the kernel holds of one oscillator. Its displacements are in units of `gain`. */
export interface Traced {
  readonly profile: number;
  readonly retention: number;
  readonly gain: number;
  /** The elastic slope, in force for each unit of `gain`. */
  readonly stiffness: number;
}

/** Whose record the kernel's memory holds now. */
let resident: KernelMemory | undefined;

/** The kernel's memory for one timeline: the record, what has been traced from it, and from `top` on free space. */
export class KernelMemory {
  readonly kernel: Kernel = loadKernel();
  top = 0;
  readonly #timeline: Timeline;
  readonly #profiles = new Map<string, Traced>();
  readonly #tracedOf = new Map<Oscillator, Traced>();
  #profileBytes = 0;

  constructor(timeline: Timeline) {
    this.#timeline = timeline;
  }

  get #samples(): number {
    return this.#timeline.steps / this.#timeline.substeps;
  }

  #moveIn(): void {
    if (resident === this) return;
    resident = this;
    const { kernel } = this;
    const { motion, substeps, steps, windowStart } = this.#timeline;
    const record = heapOf(kernel);
    this.top = record + (this.#samples + 2) * 8;
    memoryOf(kernel, this.top)
      .fill(0, record / 8 + motion.acceleration.length, this.top / 8)
      .set(motion.acceleration, record / 8);
    const blocks = kernel.setTimeline(record, substeps, steps, windowStart);
    this.#profileBytes = kernel.profileBytes.value + blocks * kernel.checkpointBytes.value;
    this.#profiles.clear();
    this.#tracedOf.clear();
  }

  /** Takes `bytes` of the free space, and starts them with `fields`. */
  #allocate(bytes: number, fields: readonly number[]): number {
    const address = this.top;
    this.top += bytes;
    memoryOf(this.kernel, this.top).set(fields, address / 8);
    return address;
  }

  /** Each oscillator's elastic history, which is traced once for each period and damping. */
  trace(oscillators: readonly Oscillator[]): Traced[] {
    this.#moveIn();
    const fresh: number[] = [];
    const traced = oscillators.map((each) => this.#tracedOf.get(each) ?? this.#adopt(each, fresh));
    if (fresh.length > 0) this.kernel.traceProfiles(fresh[0], this.#profileBytes, fresh.length);
    return traced;
  }

  #adopt(oscillator: Oscillator, fresh: number[]): Traced {
    const key = `${oscillator.period} ${oscillator.damping}`;
    let traced = this.#profiles.get(key);
    if (!traced) {
      const { step, motion } = this.#timeline;
      const { retention, gain } = centralDifference(oscillator, step);
      const stiffness = gain * stiffnessOf(oscillator.period);
      const firstIncrement = (motion.acceleration[0] * step * step) / 2 / gain;
      traced = {
        profile: this.#allocate(this.#profileBytes, [retention, stiffness, firstIncrement]),
        retention,
        gain,
        stiffness,
      };
      this.#profiles.set(key, traced);
      fresh.push(traced.profile);
    }
    this.#tracedOf.set(oscillator, traced);
    return traced;
  }
}
