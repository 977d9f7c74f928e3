import { randomBytes } from "node:crypto";
import { mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

/** Writes under another name, hidden from listings, until the file is whole. */
export function writeWhole(
  path: string,
  content: Uint8Array | string,
  publish: (temporary: string, path: string) => void = renameSync,
): void {
  mkdirSync(dirname(path), { recursive: true });
  const temporary = join(dirname(path), `.${randomBytes(8).toString("hex")}.tmp`);
  try {
    writeFileSync(temporary, content);
    publish(temporary, path);
  } finally {
    rmSync(temporary, { force: true });
  }
}
