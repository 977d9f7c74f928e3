import { square } from "../../../common/numbers.ts";
import { type Constant, type Wasm, wasmLoader } from "../../../common/wasm.ts";
import { initialStiffnessRatio } from "../../hysteresis/rules.ts";
import { collapseDuctilityOf, dampingTerm, type Oscillator } from "../../sdof/oscillator.ts";
import { binary } from "./binary.generated.ts";
import type { Surrogate } from "./surrogate.ts";

/** What assembly/index.ts exports. */
export interface CoarseModule extends Wasm {
  readonly BLOCK: Constant;
  readonly oscillatorBytes: Constant;
  readonly checkpointBytes: Constant;
  readonly GROUPS: Constant;
  readonly GROUP_BYTES: Constant;
  readonly MAX_GROUPS: Constant;
  readonly scratchStart: Constant;
  readonly TABLES: Constant;
  readonly TABLE_LINES: Constant;
  readonly TABLE_RANGE: Constant;
  downsample(
    record: number,
    samples: number,
    substeps: number,
    stride: number,
    scale: number,
    ground: number,
    count: number,
  ): number;
  solveElastic(address: number, sameHistory: number, ground: number, blocks: number, hasTangentDamping: boolean): void;
  forcesAlong(rule: number, oscillator: number, path: number, count: number): void;
  run(rule: number, count: number, ground: number, blocks: number, hasTangentDamping: boolean): void;
}

export const loadModule: () => CoarseModule = wasmLoader(binary);

/** Stands for infinity, where a product with zero must stay zero. */
const HUGE = 1e30;

/** Writes the fields of assembly/oscillator.ts, for a coarse time step of `step` seconds. */
export function writeOscillator(
  address: number,
  oscillator: Oscillator,
  surrogate: Surrogate,
  step: number,
  stopsEarly: boolean,
): void {
  const numbers = [
    square((2 * Math.PI * step) / oscillator.period),
    dampingTerm(oscillator, step),
    oscillator.stabilityCoefficient ?? 0,
    collapseDuctilityOf(oscillator),
    initialStiffnessRatio(oscillator),
    surrogate.elasticLimit ?? 1,
    oscillator.postYieldRatio,
    stopsEarly ? 1 : Infinity,
  ].concat(surrogate.values);
  const fields = new Float32Array(loadModule().memory.buffer, address);
  for (let i = 0; i < numbers.length; i++) fields.fill(Math.min(HUGE, numbers[i]), 4 * i, 4 * i + 4);
}
