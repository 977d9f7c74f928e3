import { mapByGroup } from "../../../common/collections.ts";
import { memoryOf } from "../../../common/wasm.ts";
import {
  collapseDisplacement,
  groundAt,
  loopOf,
  type Oscillator,
  type Response,
  type Solver,
  type Timeline,
  type Trial,
} from "../../sdof/oscillator.ts";
import { BranchSolver } from "../piecewise-linear/branch-solver.ts";
import { KernelMemory, type Traced } from "./kernel-memory.ts";

// Positions in assembly/lane.ts and assembly/profile.ts, in doubles.
const LANE = { peak: 7, unloading: 8, position: 9, change: 10, force: 11, side: 12, input: 13, speed: 14, window: 15 };
const PROFILE_PEAK = 3;

type Read<T> = (memory: Float64Array, lane: number, traced: Traced, trial: Trial) => T;

const readPeak: Read<number> = (memory, lane, { gain }) => memory[lane + LANE.peak] * gain;

/** Runs each trial on its rule's loop. The branch solver takes other oscillators, and lanes whose inner points overflow. */
export class KernelSolver implements Solver {
  readonly #timeline: Timeline;
  readonly #memory: KernelMemory;
  readonly #branches: BranchSolver;

  constructor(timeline: Timeline) {
    this.#branches = new BranchSolver(timeline);
    this.#timeline = timeline;
    this.#memory = new KernelMemory(timeline);
  }

  elasticPeaks(oscillators: readonly Oscillator[]): number[] {
    const traced = this.#memory.trace(oscillators);
    const memory = memoryOf(this.#memory.kernel, 0);
    return traced.map(({ profile, gain }) => memory[profile / 8 + PROFILE_PEAK] * gain);
  }

  peaks(trials: readonly Trial[]): number[] {
    return this.#run(trials, false, readPeak, (others) => this.#branches.peaks(others));
  }

  responses(trials: readonly Trial[]): Response[] {
    return this.#run(
      trials,
      true,
      (...lane) => this.#response(...lane),
      (others) => this.#branches.responses(others),
    );
  }

  #run<T>(
    trials: readonly Trial[],
    measure: boolean,
    read: Read<T>,
    byBranches: (trials: readonly Trial[]) => T[],
  ): T[] {
    return mapByGroup(
      trials,
      (trial) => loopOf(trial.oscillator),
      (group) => {
        const loop = loopOf(group[0].oscillator);
        if (!loop) return byBranches(group);
        const { kernel } = this.#memory;
        const stride = kernel.laneBytes.value / 8;
        const most = kernel.mostLanes.value;
        const results: T[] = [];
        for (let first = 0; first < group.length; first += most) {
          const batch = group.slice(first, first + most);
          const traced = this.#memory.trace(batch.map((trial) => trial.oscillator));
          const memory = this.#writeLanes(batch, traced);
          const { top } = this.#memory;
          kernel.run(top, batch.length, loop === "bilinear", measure);
          for (let i = 0, lane = top / 8; i < batch.length; i++, lane += stride) {
            const overflowed = Number.isNaN(memory[lane + LANE.peak]);
            results.push(overflowed ? byBranches([batch[i]])[0] : read(memory, lane, traced[i], batch[i]));
          }
        }
        return results;
      },
    );
  }

  /** Puts the lanes, and after them their stacks, in the free space. */
  #writeLanes(trials: readonly Trial[], traced: readonly Traced[]): Float64Array {
    const { kernel, top } = this.#memory;
    const laneBytes = kernel.laneBytes.value;
    const stackBytes = trials.some((trial) => trial.oscillator.innerLoops) ? kernel.stackBytes.value : 0;
    const stacks = top + trials.length * laneBytes;
    const memory = memoryOf(kernel, stacks + trials.length * stackBytes);
    for (let i = 0; i < trials.length; i++) {
      const { oscillator, yieldForce, until = Infinity } = trials[i];
      const at = (top + i * laneBytes) / 8;
      memory[at] = traced[i].profile;
      memory[at + 1] = until;
      memory[at + 2] = yieldForce / traced[i].stiffness;
      memory[at + 3] = oscillator.postYieldRatio;
      memory[at + 4] = oscillator.unloadingExponent ?? 0;
      memory[at + 5] = collapseDisplacement(trials[i]) / traced[i].gain;
      memory[at + 6] = oscillator.innerLoops ? stacks + i * stackBytes : 0;
    }
    return memory;
  }

  /** Takes a lane's sums to SI, and adds the last half step of the trapezoidal rule. */
  #response(memory: Float64Array, lane: number, { retention, gain }: Traced, { oscillator }: Trial): Response {
    const { step, steps, windowStart } = this.#timeline;
    const side = memory[lane + LANE.side];
    const force = side * memory[lane + LANE.force];
    const change = side * gain * memory[lane + LANE.change];
    const ground = groundAt(this.#timeline, steps);
    const next = retention * change - gain * (force + ground);
    const travel = change + next;
    const inputEnergy = -(gain * memory[lane + LANE.input] + (ground * travel) / 2) / 2;
    const velocitySquared = (gain * gain * memory[lane + LANE.speed] + (travel * travel) / 2) / (4 * step);
    // Central differences balance energy exactly, with the kinetic energy taken from the two half steps.
    const firstChange = (groundAt(this.#timeline, 0) * step * step) / 2;
    const kinetic = (change * change + next * next - 2 * firstChange * firstChange) / (4 * step * step);
    const viscosity = (4 * Math.PI * oscillator.damping) / oscillator.period;
    return {
      peakDisplacement: gain * memory[lane + LANE.peak],
      endDisplacement: side * gain * memory[lane + LANE.position],
      endVelocity: travel / (2 * step),
      endForce: force,
      unloadingStiffness: memory[lane + LANE.unloading] / gain,
      meanDisplacement: (gain * memory[lane + LANE.window]) / (steps - windowStart),
      inputEnergy,
      springWork: inputEnergy - viscosity * velocitySquared - kinetic,
      velocitySquared,
    };
  }
}
