// The passes that every record's samples get. They are WebAssembly, since in a short run V8 would still be
// interpreting them when the last record is read.

import { memoryOf, staged, type Wasm, wasmLoader } from "../common/wasm.ts";
import { binary } from "./binary.generated.ts";

type Name = "peak" | "scale" | "peakIntegral" | "accumulateSquares" | "steepestRise" | "placeOf" | "detrend";

const loadPasses = wasmLoader<Wasm & Record<Name, (values: number, length: number, argument: number) => number>>(
  binary,
);

interface Samples {
  /** Runs one of the functions in assembly/index.ts. Some change the values. */
  pass(name: Name, argument?: number): number;
  values(): Float64Array;
}

/** A copy to work on, which is good until the next is made. */
export function samplesOf(values: ArrayLike<number>): Samples {
  const passes = loadPasses();
  const start = staged(passes, values);
  return {
    pass: (name, argument = 0) => passes[name](start, values.length, argument),
    values: () => memoryOf(passes, 0).slice(start / 8, start / 8 + values.length),
  };
}
