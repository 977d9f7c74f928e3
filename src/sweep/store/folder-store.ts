import { existsSync, linkSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { move } from "../../files/io/disk.ts";
import { writeAtomically } from "../../files/io/write.ts";
import { inFolder, type RunStorage, type Store } from "./store.ts";

function unlessMissing<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (["ENOENT", "ENOTDIR"].includes((error as NodeJS.ErrnoException).code ?? "")) return undefined;
    throw error;
  }
}

function publishOnce(temporary: string, path: string): void {
  try {
    linkSync(temporary, path);
  } catch {
    // Either it exists, or this file system has no hard links.
    if (!existsSync(path)) move(temporary, path);
  }
}

const namesIn = (folder: string): string[] =>
  (unlessMissing(() => readdirSync(folder, { withFileTypes: true })) ?? [])
    .filter((entry) => !entry.name.startsWith("."))
    .map((entry) => (entry.isDirectory() ? `${entry.name}/` : entry.name));

/** Objects as files. Calls are synchronous inside, which for small files is faster than the thread pool. */
export function folderStore(root: string): Store {
  return {
    get: async (key) => unlessMissing(() => readFileSync(join(root, key))),
    size: async (key) => unlessMissing(() => statSync(join(root, key)).size),
    create: async (key, bytes) => writeAtomically(join(root, key), bytes, publishOnce),
    replace: async (key, bytes) => writeAtomically(join(root, key), bytes),
    remove: async (key) => rmSync(join(root, key), { force: true }),
    list: async (folder) => namesIn(join(root, folder)),
    listAfter: async (folder, after) => ({
      names: namesIn(join(root, folder))
        .filter((name) => name > after)
        .sort(),
      more: false,
    }),
  };
}

export function folderStorage(folder: string): RunStorage {
  const run = folderStore(folder);
  return {
    run,
    inputs: inFolder(run, "store/records/"),
    shards: inFolder(run, "store/shards/"),
    sums: inFolder(run, "store/sums/"),
    pages: inFolder(run, "store/pages/"),
  };
}
