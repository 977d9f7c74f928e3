// The platform's own functions differ in the last bit between x64 and arm64, and between versions of Node.
// These are AssemblyScript's, in WebAssembly, whose arithmetic is the same everywhere.

import { binary } from "./binary.generated.ts";
import { type Wasm, wasmLoader } from "./wasm.ts";

type Name = "exp" | "expm1" | "log" | "log10" | "sin" | "cos" | "tan" | "asin" | "atan";

export const { exp, expm1, log, log10, sin, cos, tan, asin, atan } = wasmLoader<
  Wasm & Record<Name, (x: number) => number>
>(binary)();
