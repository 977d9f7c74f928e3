// Only one command at a time may write a run's folder. Each creates a lock file with a name of its own, and holds the
// lock if it then finds no other live one. Names are never shared, so removing a stale file cannot remove a live one.

import { randomBytes } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, rmdirSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { hostname, uptime } from "node:os";
import { join, resolve } from "node:path";
import { setTimeout } from "node:timers/promises";
import { InputError } from "../common/errors.ts";
import { sha256 } from "../common/hash.ts";
import { notice, tell } from "../diagnostics/diagnostic.ts";
import { withDiskErrors } from "../files/io/disk.ts";
import type { Listener } from "./options.ts";

const LOCK_FILE = /^\.working-([\da-f]{8})-(\d+)-[\da-f]{8}$/;
/** A process on another machine is known to be alive only by its lock file's modification time. In milliseconds. */
const HEARTBEAT = { every: 20_000, deadAfter: 120_000 };

const thisHost = (): string => sha256(hostname()).slice(0, 8);
const ownLocks = new Set<string>();

export function isAlive(pid: number): boolean {
  try {
    // Signal 0 only asks whether the process exists.
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== "ESRCH";
  }
}

const changedAt = (path: string): number => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** Whether the local process that wrote a file still runs. After a reboot, another process may have its pid. */
export const isWriterAlive = (path: string, pid: number): boolean =>
  pid !== process.pid && changedAt(path) > Date.now() - 1000 * uptime() - 5000 && isAlive(pid);

function liveLocks(folder: string): string[] {
  return readdirSync(folder).filter((name) => {
    const [found, host, pid] = LOCK_FILE.exec(name) ?? [];
    if (!found || ownLocks.has(name)) return Boolean(found);
    const path = join(folder, name);
    const isLive =
      host === thisHost() ? isWriterAlive(path, Number(pid)) : Date.now() - changedAt(path) < HEARTBEAT.deadAfter;
    if (!isLive) rmSync(path, { force: true });
    return isLive;
  });
}

/** Returns a function that releases the lock, or else the name of the lock file of the process that holds it. */
export function tryLock(folder: string): (() => void) | string {
  const name = `.working-${thisHost()}-${process.pid}-${randomBytes(4).toString("hex")}`;
  const path = resolve(folder, name);
  withDiskErrors(folder, () => {
    mkdirSync(folder, { recursive: true });
    writeFileSync(path, "");
  });
  const heartbeat = setInterval(() => {
    try {
      utimesSync(path, new Date(), new Date());
    } catch {
      // The user has removed the lock file, or the folder.
    }
  }, HEARTBEAT.every).unref();
  const release = (): void => {
    clearInterval(heartbeat);
    process.off("exit", release);
    ownLocks.delete(name);
    rmSync(path, { force: true });
  };
  ownLocks.add(name);
  process.once("exit", release);
  const other = liveLocks(folder).find((each) => each !== name);
  if (other) release();
  return other ?? release;
}

/** Waits for the lock, and runs `work`. A new folder that is still empty afterwards is removed. */
export async function withLock<T>(folder: string, { signal, onNotice }: Listener, work: () => Promise<T>): Promise<T> {
  const isNew = !existsSync(folder);
  if (!isNew && !statSync(folder).isDirectory()) throw new InputError(`--out ${folder}: this is a file; name a folder`);
  let lock = tryLock(folder);
  for (let tries = 0; typeof lock === "string"; tries++) {
    if (tries === 2)
      tell(onNotice, notice("folder-locked", { pid: LOCK_FILE.exec(lock)?.[2], folder, file: join(folder, lock) }));
    await setTimeout(50 + 200 * Math.random(), undefined, { signal });
    lock = tryLock(folder);
  }
  try {
    return await work();
  } finally {
    lock();
    if (isNew && existsSync(folder) && readdirSync(folder).length === 0) rmdirSync(folder);
  }
}
