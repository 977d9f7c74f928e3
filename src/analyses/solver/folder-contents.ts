// Lists what a program has written, while it may still be writing.

import { lstatSync, readdirSync, readFileSync, statSync } from "node:fs";
import { sep } from "node:path";
import { decodeNames } from "../../files/text/encoding.ts";
import { isFile as leadsToFile } from "./solver.ts";

export interface Entry {
  /** From the folder, with "/" between its parts. */
  readonly name: string;
  /** As bytes, since a program may name its files in Shift_JIS. */
  readonly path: Buffer;
  readonly size: number;
  /** Also true of a link to a file. */
  readonly isFile: boolean;
  readonly isLink: boolean;
}

/** Links to folders are not followed. What vanishes or cannot be read is passed over. */
export function* entriesIn(folder: string | Buffer, prefix = ""): Generator<Entry> {
  try {
    for (const bytes of readdirSync(folder, "buffer")) {
      const path = Buffer.concat([Buffer.from(folder), Buffer.from(sep), bytes]);
      const [name, stat] = [prefix + decodeNames([bytes])[0], lstatSync(path, { throwIfNoEntry: false })];
      const isLink = stat?.isSymbolicLink() ?? false;
      if (stat) yield { name, path, size: stat.size, isFile: stat.isFile() || (isLink && leadsToFile(path)), isLink };
      if (stat?.isDirectory()) yield* entriesIn(path, `${name}/`);
    }
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).syscall) throw error;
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
export function readIfFile(path: string | Buffer, most: number): Buffer | undefined {
  try {
    const stat = statSync(path);
    return stat.isFile() && stat.size <= most ? readFileSync(path) : undefined;
  } catch {
    return undefined;
  }
}
