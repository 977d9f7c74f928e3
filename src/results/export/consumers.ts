// Large files are streamed, one batch of cases at a time, to a temporary file that is renamed when it is complete.

import { randomBytes } from "node:crypto";
import { mkdirSync, readdirSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { move, withDiskErrors } from "../../files/io/disk.ts";
import type { RunFolder } from "../../run-folder/folder.ts";
import { isAlive } from "../../run-folder/lock.ts";
import { type FrameOf, type Reducer, type Reduction, runOnLeaf } from "../../sweep/reduce/reducer.ts";
import { readerOf } from "../../sweep/store/run.ts";

/** Takes each batch of cases (a leaf of the reduction tree) in order. */
export interface CaseConsumer {
  add(frameOf: FrameOf): void;
  finish?(): void;
  /** Always called last, even after an error. */
  dispose?(): void;
}

export interface TempFile {
  readonly path: string;
  /** Runs a write, so that a disk error names the final file and not the temporary one. */
  write<T>(work: () => T): T;
  commit(): void;
  discard(): void;
}

/** Also removes the temporary files of processes that were killed. */
export function tempFileFor(folder: string, name: string): TempFile {
  const [tempFolder, target] = [join(folder, "store", "drafts"), join(folder, name)];
  withDiskErrors(target, () => mkdirSync(tempFolder, { recursive: true }));
  for (const old of readdirSync(tempFolder)) {
    const owner = /^(\d+)-[\da-f]{16}$/.exec(old);
    if (owner && !isAlive(Number(owner[1]))) rmSync(join(tempFolder, old), { force: true });
  }
  const path = join(tempFolder, `${process.pid}-${randomBytes(8).toString("hex")}`);
  return {
    path,
    write: (work) => withDiskErrors(target, work),
    commit: () =>
      withDiskErrors(target, () => {
        mkdirSync(dirname(target), { recursive: true });
        move(path, target);
      }),
    discard: () => rmSync(path, { force: true }),
  };
}

/** `work` feeds the consumers every batch. They are finished only if it succeeds. */
export async function withConsumers<T>(
  consumers: readonly CaseConsumer[],
  work: (feed: (frameOf: FrameOf) => void) => Promise<T>,
): Promise<T> {
  try {
    const result = await work((frameOf) => {
      for (const consumer of consumers) consumer.add(frameOf);
    });
    for (const consumer of consumers) consumer.finish?.();
    return result;
  } finally {
    for (const consumer of consumers) consumer.dispose?.();
  }
}

/** Feeds the consumers a run's stored cases. */
export function streamCases(
  run: RunFolder,
  reducer: Reducer,
  { tables }: Reduction,
  consumers: readonly CaseConsumer[],
  signal?: AbortSignal,
): Promise<void> {
  return withConsumers(consumers, async (feed) => {
    const reader = await readerOf(run);
    for (const leaf of reducer.tree.leaves) {
      const results = await reader.read(leaf);
      await runOnLeaf(leaf, signal, () => feed(reducer.framesOf(leaf, results, tables)));
    }
  });
}
