import { mapByGroup } from "../../common/collections.ts";
import { models } from "../hysteresis/models.ts";
import {
  centralDifference,
  collapseDisplacement,
  groundAt,
  type Oscillator,
  type Response,
  type Solver,
  stiffnessOf,
  type Timeline,
  type Trial,
} from "../oscillator.ts";
import { peakDisplacement, respond } from "../plain-solver.ts";
import { type Kernel, loadKernel, memoryOf } from "./module.ts";

// Positions in assembly/lane.ts and assembly/profile.ts, in doubles.
const LANE_PEAK = 6;
const PROFILE_PEAK = 4;
/** Lanes in one call, which keeps them in the processor's cache. */
const LANES_AT_ONCE = 512;

/** Whose record and elastic histories the kernel's memory holds now. */
let resident: KernelSolver | undefined;

/** Memory holds the record, then one elastic profile for each period and damping, then the lanes. */
export class KernelSolver implements Solver {
  readonly #kernel: Kernel = loadKernel();
  readonly #timeline: Timeline;
  readonly #profiles = new Map<string, number>();
  readonly #profileOf = new Map<Oscillator, number>();
  #profileBytes = 0;
  #top = 0;

  constructor(timeline: Timeline) {
    this.#timeline = timeline;
  }

  elasticPeaks(oscillators: readonly Oscillator[]): number[] {
    const addresses = this.#trace(oscillators);
    const memory = memoryOf(this.#kernel, 0);
    return addresses.map((address) => memory[address / 8 + PROFILE_PEAK]);
  }

  peaks(trials: readonly Trial[]): number[] {
    return this.#run(trials, false, (memory, at) => memory[at], peakDisplacement);
  }

  responses(trials: readonly Trial[]): Response[] {
    return this.#run(trials, true, (memory, at, trial) => this.#response(memory.subarray(at, at + 9), trial), respond);
  }

  #moveIn(): void {
    if (resident === this) return;
    resident = this;
    const kernel = this.#kernel;
    const { motion, substeps, steps, windowStart } = this.#timeline;
    const record = Math.ceil(kernel.heapStart.value / 16) * 16;
    this.#top = record + (steps / substeps + 2) * 8;
    memoryOf(kernel, this.#top)
      .fill(0, record / 8, this.#top / 8)
      .set(motion.acceleration, record / 8);
    const blocks = kernel.setTimeline(record, substeps, steps, windowStart);
    this.#profileBytes = kernel.profileBytes.value + blocks * kernel.checkpointBytes.value;
    this.#profiles.clear();
    this.#profileOf.clear();
  }

  /** The address of each oscillator's elastic profile, tracing those that are new. */
  #trace(oscillators: readonly Oscillator[]): number[] {
    this.#moveIn();
    const { step, motion } = this.#timeline;
    const fresh: number[] = [];
    const allocate = (oscillator: Oscillator): number => {
      const key = `${oscillator.period} ${oscillator.damping}`;
      const address = this.#profiles.get(key) ?? this.#top;
      if (address === this.#top) {
        this.#top += this.#profileBytes;
        const { retention, gain } = centralDifference(oscillator, step);
        const fields = [
          retention,
          gain,
          gain * stiffnessOf(oscillator.period),
          (motion.acceleration[0] * step * step) / 2,
        ];
        memoryOf(this.#kernel, this.#top).set(fields, address / 8);
        this.#profiles.set(key, address);
        fresh.push(address);
      }
      this.#profileOf.set(oscillator, address);
      return address;
    };
    const addresses = oscillators.map((oscillator) => this.#profileOf.get(oscillator) ?? allocate(oscillator));
    for (let i = 0; i < fresh.length; i += 2) this.#kernel.traceProfiles(fresh[i], fresh[i + 1] ?? fresh[i]);
    return addresses;
  }

  /** Runs each trial on its rule's loop. The plain solver takes other rules, and lanes whose inner points overflow. */
  #run<T>(
    trials: readonly Trial[],
    measure: boolean,
    read: (memory: Float64Array, peakIndex: number, trial: Trial) => T,
    plain: (trial: Trial, timeline: Timeline) => T,
  ): T[] {
    const loopOf = (trial: Trial): string | undefined => models[trial.oscillator.model].kernel;
    return mapByGroup(trials, loopOf, (group) => {
      const loop = loopOf(group[0]);
      if (!loop) return group.map((trial) => plain(trial, this.#timeline));
      const results: T[] = [];
      const stride = this.#kernel.laneBytes.value / 8;
      for (let first = 0; first < group.length; first += LANES_AT_ONCE) {
        const batch = group.slice(first, first + LANES_AT_ONCE);
        const memory = this.#writeLanes(batch);
        this.#kernel.run(this.#top, batch.length, loop === "bilinear", measure);
        batch.forEach((trial, i) => {
          const at = this.#top / 8 + i * stride + LANE_PEAK;
          results.push(Number.isNaN(memory[at]) ? plain(trial, this.#timeline) : read(memory, at, trial));
        });
      }
      return results;
    });
  }

  #writeLanes(trials: readonly Trial[]): Float64Array {
    const profiles = this.#trace(trials.map((trial) => trial.oscillator));
    const laneBytes = this.#kernel.laneBytes.value;
    const stackBytes = trials.some((trial) => trial.oscillator.innerLoops) ? this.#kernel.stackBytes.value : 0;
    const stacks = this.#top + trials.length * laneBytes;
    const memory = memoryOf(this.#kernel, stacks + trials.length * stackBytes);
    trials.forEach((trial, i) => {
      const { oscillator } = trial;
      const at = (this.#top + i * laneBytes) / 8;
      memory[at] = profiles[i];
      memory[at + 1] = trial.yieldForce / stiffnessOf(oscillator.period);
      memory[at + 2] = oscillator.postYieldRatio;
      memory[at + 3] = oscillator.unloadingExponent;
      memory[at + 4] = collapseDisplacement(trial);
      memory[at + 5] = oscillator.innerLoops ? stacks + i * stackBytes : 0;
    });
    return memory;
  }

  /** Takes a lane's sums to SI, and adds the last half step of the trapezoidal rule. */
  #response(lane: Float64Array, { oscillator }: Trial): Response {
    const [peakDisplacement, unloading, displacement, change, force, signedGain, input, speed, windowSum] = lane;
    const { step, steps, windowStart } = this.#timeline;
    const { retention, gain } = centralDifference(oscillator, step);
    const push = signedGain * groundAt(this.#timeline, steps);
    const next = retention * change - force - push;
    const travel = change + next;
    const inputEnergy = -(input + (push * travel) / 2) / (2 * gain);
    const velocitySquared = (speed + (travel * travel) / 2) / (4 * step);
    // Central differences balance energy exactly, with the kinetic energy taken from the two half steps.
    const firstChange = (groundAt(this.#timeline, 0) * step * step) / 2;
    const kinetic = (change * change + next * next - 2 * firstChange * firstChange) / (4 * step * step);
    const viscosity = (4 * Math.PI * oscillator.damping) / oscillator.period;
    return {
      peakDisplacement,
      endDisplacement: Math.sign(signedGain) * displacement,
      endForce: force / signedGain,
      unloadingStiffness: unloading / gain,
      meanDisplacement: windowSum / gain / (steps - windowStart),
      inputEnergy,
      springWork: inputEnergy - viscosity * velocitySquared - kinetic,
      velocitySquared,
    };
  }
}
