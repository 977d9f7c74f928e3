// The files that grow with a run are written one leaf of cases at a time, and appear only when they are whole.

import { randomBytes } from "node:crypto";
import { mkdirSync, readdirSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { move, writing } from "../../files/io/disk.ts";
import type { RunFolder } from "../../run-folder/folder.ts";
import { isAlive } from "../../run-folder/lock.ts";
import { atLeaf, type FrameOf, type Reducer } from "../../sweep/reduce/reducer.ts";
import { readerOf } from "../../sweep/store/run.ts";

/** Is shown each leaf's rows in turn. */
export interface Sink {
  add(frameOf: FrameOf): void;
  finish?(): void;
  /** Called in the end, whatever happened. */
  dispose?(): void;
}

export interface Draft {
  /** Where to write. */
  readonly path: string;
  /** Runs work that writes there, so that a fault of the disk names the file that the user knows. */
  write<T>(work: () => T): T;
  publish(): void;
  discard(): void;
}

/** A place for one of a run's files until it is whole. It clears away the drafts of processes that were killed. */
export function draftOf(folder: string, name: string): Draft {
  const [drafts, target] = [join(folder, "store", "drafts"), join(folder, name)];
  writing(target, () => mkdirSync(drafts, { recursive: true }));
  for (const old of readdirSync(drafts)) {
    const owner = /^(\d+)-[\da-f]{16}$/.exec(old);
    if (owner && !isAlive(Number(owner[1]))) rmSync(join(drafts, old), { force: true });
  }
  const path = join(drafts, `${process.pid}-${randomBytes(8).toString("hex")}`);
  return {
    path,
    write: (work) => writing(target, work),
    publish: () =>
      writing(target, () => {
        mkdirSync(dirname(target), { recursive: true });
        move(path, target);
      }),
    discard: () => rmSync(path, { force: true }),
  };
}

/** Finishes the sinks if `work`, which shows them every leaf, succeeds. */
export async function feeding<T>(
  sinks: readonly Sink[],
  work: (show: (frameOf: FrameOf) => void) => Promise<T>,
): Promise<T> {
  try {
    const result = await work((frameOf) => {
      for (const sink of sinks) sink.add(frameOf);
    });
    for (const sink of sinks) sink.finish?.();
    return result;
  } finally {
    for (const sink of sinks) sink.dispose?.();
  }
}

/** Shows the sinks a run's stored cases. */
export function streamCases(
  run: RunFolder,
  reducer: Reducer,
  sinks: readonly Sink[],
  signal?: AbortSignal,
): Promise<void> {
  return feeding(sinks, async (show) => {
    const reader = await readerOf(run);
    for (const leaf of reducer.tree.leaves) {
      const results = await reader.read(leaf);
      await atLeaf(leaf, signal, () => show(reducer.framesOf(leaf, results)));
    }
  });
}
