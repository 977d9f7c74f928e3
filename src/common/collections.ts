export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** Hands each group of items to `work` at once, and returns the results in the order of `items`. */
export function mapByGroup<T, R>(items: readonly T[], keyOf: (item: T) => unknown, work: (group: T[]) => R[]): R[] {
  const first = items.length > 0 ? keyOf(items[0]) : undefined;
  if (items.length > 0 && items.every((item) => keyOf(item) === first)) return work(items.slice());
  const results = new Array<R>(items.length);
  for (const indices of groupBy(items.keys(), (index) => keyOf(items[index])).values()) {
    work(indices.map((index) => items[index])).forEach((result, i) => {
      results[indices[i]] = result;
    });
  }
  return results;
}

/** Works on the items that pass a test as one batch, and on the rest as another. The results keep the items' order. */
export const mapPartitioned = <T, R>(
  items: readonly T[],
  test: (item: T) => boolean,
  ifTrue: (batch: T[]) => R[],
  ifFalse: (batch: T[]) => R[],
): R[] => mapByGroup(items, test, (batch) => (test(batch[0]) ? ifTrue(batch) : ifFalse(batch)));

export function* batchesOf<T>(items: Iterable<T>, size: number): Generator<T[]> {
  let batch: T[] = [];
  for (const item of items) {
    if (batch.push(item) < size) continue;
    yield batch;
    batch = [];
  }
  if (batch.length > 0) yield batch;
}

export const unique = <T>(items: Iterable<T>): T[] => [...new Set(items)];

export const haveSameMembers = (a: readonly string[], b: readonly string[]): boolean =>
  a.length === b.length && a.every((each) => b.includes(each));

/** Orders text by code unit, which is the same in every locale. */
export const compareText = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

/** The type that has the keys of every member of a union. */
export type AllOf<Union> = (Union extends unknown ? (each: Union) => void : never) extends (all: infer All) => void
  ? All
  : never;

/** Those of an object's entries that have one of these names, and a value. */
export const picked = <T = Record<string, unknown>>(object: object, names: readonly string[]): T =>
  Object.fromEntries(
    Object.entries(object).filter(([name, value]) => names.includes(name) && value !== undefined),
  ) as T;
