import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const MEMORY_BYTES = 64 * 1024 * 1024;

/** Holds records' samples between reading and storing them: in memory at first, and then in a temporary folder. */
export class Spool {
  readonly #held = new Map<string, Uint8Array>();
  #bytes = 0;
  #folder: string | undefined;

  keep(hash: string, bytes: Uint8Array): void {
    this.#bytes += bytes.length;
    if (this.#bytes <= MEMORY_BYTES) {
      this.#held.set(hash, bytes);
      return;
    }
    this.#folder ??= mkdtempSync(join(tmpdir(), "quakesweep-"));
    writeFileSync(join(this.#folder, hash), bytes);
  }

  get(hash: string): Uint8Array {
    return this.#held.get(hash) ?? readFileSync(join(this.#folder as string, hash));
  }

  discard(): void {
    this.#held.clear();
    if (this.#folder) rmSync(this.#folder, { recursive: true, force: true });
  }
}
