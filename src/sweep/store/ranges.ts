import * as z from "zod";

/** Cases from `start` up to, but not including, `end`. */
export const caseRangeSchema = z.object({ start: z.number(), end: z.number() });
export type Range = Readonly<z.infer<typeof caseRangeSchema>>;

export const sizeOf = (range: Range): number => range.end - range.start;
export const totalOf = (ranges: readonly Range[]): number => ranges.reduce((total, range) => total + sizeOf(range), 0);

/** Sorts in case order. */
export const rangeName = ({ start, end }: Range): string =>
  `${String(start).padStart(10, "0")}-${String(end).padStart(10, "0")}`;

export function parseRangeName(name: string): Range | undefined {
  const found = /^(\d{10})-(\d{10})$/.exec(name);
  return found ? { start: Number(found[1]), end: Number(found[2]) } : undefined;
}

/** Sorts ranges, and drops each that lies inside another. */
export function withoutNested(ranges: readonly Range[]): Range[] {
  const kept: Range[] = [];
  for (const range of ranges.toSorted((a, b) => a.start - b.start || b.end - a.end)) {
    if (range.end > (kept.at(-1)?.end ?? 0)) kept.push(range);
  }
  return kept;
}

export function gapsIn(ranges: readonly Range[], total: number): Range[] {
  const gaps: Range[] = [];
  let start = 0;
  for (const range of [...withoutNested(ranges), { start: total, end: total }]) {
    if (range.start > start) gaps.push({ start, end: range.start });
    start = range.end;
  }
  return gaps;
}

/** The index of the first of some ordered ranges that ends after `index`. */
export function firstEndingAfter(ranges: readonly Range[], index: number): number {
  let [low, high] = [0, ranges.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (ranges[middle].end > index) high = middle;
    else low = middle + 1;
  }
  return low;
}

export function* overlapping<T extends Range>(ordered: readonly T[], range: Range): Generator<T> {
  for (let i = firstEndingAfter(ordered, range.start); i < ordered.length && ordered[i].start < range.end; i++)
    yield ordered[i];
}

export const intersection = (a: Range, b: Range): Range => ({
  start: Math.max(a.start, b.start),
  end: Math.min(a.end, b.end),
});

export function* chunksOf(range: Range, size: number): Generator<Range> {
  for (let start = range.start; start < range.end; start += size)
    yield { start, end: Math.min(range.end, start + size) };
}

/** The parts of `whole` that none of the ranges holds. */
export const gapsWithin = (ranges: readonly Range[], whole: Range): Range[] =>
  gapsIn([{ start: 0, end: whole.start }, ...ranges.filter(({ start }) => start < whole.end)], whole.end);
