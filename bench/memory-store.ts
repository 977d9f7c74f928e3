import type { Store } from "../src/sweep/store/store.ts";

/** S3 gives this many keys in one answer. */
const KEYS_AT_ONCE = 1000;

/** A store for simulations. `wait` stands for a request's time. */
export function memoryStore(objects: Map<string, Uint8Array>, wait: () => Promise<void>): Store {
  let sorted: string[] = [];
  const put = async (key: string, bytes: Uint8Array): Promise<void> => void objects.set(key, bytes);
  return {
    get: (key) => wait().then(() => objects.get(key)),
    size: async (key) => objects.get(key)?.length,
    create: put,
    replace: put,
    remove: async (key) => void objects.delete(key),
    list: async () => [...objects.keys()],
    async listAfter(_, after) {
      await wait();
      if (sorted.length !== objects.size) sorted = [...objects.keys()].sort();
      const first = sorted.findIndex((name) => name > after);
      const names = first < 0 ? [] : sorted.slice(first, first + KEYS_AT_ONCE);
      return { names, more: first >= 0 && first + KEYS_AT_ONCE < sorted.length };
    },
  };
}
