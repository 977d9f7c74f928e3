/** A constant that a module exports. */
export interface Constant {
  readonly value: number;
}

/** What each of our WebAssembly modules exports. Addresses are in bytes. */
export interface Wasm {
  readonly memory: { readonly buffer: ArrayBuffer; grow(pages: number): number };
  readonly heapStart: Constant;
}

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: unknown };
};

/** Gives this thread's one instance of a module, which is compiled when it is first wanted. */
export function wasmLoader<T extends Wasm>(base64: string): () => T {
  let instance: T | undefined;
  return () => {
    instance ??= new WebAssembly.Instance(new WebAssembly.Module(Buffer.from(base64, "base64"))).exports as T;
    return instance;
  };
}

/** The first address that is free for vectors. */
export const heapOf = ({ heapStart }: Wasm): number => Math.ceil(heapStart.value / 64) * 64;

/** A module's memory as doubles, grown to hold at least `bytes`. An earlier view may have become empty. */
export function memoryOf({ memory }: Wasm, bytes: number): Float64Array {
  const missing = bytes - memory.buffer.byteLength;
  if (missing > 0) memory.grow(Math.ceil(missing / 65536));
  return new Float64Array(memory.buffer);
}

/** Copies values to the start of a module's heap, with room for `spare` more doubles after them, and gives their address. */
export function copyToHeap(wasm: Wasm, values: ArrayLike<number>, spare = 0): number {
  const start = heapOf(wasm);
  memoryOf(wasm, start + 8 * (values.length + spare)).set(values, start / 8);
  return start;
}
