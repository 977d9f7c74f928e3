/** An object store: a local folder or an S3 bucket. Writes are atomic. Keys are paths, with "/" between their parts. */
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
  /** One page of the names that sort after `name`, in order. */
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

/** The stores of one run. */
export interface RunStorage {
  /** The job, the manifest, and all else that never expires. */
  readonly run: Store;
  /** Inputs, by hash. */
  readonly inputs: Store;
  /** Solved cases, by range. */
  readonly shards: Store;
  /** The partial aggregates of the reduction. */
  readonly sums: Store;
  /** The job's pages, for Lambda functions. */
  readonly pages: Store;
}

export const JOB_KEY = "job.json";

/** Writes an object, and writes it again until the store reports its full size. */
export async function putVerified(store: Store, key: string, bytes: Uint8Array): Promise<void> {
  for (let attempt = 0; attempt < 10; attempt++) {
    await store.replace(key, bytes);
    if ((await store.size(key)) === bytes.length) return;
  }
  throw new Error(`${key} could not be stored whole`);
}
