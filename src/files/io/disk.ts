// Errors in writing files, in the user's terms.

import { existsSync, renameSync, statfsSync } from "node:fs";
import { dirname, resolve } from "node:path";

/** An error that every further write would meet too. */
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

/** Runs `work`, and turns a system error into a DiskError that names `path`. */
export function withDiskErrors<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    const cause = CAUSES[codeOf(error)];
    throw cause ? new DiskError(`${path} cannot be written: ${cause}.`) : error;
  }
}

/** On Windows a file that Excel or a virus scanner has open can be neither moved nor replaced. */
const isLocked = (error: unknown): boolean =>
  codeOf(error) === "EBUSY" || (process.platform === "win32" && ["EPERM", "EACCES"].includes(codeOf(error)));

/** The delays between retries, ms. A virus scanner releases a file within them. */
const RETRY_DELAYS = [10, 30, 100, 200, 400, 700];

export function move(from: string, to: string): void {
  for (const wait of RETRY_DELAYS) {
    try {
      renameSync(from, to);
      return;
    } catch (error) {
      if (!isLocked(error)) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, wait);
    }
  }
  throw new DiskError(
    `${existsSync(to) ? to : from} is held by another program, such as Excel. Close it, and give the same command again.`,
  );
}

/** The path need not exist yet. */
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
