/** Named objects, each written whole or not at all. Keys are paths with "/" between their parts. */
export interface Store {
  get(key: string): Promise<Uint8Array | undefined>;
  /** The size in bytes, if the object exists. */
  size(key: string): Promise<number | undefined>;
  /** Writes unless the key exists, so that a repeated write is harmless. */
  create(key: string, bytes: Uint8Array): Promise<void>;
  replace(key: string, bytes: Uint8Array): Promise<void>;
  remove(key: string): Promise<void>;
  /** The names directly inside a folder, which ends in "/", in no set order. A subfolder's name ends in "/". */
  list(folder: string): Promise<string[]>;
  /** In order, the next names in a folder of objects that come after this one, and whether there are more. */
  listAfter(folder: string, name: string): Promise<{ names: string[]; more: boolean }>;
}

export function inFolder(store: Store, folder: string): Store {
  return {
    get: (key) => store.get(folder + key),
    size: (key) => store.size(folder + key),
    create: (key, bytes) => store.create(folder + key, bytes),
    replace: (key, bytes) => store.replace(folder + key, bytes),
    remove: (key) => store.remove(folder + key),
    list: (inner) => store.list(folder + inner),
    listAfter: (inner, name) => store.listAfter(folder + inner, name),
  };
}

/** Where one run keeps its things. */
export interface RunStorage {
  /** The job, and what lasts. */
  readonly run: Store;
  /** Inputs, by hash. */
  readonly inputs: Store;
  /** Solved cases, by range. */
  readonly shards: Store;
  /** The reduction's unfinished sums. */
  readonly sums: Store;
  /** The job in parts, for workers that must not load it whole. */
  readonly pages: Store;
}

export const JOB_KEY = "job.json";

/** Writes an object that has no checksum of its own, until the store shows all of it. */
export async function putWhole(store: Store, key: string, bytes: Uint8Array): Promise<void> {
  for (let attempt = 0; attempt < 10; attempt++) {
    await store.replace(key, bytes);
    if ((await store.size(key)) === bytes.length) return;
  }
  throw new Error(`${key} could not be stored whole`);
}
