import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { DiskError, withDiskErrors } from "../files/io/disk.ts";

const MEMORY_BYTES = 64 * 1024 * 1024;

/** Buffers records between reading and storing them. Beyond MEMORY_BYTES it spills to a temporary folder. */
export class RecordBuffer {
  readonly #held = new Map<string, Uint8Array>();
  #bytes = 0;
  #folder: string | undefined;

  keep(hash: string, bytes: Uint8Array): void {
    this.#bytes += bytes.length;
    if (this.#bytes <= MEMORY_BYTES) {
      this.#held.set(hash, bytes);
      return;
    }
    try {
      withDiskErrors(tmpdir(), () => {
        if (!this.#folder) process.once("exit", this.discard);
        this.#folder ??= mkdtempSync(join(tmpdir(), "quakesweep-"));
        writeFileSync(join(this.#folder, hash), bytes);
      });
    } catch (error) {
      if (error instanceof DiskError) error.message += " The records wait there until all are read; TMPDIR moves them.";
      throw error;
    }
  }

  get(hash: string): Uint8Array {
    return this.#held.get(hash) ?? readFileSync(join(this.#folder as string, hash));
  }

  readonly discard = (): void => {
    process.off("exit", this.discard);
    this.#held.clear();
    if (this.#folder) rmSync(this.#folder, { recursive: true, force: true });
  };
}
