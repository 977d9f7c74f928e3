import { mapByGroup } from "../../common/collections.ts";
import { memoryOf } from "../../common/wasm.ts";
import {
  collapseDisplacement,
  groundAt,
  kernelLoopOf,
  type Oscillator,
  type Response,
  type Solver,
  type Timeline,
  type Trial,
} from "../sdof/oscillator.ts";
import { kernelMemoryFor, loadKernel, type Prepared } from "./kernel/kernel-memory.ts";
import { PiecewiseSolver } from "./piecewise-linear/piecewise-solver.ts";

// Offsets in lane.ts and elastic-history.ts of kernel/assembly, in doubles.
const [PEAK, UNLOADING, POSITION, INCREMENT, FORCE, SIDE, INPUT, SQUARES, WINDOW] = [7, 8, 9, 10, 11, 12, 13, 14, 15];
const ELASTIC_PEAK = 3;

type Read<T> = (memory: Float64Array, lane: number, prepared: Prepared, trial: Trial) => T;

const readPeak: Read<number> = (memory, lane, { gain }) => memory[lane + PEAK] * gain;

/** Writes the lanes from `top`, and their stacks of inner points after them. */
function writeLanes(top: number, trials: readonly Trial[], prepared: readonly Prepared[]): Float64Array {
  const kernel = loadKernel();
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

/** Entry to all exact solvers: the kernel if it has a loop and stack space, else the piecewise-linear one. */
export class ExactSolver implements Solver {
  readonly #timeline: Timeline;
  readonly #piecewise: PiecewiseSolver;

  constructor(timeline: Timeline) {
    this.#timeline = timeline;
    this.#piecewise = new PiecewiseSolver(timeline);
  }

  elasticPeaks(oscillators: readonly Oscillator[]): number[] {
    const prepared = kernelMemoryFor(this.#timeline).prepare(oscillators);
    const memory = memoryOf(loadKernel(), 0);
    return prepared.map(({ elastic, gain }) => memory[elastic / 8 + ELASTIC_PEAK] * gain);
  }

  peaks(trials: readonly Trial[]): number[] {
    return this.#run(trials, readPeak, (others) => this.#piecewise.peaks(others));
  }

  responses(trials: readonly Trial[]): Response[] {
    return this.#run(trials, this.#readResponse.bind(this), (others) => this.#piecewise.responses(others));
  }

  #run<T>(trials: readonly Trial[], read: Read<T>, fallback: (trials: Trial[]) => T[]): T[] {
    const loopOf = (trial: Trial): string | undefined => kernelLoopOf(trial.oscillator);
    return mapByGroup(trials, loopOf, (group) => {
      if (!loopOf(group[0])) return fallback(group);
      const kernel = loadKernel();
      const [stride, maxLanes] = [kernel.laneBytes.value / 8, kernel.maxLanes.value];
      const results: T[] = [];
      for (let first = 0; first < group.length; first += maxLanes) {
        const batch = group.slice(first, first + maxLanes);
        const loaded = kernelMemoryFor(this.#timeline);
        const prepared = loaded.prepare(batch.map((trial) => trial.oscillator));
        const memory = writeLanes(loaded.top, batch, prepared);
        kernel.run(loaded.top, batch.length, loopOf(batch[0]) === "bilinear", read !== readPeak);
        for (let i = 0, lane = loaded.top / 8; i < batch.length; i++, lane += stride) {
          const overflowed = Number.isNaN(memory[lane + PEAK]);
          results.push(overflowed ? fallback([batch[i]])[0] : read(memory, lane, prepared[i], batch[i]));
        }
      }
      return results;
    });
  }

  /** Converts a lane's sums to SI, and adds the last half step of the trapezoidal rule. */
  #readResponse(memory: Float64Array, lane: number, { retention, gain }: Prepared, { oscillator }: Trial): Response {
    const { step, steps, windowStart } = this.#timeline;
    const side = memory[lane + SIDE];
    const force = side * memory[lane + FORCE];
    const increment = side * gain * memory[lane + INCREMENT];
    const ground = groundAt(this.#timeline, steps);
    const next = retention * increment - gain * (force + ground);
    const move = increment + next;
    const inputEnergy = -(gain * memory[lane + INPUT] + (ground * move) / 2) / 2;
    const velocitySquared = (gain * gain * memory[lane + SQUARES] + (move * move) / 2) / (4 * step);
    // Central differences balance energy exactly, with the kinetic energy taken from the two half steps.
    const firstIncrement = (groundAt(this.#timeline, 0) * step * step) / 2;
    const kinetic = (increment * increment + next * next - 2 * firstIncrement * firstIncrement) / (4 * step * step);
    const dampingCoefficient = (4 * Math.PI * oscillator.damping) / oscillator.period;
    return {
      peakDisplacement: gain * memory[lane + PEAK],
      endDisplacement: side * gain * memory[lane + POSITION],
      endVelocity: move / (2 * step),
      endForce: force,
      unloadingStiffness: memory[lane + UNLOADING] / gain,
      meanDisplacement: (gain * memory[lane + WINDOW]) / (steps - windowStart),
      inputEnergy,
      springWork: inputEnergy - dampingCoefficient * velocitySquared - kinetic,
      velocitySquared,
    };
  }
}
