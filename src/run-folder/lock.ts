// One command at a time writes a run's folder. Each leaves a mark of its own, and has the folder if it then finds no
// other live one. No mark is ever shared, so clearing away a dead one cannot take a live one with it.

import { randomBytes } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, rmdirSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { hostname, uptime } from "node:os";
import { join, resolve } from "node:path";
import { setTimeout } from "node:timers/promises";
import { InputError } from "../common/errors.ts";
import { sha256 } from "../common/hash.ts";
import { notice, tell } from "../diagnostics/diagnostic.ts";
import { writing } from "../files/io/disk.ts";
import type { Listener } from "./options.ts";

const MARK = /^\.working-([\da-f]{8})-(\d+)-[\da-f]{8}$/;
/** A process on another machine is known to live only by its mark's time. */
const PULSE = { every: 20_000, deadAfter: 120_000 };

const thisHost = (): string => sha256(hostname()).slice(0, 8);
const ownMarks = new Set<string>();

export function isAlive(pid: number): boolean {
  try {
    // Signal 0 only asks whether the process exists.
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== "ESRCH";
  }
}

const changedAt = (path: string): number => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** Whether the process that wrote a file on this machine still runs. Since a restart its number may be another's. */
export const writerLives = (path: string, pid: number): boolean =>
  pid !== process.pid && changedAt(path) > Date.now() - 1000 * uptime() - 5000 && isAlive(pid);

function liveMarks(folder: string): string[] {
  return readdirSync(folder).filter((name) => {
    const [found, host, pid] = MARK.exec(name) ?? [];
    if (!found || ownMarks.has(name)) return Boolean(found);
    const path = join(folder, name);
    const lives = host === thisHost() ? writerLives(path, Number(pid)) : Date.now() - changedAt(path) < PULSE.deadAfter;
    if (!lives) rmSync(path, { force: true });
    return lives;
  });
}

/** The way to let go of the folder, or else the mark of the process that has it. */
export function tryLock(folder: string): (() => void) | string {
  const name = `.working-${thisHost()}-${process.pid}-${randomBytes(4).toString("hex")}`;
  const path = resolve(folder, name);
  writing(folder, () => {
    mkdirSync(folder, { recursive: true });
    writeFileSync(path, "");
  });
  const pulse = setInterval(() => {
    try {
      utimesSync(path, new Date(), new Date());
    } catch {
      // Its user has removed it, or the folder.
    }
  }, PULSE.every).unref();
  const release = (): void => {
    clearInterval(pulse);
    process.off("exit", release);
    ownMarks.delete(name);
    rmSync(path, { force: true });
  };
  ownMarks.add(name);
  process.once("exit", release);
  const other = liveMarks(folder).find((each) => each !== name);
  if (other) release();
  return other ?? release;
}

/** Waits for any other command on the folder to end. A folder that is made for nothing is removed again. */
export async function exclusively<T>(
  folder: string,
  { signal, onNotice }: Listener,
  work: () => Promise<T>,
): Promise<T> {
  const isNew = !existsSync(folder);
  if (!isNew && !statSync(folder).isDirectory()) throw new InputError(`--out ${folder}: this is a file; name a folder`);
  let lock = tryLock(folder);
  for (let tries = 0; typeof lock === "string"; tries++) {
    if (tries === 2)
      tell(onNotice, notice("folder-locked", { pid: MARK.exec(lock)?.[2], folder, file: join(folder, lock) }));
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
