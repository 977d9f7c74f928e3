// Approximate ductilities, in single precision and at long time steps. README.md gives their accuracy.

import { groupBy } from "../../../common/collections.ts";
import type { Oscillator, Timeline } from "../../sdof/oscillator.ts";
import { type Batch, CoarseMemory } from "./coarse-memory.ts";
import { writeCurve } from "./curve-tables.ts";

export interface CoarseRequest {
  readonly oscillator: Oscillator;
  /** A multiple of four. */
  readonly strengths: readonly number[];
  /** For each four strengths, the step of the timeline at which their histories may stop. */
  readonly stopSteps: readonly number[];
  /** The solver appends each strength's ductility, and the last step at which its history is near its peak. */
  readonly ductilities: number[];
  readonly activeUntil: number[];
}

// Offsets in assembly/lanes.ts, in 32-bit words.
const [SCALE, PEAK, ACTIVE_BLOCKS, LAST_BLOCK, OSCILLATOR] = [0, 4, 8, 12, 13];

export class CoarseSolver {
  readonly #memory: CoarseMemory;

  /** Without `earlyStop`, every history runs to the end, and its `activeUntil` is infinite. */
  constructor(timeline: Timeline, { earlyStop }: { earlyStop: boolean }) {
    this.#memory = new CoarseMemory(timeline, earlyStop);
  }

  solve(requests: readonly CoarseRequest[]): void {
    for (const [batch, group] of groupBy(requests, ({ oscillator }) => this.#memory.prepare(oscillator).batch))
      this.#run(batch, group);
  }

  #run(
    { rule, hasTangentDamping, curve, ground, blocks, blockSteps }: Batch,
    requests: readonly CoarseRequest[],
  ): void {
    const { module, unit } = this.#memory;
    if (curve) writeCurve(module, curve);
    const floats = new Float32Array(module.memory.buffer, module.groupsStart.value);
    const integers = new Int32Array(module.memory.buffer, module.groupsStart.value);
    const [size, maxGroups] = [module.groupBytes.value / 4, module.maxGroups.value];
    const owners: CoarseRequest[] = [];
    const flush = (): void => {
      module.run(rule, owners.length, ground, blocks, hasTangentDamping);
      for (let i = 0; i < owners.length; i++) {
        const { oscillator, ductilities, activeUntil } = owners[i];
        const stopsEarly = this.#memory.stopsEarly(oscillator);
        for (let lane = i * size; lane < i * size + 4; lane++) {
          ductilities.push(floats[lane + PEAK]);
          activeUntil.push(stopsEarly ? floats[lane + ACTIVE_BLOCKS] * blockSteps : Infinity);
        }
      }
      owners.length = 0;
    };
    for (const request of requests) {
      const { address } = this.#memory.prepare(request.oscillator);
      const { strengths, stopSteps } = request;
      for (let first = 0; first < strengths.length; first += 4) {
        const offset = owners.length * size;
        for (let i = 0; i < 4; i++) floats[offset + SCALE + i] = unit / strengths[first + i];
        integers[offset + LAST_BLOCK] = Math.min(blocks, stopSteps[first >> 2] / blockSteps);
        integers[offset + OSCILLATOR] = address;
        if (owners.push(request) === maxGroups) flush();
      }
    }
    flush();
  }
}
