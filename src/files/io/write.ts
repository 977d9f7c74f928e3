import { randomBytes } from "node:crypto";
import { appendFileSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { move, withDiskErrors } from "./disk.ts";

/** Writes atomically: to a hidden temporary file, which is then renamed. */
export function writeAtomically(
  path: string,
  content: Uint8Array | string | Generator<string>,
  publish: (temporary: string, path: string) => void = move,
): void {
  const temporary = join(dirname(path), `.${randomBytes(8).toString("hex")}.tmp`);
  withDiskErrors(path, () => {
    mkdirSync(dirname(path), { recursive: true });
    try {
      if (typeof content === "string" || content instanceof Uint8Array) writeFileSync(temporary, content);
      else for (const part of content) appendFileSync(temporary, part);
      publish(temporary, path);
    } finally {
      rmSync(temporary, { force: true });
    }
  });
}
