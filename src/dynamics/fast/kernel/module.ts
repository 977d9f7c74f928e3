import { type Constant, type Wasm, wasmLoader } from "../../../common/wasm.ts";
import { binary } from "./binary.generated.ts";

/** What assembly/index.ts exports. */
export interface Kernel extends Wasm {
  readonly laneBytes: Constant;
  readonly profileBytes: Constant;
  readonly checkpointBytes: Constant;
  readonly stackBytes: Constant;
  readonly mostLanes: Constant;
  setTimeline(record: number, substeps: number, steps: number, windowStart: number): number;
  traceProfiles(first: number, bytes: number, count: number): void;
  run(lanes: number, count: number, bilinear: boolean, measure: boolean): void;
}

export const loadKernel: () => Kernel = wasmLoader(binary);
