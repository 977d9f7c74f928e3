// A file that the user names as an output is replaced only if it is an earlier output of the same kind.

import { existsSync, statSync } from "node:fs";
import { InputError } from "../../common/errors.ts";
import { firstBytes } from "./read.ts";

const HEAD_BYTES = 1 << 20;

/** Compares inodes, so links and other spellings count as the same. */
export function isSameFile(a: string, b: string): boolean {
  const [one, other] = [a, b].map((path) => (existsSync(path) ? statSync(path, { bigint: true }) : undefined));
  return one !== undefined && one.ino === other?.ino && one.dev === other.dev;
}

/** `isOwn` gets the start of the existing file. */
export function checkReplaceable(path: string, isOwn: (head: string) => boolean): void {
  if (!existsSync(path)) return;
  const stat = statSync(path);
  if (stat.isFile() && (stat.size === 0 || isOwn(firstBytes(path, HEAD_BYTES).toString()))) return;
  throw new InputError(
    `${path}: it exists, and is no earlier output of this kind, so it is left alone; remove it, or name another place`,
  );
}

export const csvHeadings = (csv: string): string[] => csv.trimStart().split(/\r?\n/, 1)[0].split(",");
