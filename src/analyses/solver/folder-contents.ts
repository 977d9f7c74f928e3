// Lists what a program has written, while it may still be writing.

import { lstatSync, opendirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";

export interface Entry {
  /** From the folder, with "/" between its parts. */
  readonly name: string;
  readonly size: number;
  readonly isFile: boolean;
}

/** Links are not followed. What vanishes or cannot be read is passed over. */
export function* entriesIn(folder: string, inner = ""): Generator<Entry> {
  let listing: ReturnType<typeof opendirSync> | undefined;
  try {
    listing = opendirSync(join(folder, inner));
    for (let entry = listing.readSync(); entry; entry = listing.readSync()) {
      const name = inner + entry.name;
      const size = lstatSync(join(folder, name), { throwIfNoEntry: false })?.size ?? 0;
      yield { name, size, isFile: entry.isFile() };
      if (entry.isDirectory()) yield* entriesIn(folder, `${name}/`);
    }
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).syscall) throw error;
  } finally {
    listing?.closeSync();
  }
}

/** A disk gives even an empty file about this much. */
export const sizeOnDisk = (bytes: number): number => Math.max(4096, bytes);

export function isLargerThan(folder: string, bytes: number): boolean {
  let total = 0;
  for (const { size } of entriesIn(folder)) {
    total += sizeOnDisk(size);
    if (total > bytes) return true;
  }
  return false;
}

/** Undefined unless it is an ordinary file of at most `most` bytes. Reading a named pipe would wait for ever. */
export function readIfFile(path: string, most: number): Buffer | undefined {
  try {
    const stat = statSync(path);
    return stat.isFile() && stat.size <= most ? readFileSync(path) : undefined;
  } catch {
    return undefined;
  }
}
