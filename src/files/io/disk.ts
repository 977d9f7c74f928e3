// What goes wrong when a file is written, in the user's terms.

import { existsSync, renameSync, statfsSync } from "node:fs";
import { dirname, resolve } from "node:path";

/** A fault of the disk, which every further write would meet too. */
export class DiskError extends Error {
  override readonly name: string = "DiskError";
}

const FULL = "Free some space and give the same command again, which keeps what is solved";
const ELSEWHERE = "Name a place that can be written to";

const CAUSES: Readonly<Record<string, string>> = {
  ENOSPC: `the disk is full. ${FULL}`,
  EDQUOT: `your disk quota is used up. ${FULL}`,
  EFBIG: "it is too large for this disk. Move the folder to another, or pass --tables-only",
  EROFS: `the disk is read-only. ${ELSEWHERE}`,
  EACCES: `permission is denied. ${ELSEWHERE}`,
  EPERM: `permission is denied. ${ELSEWHERE}`,
  ENOENT: `its folder cannot be made, or has gone. ${ELSEWHERE}`,
  ENOTDIR: `a file stands where its folder should. ${ELSEWHERE}`,
  EEXIST: `a file stands where its folder should. ${ELSEWHERE}`,
  EISDIR: "it is a folder. Name a file",
};

const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException | undefined)?.code ?? "";

/** Runs `work`, which writes the file or folder that the user knows as `path`. */
export function writing<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    const cause = CAUSES[codeOf(error)];
    throw cause ? new DiskError(`${path} cannot be written: ${cause}.`) : error;
  }
}

/** On Windows a file that Excel or a virus scanner has open can be neither moved nor replaced. */
const isHeld = (error: unknown): boolean =>
  codeOf(error) === "EBUSY" || (process.platform === "win32" && ["EPERM", "EACCES"].includes(codeOf(error)));

/** Milliseconds. A scanner lets go within these. */
const WAITS = [10, 30, 100, 200, 400, 700];

export function move(from: string, to: string): void {
  for (const wait of WAITS) {
    try {
      renameSync(from, to);
      return;
    } catch (error) {
      if (!isHeld(error)) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, wait);
    }
  }
  throw new DiskError(
    `${existsSync(to) ? to : from} is held by another program, such as Excel. Close it, and give the same command again.`,
  );
}

/** On the disk that holds this path, or would. */
export function freeBytes(path: string): number {
  const full = resolve(path);
  if (!existsSync(full) && dirname(full) !== full) return freeBytes(dirname(full));
  try {
    const { bavail, bsize } = statfsSync(full);
    return bavail * bsize;
  } catch {
    return Infinity;
  }
}
