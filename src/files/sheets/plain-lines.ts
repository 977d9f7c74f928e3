// A fast path for plain lines, which hold only short numbers. WebAssembly reads them to the same values as
// `parseNumber`, and hands back every other line.

import { type Constant, heapOf, memoryOf, type Wasm, wasmLoader } from "../../common/wasm.ts";
import { binary } from "../binary.generated.ts";

interface Scanner extends Wasm {
  readonly place: Constant;
  readonly linesRead: Constant;
  scan(start: number, end: number, out: number, delimiter: number, width: number): number;
}

const loadScanner = wasmLoader<Scanner>(binary);

const LINES_AT_ONCE = 2048;
/** In characters. WebAssembly's memory never shrinks. */
const LONGEST_BATCH = 1 << 22;

export interface LineReader {
  /** One ASCII character. By default, blanks and minus signs separate numbers. */
  readonly delimiter?: string;
  /** The count of numbers on a plain line, if it is fixed. */
  readonly width?: number;
  /** Gets the numbers of the lines `from` to `to`. The array is valid only during the call. */
  plain(values: Float64Array, from: number, to: number): void;
  /** Gets each other line. It must not call `scanLines`, whose memory is shared. */
  other(index: number): void;
}

function scanBatch(lines: readonly string[], from: number, to: number, reader: LineReader): void {
  const text = `${lines.slice(from, to).join("\n")}\n`;
  if (text.length > LONGEST_BATCH) {
    for (let index = from; index < to; index++) reader.other(index);
    return;
  }
  const scanner = loadScanner();
  // A number takes two characters at least, and a character three bytes at most.
  const out = heapOf(scanner);
  let at = out + 4 * text.length + 8;
  const memory = memoryOf(scanner, at + 3 * text.length);
  const end = at + Buffer.from(memory.buffer).write(text, at);
  const delimiter = reader.delimiter?.charCodeAt(0) ?? 0;
  for (let index = from; index < to; index++) {
    const count = scanner.scan(at, end, out, delimiter, reader.width ?? 0);
    const next = index + scanner.linesRead.value;
    if (next > index) reader.plain(memory.subarray(out / 8, out / 8 + count), index, next);
    if (next < to) reader.other(next);
    index = next;
    at = scanner.place.value;
  }
}

/** Passes the lines `from` to `to` to the reader, in order. */
export function scanLines(lines: readonly string[], from: number, to: number, reader: LineReader): void {
  for (let start = from; start < to; start += LINES_AT_ONCE)
    scanBatch(lines, start, Math.min(to, start + LINES_AT_ONCE), reader);
}

/** A growable Float64Array. */
export class Doubles {
  length = 0;
  #store: Float64Array = new Float64Array(256);

  append(values: ArrayLike<number>): void {
    const length = this.length + values.length;
    if (length > this.#store.length) {
      const larger = new Float64Array(2 * length);
      larger.set(this.values);
      this.#store = larger;
    }
    this.#store.set(values, this.length);
    this.length = length;
  }

  get values(): Float64Array {
    return this.#store.subarray(0, this.length);
  }
}
