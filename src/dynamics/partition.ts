import { mapByGroup } from "../common/collections.ts";

type Work<T, R> = (batch: T[]) => R[];

/** Works on the items that pass a test as one batch, and on the rest as another. The results keep the items' order. */
export const mapPartitioned = <T, R>(
  items: readonly T[],
  test: (item: T) => boolean,
  ifTrue: Work<T, R>,
  ifFalse: Work<T, R>,
): R[] => mapByGroup(items, test, (batch) => (test(batch[0]) ? ifTrue(batch) : ifFalse(batch)));
