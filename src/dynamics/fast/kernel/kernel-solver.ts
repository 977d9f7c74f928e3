import { mapByGroup } from "../../../common/collections.ts";
import { memoryOf } from "../../../common/wasm.ts";
import {
  collapseDisplacement,
  groundAt,
  kernelLoopOf,
  type Oscillator,
  type Response,
  type Solver,
  type Timeline,
  type Trial,
} from "../../sdof/oscillator.ts";
import { PiecewiseSolver } from "../piecewise-linear/piecewise-solver.ts";
import { KernelMemory, type Prepared } from "./kernel-memory.ts";

// Offsets in assembly/lane.ts and assembly/elastic-history.ts, in doubles.
const LANE = {
  peak: 7,
  unloading: 8,
  position: 9,
  increment: 10,
  force: 11,
  side: 12,
  input: 13,
  squares: 14,
  window: 15,
};
const ELASTIC_PEAK = 3;

type Read<T> = (memory: Float64Array, lane: number, prepared: Prepared, trial: Trial) => T;

const readPeak: Read<number> = (memory, lane, { gain }) => memory[lane + LANE.peak] * gain;

/**
 * The exact solver. The piecewise-linear solver takes the trials that the kernel has no loop for, or no stack space.
 */
export class KernelSolver implements Solver {
  readonly #timeline: Timeline;
  readonly #memory: KernelMemory;
  readonly #piecewise: PiecewiseSolver;

  constructor(timeline: Timeline) {
    this.#piecewise = new PiecewiseSolver(timeline);
    this.#timeline = timeline;
    this.#memory = new KernelMemory(timeline);
  }

  elasticPeaks(oscillators: readonly Oscillator[]): number[] {
    const prepared = this.#memory.prepare(oscillators);
    const memory = memoryOf(this.#memory.kernel, 0);
    return prepared.map(({ elastic, gain }) => memory[elastic / 8 + ELASTIC_PEAK] * gain);
  }

  peaks(trials: readonly Trial[]): number[] {
    return this.#run(trials, false, readPeak, (others) => this.#piecewise.peaks(others));
  }

  responses(trials: readonly Trial[]): Response[] {
    return this.#run(
      trials,
      true,
      (...lane) => this.#response(...lane),
      (others) => this.#piecewise.responses(others),
    );
  }

  #run<T>(
    trials: readonly Trial[],
    withIntegrals: boolean,
    read: Read<T>,
    fallback: (trials: readonly Trial[]) => T[],
  ): T[] {
    return mapByGroup(
      trials,
      (trial) => kernelLoopOf(trial.oscillator),
      (group) => {
        const loop = kernelLoopOf(group[0].oscillator);
        if (!loop) return fallback(group);
        const { kernel } = this.#memory;
        const stride = kernel.laneBytes.value / 8;
        const maxLanes = kernel.maxLanes.value;
        const results: T[] = [];
        for (let first = 0; first < group.length; first += maxLanes) {
          const batch = group.slice(first, first + maxLanes);
          const prepared = this.#memory.prepare(batch.map((trial) => trial.oscillator));
          const memory = this.#writeLanes(batch, prepared);
          const { top } = this.#memory;
          kernel.run(top, batch.length, loop === "bilinear", withIntegrals);
          for (let i = 0, lane = top / 8; i < batch.length; i++, lane += stride) {
            const overflowed = Number.isNaN(memory[lane + LANE.peak]);
            results.push(overflowed ? fallback([batch[i]])[0] : read(memory, lane, prepared[i], batch[i]));
          }
        }
        return results;
      },
    );
  }

  /** Puts the lanes, and after them their stacks, in the free space. */
  #writeLanes(trials: readonly Trial[], prepared: readonly Prepared[]): Float64Array {
    const { kernel, top } = this.#memory;
    const laneBytes = kernel.laneBytes.value;
    const stackBytes = trials.some((trial) => trial.oscillator.innerLoops) ? kernel.stackBytes.value : 0;
    const stacks = top + trials.length * laneBytes;
    const memory = memoryOf(kernel, stacks + trials.length * stackBytes);
    for (let i = 0; i < trials.length; i++) {
      const { oscillator, yieldForce, stopStep = Infinity } = trials[i];
      const at = (top + i * laneBytes) / 8;
      memory[at] = prepared[i].elastic;
      memory[at + 1] = stopStep;
      memory[at + 2] = yieldForce / prepared[i].stiffness;
      memory[at + 3] = oscillator.postYieldRatio;
      memory[at + 4] = oscillator.unloadingExponent ?? 0;
      memory[at + 5] = collapseDisplacement(trials[i]) / prepared[i].gain;
      memory[at + 6] = oscillator.innerLoops ? stacks + i * stackBytes : 0;
    }
    return memory;
  }

  /** Converts a lane's sums to SI, and adds the last half step of the trapezoidal rule. */
  #response(memory: Float64Array, lane: number, { retention, gain }: Prepared, { oscillator }: Trial): Response {
    const { step, steps, windowStart } = this.#timeline;
    const side = memory[lane + LANE.side];
    const force = side * memory[lane + LANE.force];
    const increment = side * gain * memory[lane + LANE.increment];
    const ground = groundAt(this.#timeline, steps);
    const next = retention * increment - gain * (force + ground);
    const move = increment + next;
    const inputEnergy = -(gain * memory[lane + LANE.input] + (ground * move) / 2) / 2;
    const velocitySquared = (gain * gain * memory[lane + LANE.squares] + (move * move) / 2) / (4 * step);
    // Central differences balance energy exactly, with the kinetic energy taken from the two half steps.
    const firstIncrement = (groundAt(this.#timeline, 0) * step * step) / 2;
    const kinetic = (increment * increment + next * next - 2 * firstIncrement * firstIncrement) / (4 * step * step);
    const dampingCoefficient = (4 * Math.PI * oscillator.damping) / oscillator.period;
    return {
      peakDisplacement: gain * memory[lane + LANE.peak],
      endDisplacement: side * gain * memory[lane + LANE.position],
      endVelocity: move / (2 * step),
      endForce: force,
      unloadingStiffness: memory[lane + LANE.unloading] / gain,
      meanDisplacement: (gain * memory[lane + LANE.window]) / (steps - windowStart),
      inputEnergy,
      springWork: inputEnergy - dampingCoefficient * velocitySquared - kinetic,
      velocitySquared,
    };
  }
}
