import { kernelBinary } from "./binary.generated.ts";

interface Constant {
  readonly value: number;
}

/** What assembly/index.ts exports. Addresses are in bytes. */
export interface Kernel {
  readonly memory: { readonly buffer: ArrayBuffer; grow(pages: number): number };
  readonly laneBytes: Constant;
  readonly profileBytes: Constant;
  readonly checkpointBytes: Constant;
  readonly shakingBytes: Constant;
  readonly segmentBytes: Constant;
  readonly stackBytes: Constant;
  readonly heapStart: Constant;
  readonly mostLanes: Constant;
  setTimeline(record: number, substeps: number, steps: number, windowStart: number): number;
  traceProfiles(first: number, second: number): void;
  traceShaking(shaking: number, scratch: number): void;
  run(lanes: number, count: number, bilinear: boolean, measure: boolean): void;
}

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: Kernel };
};

let instance: Kernel | undefined;

/** This thread's one instance. */
export function loadKernel(): Kernel {
  instance ??= new WebAssembly.Instance(new WebAssembly.Module(Buffer.from(kernelBinary, "base64"))).exports;
  return instance;
}

/** The kernel's memory as doubles, grown to hold at least `bytes`. An earlier view may have become empty. */
export function memoryOf({ memory }: Kernel, bytes: number): Float64Array {
  const missing = bytes - memory.buffer.byteLength;
  if (missing > 0) memory.grow(Math.ceil(missing / 65536));
  return new Float64Array(memory.buffer);
}
