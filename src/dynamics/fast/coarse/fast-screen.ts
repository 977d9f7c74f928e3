// Rough histories, in single precision and at long steps. README.md says how rough.

import { groupBy } from "../../../common/collections.ts";
import type { Timeline } from "../../sdof/oscillator.ts";
import type { Look, Screen } from "../../search/survey.ts";
import { writeCurve } from "./curve-tables.ts";
import { type Course, ScreenMemory } from "./screen-memory.ts";

// Positions in assembly/quad.ts, in words.
const [SCALE, PEAK, BUSY_FOR, LAST_BLOCK, SETTING] = [0, 4, 8, 12, 13];

export class FastScreen implements Screen {
  readonly #memory: ScreenMemory;

  /** Unless it is `hasty`, every history runs to the end, and is said to be busy until then. */
  constructor(timeline: Timeline, { hasty }: { hasty: boolean }) {
    this.#memory = new ScreenMemory(timeline, hasty);
  }

  look(looks: readonly Look[]): void {
    for (const [course, group] of groupBy(looks, ({ oscillator }) => this.#memory.trace(oscillator).course))
      this.#run(course, group);
  }

  #run({ loop, hasTangentDamping, curve, ground, blocks, blockSteps }: Course, looks: readonly Look[]): void {
    const { module, unit } = this.#memory;
    if (curve) writeCurve(module, curve);
    const floats = new Float32Array(module.memory.buffer, module.quadsStart.value);
    const wholes = new Int32Array(module.memory.buffer, module.quadsStart.value);
    const [size, most] = [module.quadBytes.value / 4, module.mostQuads.value];
    const owners: Look[] = [];
    const flush = (): void => {
      module.run(loop, owners.length, ground, blocks, hasTangentDamping);
      for (let i = 0; i < owners.length; i++) {
        const { oscillator, ductilities, busyUntil } = owners[i];
        const isHasty = this.#memory.isHasty(oscillator);
        for (let lane = i * size; lane < i * size + 4; lane++) {
          ductilities.push(floats[lane + PEAK]);
          busyUntil.push(isHasty ? floats[lane + BUSY_FOR] * blockSteps : Infinity);
        }
      }
      owners.length = 0;
    };
    for (const look of looks) {
      const { setting } = this.#memory.trace(look.oscillator);
      const { strengths, stopStep } = look;
      for (let first = 0; first < strengths.length; first += 4) {
        const quad = owners.length * size;
        for (let i = 0; i < 4; i++) floats[quad + SCALE + i] = unit / strengths[first + i];
        wholes[quad + LAST_BLOCK] = Math.min(blocks, stopStep[first >> 2] / blockSteps);
        wholes[quad + SETTING] = setting;
        if (owners.push(look) === most) flush();
      }
    }
    flush();
  }
}
