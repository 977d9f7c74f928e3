import { type Constant, type Wasm, wasmLoader } from "../../../common/wasm.ts";
import { binary } from "./binary.generated.ts";

/** What assembly/index.ts exports. */
export interface ScreenModule extends Wasm {
  readonly blockSteps: Constant;
  readonly settingBytes: Constant;
  readonly checkpointBytes: Constant;
  readonly quadsStart: Constant;
  readonly quadBytes: Constant;
  readonly mostQuads: Constant;
  readonly tablesStart: Constant;
  readonly tableLines: Constant;
  readonly tableReach: Constant;
  coarsen(
    record: number,
    samples: number,
    substeps: number,
    stride: number,
    scale: number,
    ground: number,
    count: number,
  ): number;
  trace(setting: number, twin: number, ground: number, blocks: number, hasTangentDamping: boolean): void;
  run(loop: number, count: number, ground: number, blocks: number, hasTangentDamping: boolean): void;
}

export const loadScreen: () => ScreenModule = wasmLoader(binary);
