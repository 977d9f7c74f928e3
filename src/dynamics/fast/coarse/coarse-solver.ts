// Approximate ductilities, in single precision and at long time steps. README.md gives their accuracy.

import { groupBy } from "../../../common/collections.ts";
import { allowsEarlyStop, type Oscillator, type Timeline } from "../../sdof/oscillator.ts";
import { CoarseMemory, type Prepared } from "./coarse-memory.ts";
import { writeCurve } from "./curve-tables.ts";
import { loadModule } from "./module.ts";
import { SURROGATES } from "./surrogate.ts";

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

/** A thread has one module, so its memory serves one solver at a time. */
let current: { solver: CoarseSolver; memory: CoarseMemory } | undefined;

export class CoarseSolver {
  readonly #timeline: Timeline;
  readonly #earlyStop: boolean;

  /** Without `earlyStop`, every history runs to the end, and its `activeUntil` is infinite. */
  constructor(timeline: Timeline, { earlyStop }: { earlyStop: boolean }) {
    this.#timeline = timeline;
    this.#earlyStop = earlyStop;
  }

  get #memory(): CoarseMemory {
    if (current?.solver !== this) current = { solver: this, memory: new CoarseMemory(this.#timeline) };
    return current.memory;
  }

  #stopsEarly({ oscillator }: CoarseRequest): boolean {
    return this.#earlyStop && allowsEarlyStop(oscillator);
  }

  #prepare(request: CoarseRequest): Prepared {
    return this.#memory.prepare(request.oscillator, this.#stopsEarly(request));
  }

  solve(requests: readonly CoarseRequest[]): void {
    for (const batch of groupBy(requests, (request) => this.#prepare(request).batchKey).values()) this.#run(batch);
  }

  #run(requests: readonly CoarseRequest[]): void {
    const [module, { unit }, { surrogate, ground }] = [loadModule(), this.#memory, this.#prepare(requests[0])];
    const [rule, blockSteps] = [SURROGATES.indexOf(surrogate.rule), ground.stride * module.BLOCK.value];
    if (surrogate.curve) writeCurve(module, surrogate.curve);
    const floats = new Float32Array(module.memory.buffer, module.GROUPS.value);
    const integers = new Int32Array(module.memory.buffer, module.GROUPS.value);
    const [size, maxGroups] = [module.GROUP_BYTES.value / 4, module.MAX_GROUPS.value];
    const owners: CoarseRequest[] = [];
    const flush = (): void => {
      module.run(rule, owners.length, ground.address, ground.blocks, requests[0].oscillator.dampingModel === "tangent");
      for (let i = 0; i < owners.length; i++) {
        const { ductilities, activeUntil } = owners[i];
        const stopsEarly = this.#stopsEarly(owners[i]);
        for (let lane = i * size; lane < i * size + 4; lane++) {
          ductilities.push(floats[lane + PEAK]);
          activeUntil.push(stopsEarly ? floats[lane + ACTIVE_BLOCKS] * blockSteps : Infinity);
        }
      }
      owners.length = 0;
    };
    for (const request of requests) {
      const { address } = this.#prepare(request);
      const { strengths, stopSteps } = request;
      for (let first = 0; first < strengths.length; first += 4) {
        const offset = owners.length * size;
        for (let i = 0; i < 4; i++) floats[offset + SCALE + i] = unit / strengths[first + i];
        integers[offset + LAST_BLOCK] = Math.min(ground.blocks, stopSteps[first >> 2] / blockSteps);
        integers[offset + OSCILLATOR] = address;
        if (owners.push(request) === maxGroups) flush();
      }
    }
    flush();
  }
}
