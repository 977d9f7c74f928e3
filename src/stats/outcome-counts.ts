// Counts of trials and hits by level and cluster. They merge in any order to the same state, which is plain JSON.

import type { Levels } from "./probit.ts";

export interface OutcomeCounts {
  /** Zero, or the power of two to a multiple of which the levels are rounded down. */
  readonly width: number;
  /** Level, cluster, trials and hits of one entry after another, in the order of the first two. */
  readonly entries: readonly number[];
}

type Entry = [level: number, cluster: number, trials: number, hits: number];

/** More distinct levels than this are rounded, which bounds the time and memory of a bootstrap. */
export const MOST_LEVELS = 1024;
const FINEST = 1 / (1 << 30);

const rounded = (level: number, width: number): number => (width > 0 ? Math.floor(level / width) * width : level);

function countsFrom(given: Entry[], least: number): OutcomeCounts {
  const levels = [...new Set(given.map(([level]) => level))];
  let width = least;
  while (new Set(levels.map((level) => rounded(level, width))).size > MOST_LEVELS) width = 2 * width || FINEST;
  for (const entry of given) entry[0] = rounded(entry[0], width);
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

/** The counts over all clusters, each taken as often as its weight says. */
export function levelsOf({ width, entries }: OutcomeCounts, weights?: ArrayLike<number>): Levels {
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
