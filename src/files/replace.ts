// A file that the user names as an output is replaced only if it is an earlier output of the same kind.

import { closeSync, existsSync, openSync, readSync, statSync } from "node:fs";
import { InputError } from "../common/errors.ts";

const HEAD_BYTES = 1 << 20;

function headOf(path: string): string {
  const [head, file] = [Buffer.alloc(HEAD_BYTES), openSync(path, "r")];
  try {
    return head.toString("utf8", 0, readSync(file, head));
  } finally {
    closeSync(file);
  }
}

/** Sees through links, and through other spellings of a name. */
export function isSameFile(a: string, b: string): boolean {
  const [one, other] = [a, b].map((path) => (existsSync(path) ? statSync(path, { bigint: true }) : undefined));
  return one !== undefined && one.ino === other?.ino && one.dev === other.dev;
}

/** `isOwn` is shown the start of the file that is there. */
export function checkReplaceable(path: string, isOwn: (head: string) => boolean): void {
  if (!existsSync(path)) return;
  const stat = statSync(path);
  if (stat.isFile() && (stat.size === 0 || isOwn(headOf(path)))) return;
  throw new InputError(
    `${path}: it exists, and is no earlier output of this kind, so it is left alone; remove it, or name another place`,
  );
}

export const csvHeadings = (csv: string): string[] => csv.trimStart().split(/\r?\n/, 1)[0].split(",");
