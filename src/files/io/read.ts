import { closeSync, openSync, readSync } from "node:fs";
import { readFile, stat } from "node:fs/promises";
import { InputError } from "../../common/errors.ts";
import { LIMITS, megabytes } from "../../common/limits.ts";
import { foreignPath, resolveUserPath } from "./paths.ts";

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder; check the path",
  ENOTDIR: "there is no such file or folder; check the path",
  EISDIR: "this is a folder, and a file is needed",
  EACCES: "permission to read it is denied",
};

export function fileProblem(error: unknown): string {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return REASONS[code] ?? message;
}

export async function readInput(path: string, limit: number = LIMITS.fileBytes): Promise<Buffer> {
  const found = resolveUserPath(path);
  try {
    if ((await stat(found)).size > limit) throw new Error(`it is larger than the limit of ${megabytes(limit)}`);
    return await readFile(found);
  } catch (error) {
    throw new InputError(`${path}: ${fileProblem(error)}${foreignPath(found)}`);
  }
}

export function firstBytes(path: string, most: number): Buffer {
  const [head, file] = [Buffer.alloc(most), openSync(path, "r")];
  try {
    return head.subarray(0, readSync(file, head));
  } finally {
    closeSync(file);
  }
}
