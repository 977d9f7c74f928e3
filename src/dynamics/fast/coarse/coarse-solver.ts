// Approximate ductilities, in single precision and at long time steps. README.md gives their accuracy.

import { groupBy } from "../../../common/collections.ts";
import type { Timeline } from "../../sdof/oscillator.ts";
import type { Look, Screen } from "../../search/survey.ts";
import { type Batch, CoarseMemory } from "./coarse-memory.ts";
import { writeCurve } from "./curve-tables.ts";

// Offsets in assembly/lanes.ts, in 32-bit words.
const [SCALE, PEAK, ACTIVE_BLOCKS, LAST_BLOCK, OSCILLATOR] = [0, 4, 8, 12, 13];

export class CoarseSolver implements Screen {
  readonly #memory: CoarseMemory;

  /** Without `earlyStop`, every history runs to the end, and its `activeUntil` is infinite. */
  constructor(timeline: Timeline, { earlyStop }: { earlyStop: boolean }) {
    this.#memory = new CoarseMemory(timeline, earlyStop);
  }

  look(looks: readonly Look[]): void {
    for (const [batch, group] of groupBy(looks, ({ oscillator }) => this.#memory.prepare(oscillator).batch))
      this.#run(batch, group);
  }

  #run({ rule, hasTangentDamping, curve, ground, blocks, blockSteps }: Batch, looks: readonly Look[]): void {
    const { module, unit } = this.#memory;
    if (curve) writeCurve(module, curve);
    const floats = new Float32Array(module.memory.buffer, module.groupsStart.value);
    const integers = new Int32Array(module.memory.buffer, module.groupsStart.value);
    const [size, maxGroups] = [module.groupBytes.value / 4, module.maxGroups.value];
    const owners: Look[] = [];
    const flush = (): void => {
      module.run(rule, owners.length, ground, blocks, hasTangentDamping);
      for (let i = 0; i < owners.length; i++) {
        const { oscillator, ductilities, busyUntil } = owners[i];
        const stopsEarly = this.#memory.stopsEarly(oscillator);
        for (let lane = i * size; lane < i * size + 4; lane++) {
          ductilities.push(floats[lane + PEAK]);
          busyUntil.push(stopsEarly ? floats[lane + ACTIVE_BLOCKS] * blockSteps : Infinity);
        }
      }
      owners.length = 0;
    };
    for (const look of looks) {
      const { address } = this.#memory.prepare(look.oscillator);
      const { strengths, stopStep } = look;
      for (let first = 0; first < strengths.length; first += 4) {
        const offset = owners.length * size;
        for (let i = 0; i < 4; i++) floats[offset + SCALE + i] = unit / strengths[first + i];
        integers[offset + LAST_BLOCK] = Math.min(blocks, stopStep[first >> 2] / blockSteps);
        integers[offset + OSCILLATOR] = address;
        if (owners.push(look) === maxGroups) flush();
      }
    }
    flush();
  }
}
