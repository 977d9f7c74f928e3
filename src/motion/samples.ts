// Loops over a record's samples. They are WebAssembly, since a short run ends before V8 has optimized JavaScript.

import { copyToHeap, memoryOf, type Wasm, wasmLoader } from "../common/wasm.ts";
import { binary } from "./binary.generated.ts";

type Name = "peak" | "scale" | "peakIntegral" | "accumulateSquares" | "steepestRise" | "crossingIndex" | "detrend";

const loadPasses = wasmLoader<Wasm & Record<Name, (values: number, length: number, argument: number) => number>>(
  binary,
);

interface Samples {
  /** Runs one of the functions in assembly/index.ts. Some change the values. */
  pass(name: Name, argument?: number): number;
  values(): Float64Array;
}

/** Copies the values into shared memory. The copy is valid until the next call. */
export function samplesOf(values: ArrayLike<number>): Samples {
  const passes = loadPasses();
  const start = copyToHeap(passes, values);
  return {
    pass: (name, argument = 0) => passes[name](start, values.length, argument),
    values: () => memoryOf(passes, 0).slice(start / 8, start / 8 + values.length),
  };
}
