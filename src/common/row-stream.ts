/** Items that are computed anew each time they are read, so that none has to be held. */
export type Stream<T> = (visit: (item: T) => void) => void;

/** A table of numbers that may be too long to hold. */
export interface RowStream {
  readonly columns: readonly string[];
  readonly length: number;
  readonly rows: Stream<readonly number[]>;
}

export const isRowStream = (table: unknown): table is RowStream =>
  typeof (table as Partial<RowStream> | undefined)?.rows === "function";

export function collected<T>(stream: Stream<T>): T[] {
  const items: T[] = [];
  stream((item) => items.push(item));
  return items;
}

export function streamOf<T>(items: readonly T[]): Stream<T> {
  return (visit) => {
    for (const item of items) visit(item);
  };
}
