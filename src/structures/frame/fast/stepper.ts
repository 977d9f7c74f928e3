// The fast solver: Newmark's steps for two histories of one frame, side by side. README.md has the method.

import { memoryOf } from "../../../common/wasm.ts";
import type { FrameDynamics } from "../history/dynamics.ts";
import type { Stepper } from "../history/state.ts";
import { lineSearch } from "../line-search.ts";
import { Lane } from "./lane.ts";
import { type FrameKernel, type Layout, layOut, loadFrameKernel } from "./layout.ts";

const MAX_ITERATIONS = 100;

/** The elastic factors, shared by a frame's histories at its latest step. */
const layouts = new WeakMap<FrameDynamics, Layout>();

function layoutOf(dynamics: FrameDynamics, step: number): Layout {
  const known = layouts.get(dynamics);
  const layout = known?.step === step ? known : layOut(dynamics, step);
  layouts.set(dynamics, layout);
  return layout;
}

/** The fraction of the latest correction that a lane takes. Along its old lines the descent is linear. */
function fractionFor(lane: Lane, iteration: number): number {
  const work = lane.correctionWork();
  return lineSearch((fraction) => {
    const excess = lane.tryCorrection(fraction);
    return work > 0 ? 1 - fraction + excess / work : 0;
  }, iteration);
}

/** It uses the thread's one WebAssembly memory, so a new stepper ends the last. */
export class FastStepper implements Stepper {
  readonly states: readonly Lane[];
  readonly #kernel: FrameKernel;
  readonly #scales: Float64Array;
  /** A bit for each lane that is still read. */
  #running: number;

  constructor(dynamics: FrameDynamics, step: number, scales: readonly number[]) {
    const [kernel, layout] = [loadFrameKernel(), layoutOf(dynamics, step)];
    const memory = memoryOf(kernel, layout.image.byteLength);
    memory.set(layout.image.subarray(layout.columns), layout.columns);
    memory.set(layout.constants, kernel.modelAddress.value / 8);
    new Uint32Array(memory.buffer).set(layout.addresses, kernel.modelAddress.value / 4 + 2 * layout.constants.length);
    this.states = scales.map((_, index) => new Lane(kernel, memory, layout, dynamics, index));
    this.#kernel = kernel;
    this.#scales = Float64Array.of(scales[0], scales[1] ?? 0);
    this.#running = (1 << scales.length) - 1;
  }

  advance(from: number, to: number): void {
    const kernel = this.#kernel;
    const scales = this.#scales;
    const offLine = this.#running & kernel.predict(scales[0] * (from + to), scales[1] * (from + to));
    if (offLine !== 0) this.#iterate(offLine);
    const hasNewExtreme = kernel.commit();
    for (let index = 0; index < this.states.length; index++)
      this.states[index].endStep((hasNewExtreme & (1 << index)) !== 0);
  }

  hasFailed(index: number): boolean {
    return this.states[index].hasFailed;
  }

  stop(index: number): void {
    this.#running &= ~(1 << index);
  }

  /** Newton–Raphson iteration, for the lanes that have a bit in `offLine`. They share each substitution. */
  #iterate(offLine: number): void {
    const [kernel, lanes] = [this.#kernel, this.states];
    let unbalanced = 0;
    for (let index = 0; index < lanes.length; index++) {
      if ((offLine & (1 << index)) === 0) continue;
      lanes[index].tryCorrection(0);
      if (lanes[index].acceptCorrection(0)) unbalanced |= 1 << index;
    }
    for (let iteration = 0; unbalanced !== 0; iteration++) {
      kernel.solveCorrection();
      if (iteration === MAX_ITERATIONS) break;
      const first = unbalanced & 1 ? fractionFor(lanes[0], iteration) : 0;
      const second = unbalanced & 2 ? fractionFor(lanes[1], iteration) : 0;
      kernel.applyCorrection(first, second);
      if (unbalanced & 1 && !lanes[0].acceptCorrection(first)) unbalanced &= ~1;
      if (unbalanced & 2 && !lanes[1].acceptCorrection(second)) unbalanced &= ~2;
    }
    for (let index = 0; index < lanes.length; index++) {
      if ((offLine & (1 << index)) === 0) continue;
      if (unbalanced & (1 << index)) lanes[index].hasFailed = true;
      else lanes[index].commit();
      if (lanes[index].hasFailed) this.stop(index);
    }
  }
}
