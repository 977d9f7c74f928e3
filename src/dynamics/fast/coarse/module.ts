import { type Constant, type Wasm, wasmLoader } from "../../../common/wasm.ts";
import { binary } from "./binary.generated.ts";

/** What assembly/index.ts exports. */
export interface CoarseModule extends Wasm {
  readonly blockSteps: Constant;
  readonly oscillatorBytes: Constant;
  readonly checkpointBytes: Constant;
  readonly groupsStart: Constant;
  readonly groupBytes: Constant;
  readonly maxGroups: Constant;
  readonly tablesStart: Constant;
  readonly tableLines: Constant;
  readonly tableRange: Constant;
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
  run(rule: number, count: number, ground: number, blocks: number, hasTangentDamping: boolean): void;
}

export const loadModule: () => CoarseModule = wasmLoader(binary);
