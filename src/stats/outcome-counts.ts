// Binomial counts by intensity level and by cluster. They are plain JSON, and merge to the same state in any order.

import type { Levels } from "./probit.ts";

export interface OutcomeCounts {
  /** The width of the levels' bins, a power of two. Zero if the levels are exact. */
  readonly width: number;
  /** Each `Entry` in turn, sorted by level and then by cluster. */
  readonly entries: readonly number[];
}

type Entry = [level: number, cluster: number, trials: number, hits: number];

/** More distinct levels than this are binned, which bounds the time and memory of a bootstrap. */
const MAX_LEVELS = 1024;
const MIN_WIDTH = 1 / (1 << 30);

const binStart = (level: number, width: number): number => (width > 0 ? Math.floor(level / width) * width : level);

function countsFrom(given: Entry[], minWidth: number): OutcomeCounts {
  const levels = [...new Set(given.map(([level]) => level))];
  let width = minWidth;
  while (new Set(levels.map((level) => binStart(level, width))).size > MAX_LEVELS) width = 2 * width || MIN_WIDTH;
  for (const entry of given) entry[0] = binStart(entry[0], width);
  const entries: number[] = [];
  for (const [level, cluster, trials, hits] of given.sort((a, b) => a[0] - b[0] || a[1] - b[1])) {
    const last = entries.length - 4;
    if (last < 0 || entries[last] !== level || entries[last + 1] !== cluster)
      entries.push(level, cluster, trials, hits);
    else [entries[last + 2], entries[last + 3]] = [entries[last + 2] + trials, entries[last + 3] + hits];
  }
  return { width, entries };
}

/** Each outcome is 0 or 1. */
export const countOutcomes = (levels: readonly number[], outcomes: readonly number[], cluster: number): OutcomeCounts =>
  countsFrom(
    levels.map((level, i) => [level, cluster, 1, outcomes[i]]),
    0,
  );

const entriesOf = ({ entries }: OutcomeCounts): Entry[] =>
  Array.from({ length: entries.length / 4 }, (_, i) => entries.slice(4 * i, 4 * i + 4) as Entry);

export const mergeOutcomes = (a: OutcomeCounts, b: OutcomeCounts): OutcomeCounts =>
  countsFrom([...entriesOf(a), ...entriesOf(b)], Math.max(a.width, b.width));

/** The counts summed over the clusters, each times its weight in a resample. */
export function countsByLevel({ width, entries }: OutcomeCounts, weights?: ArrayLike<number>): Levels {
  const [x, trials, hits]: number[][] = [[], [], []];
  for (let i = 0, level = -1; i < entries.length; i += 4) {
    if (i === 0 || entries[i] !== entries[i - 4]) {
      level = x.push(entries[i] + width / 2) - 1;
      trials.push(0);
      hits.push(0);
    }
    const weight = weights ? weights[entries[i + 1]] : 1;
    trials[level] += weight * entries[i + 2];
    hits[level] += weight * entries[i + 3];
  }
  return { x, trials, hits };
}
