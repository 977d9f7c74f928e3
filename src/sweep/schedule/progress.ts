import { type Diagnostic, notice, type OnNotice, tell } from "../../diagnostics/diagnostic.ts";
import { gapsIn, type Range, sizeOf, totalOf } from "../store/ranges.ts";
import { storedRanges } from "../store/results.ts";
import type { Run } from "../store/run.ts";
import type { Sharder } from "./shards.ts";

export interface Progress {
  readonly solved: number;
  readonly total: number;
  /** The share of this command's work that is done, by estimated cost. */
  readonly share: number;
}

/** The cases that a run lacks, and their estimated seconds. */
export interface RemainingWork {
  readonly ranges: readonly Range[];
  readonly seconds: number;
}

/** The cases that no copy of the run holds. This lists every shard, which is too much for a Lambda function. */
export async function remainingWork(copies: readonly Run[], sharder: Sharder): Promise<RemainingWork> {
  const stored = await Promise.all(copies.map(({ storage }) => storedRanges(storage.shards)));
  const ranges = gapsIn(stored.flat(), copies[0].plan.total);
  return { ranges, seconds: sharder.seconds(ranges) };
}

/** Reports the progress now, and again each time that the returned function is given a stored range. */
export function progressMeter(
  total: number,
  remainder: RemainingWork,
  onProgress: ((progress: Progress) => void) | undefined,
): (range: Range, seconds: number) => void {
  let [solved, done] = [total - totalOf(remainder.ranges), 0];
  const add = (range: Range, seconds: number): void => {
    [solved, done] = [Math.min(total, solved + sizeOf(range)), done + seconds];
    onProgress?.({ solved, total, share: solved === total ? 1 : Math.min(1, done / remainder.seconds) });
  };
  add({ start: 0, end: 0 }, 0);
  return add;
}

/** Each is called with the share of its stage that is done. */
export interface ReduceProgress {
  onReading?(share: number): void;
  onResampling?(share: number): void;
  /** This one is called with the number of a further pass over the cases. */
  onPass?(number: number): void;
}

const NOTICE_EVERY_MILLISECONDS = 5000;

function stageNotices(
  onNotice: OnNotice | undefined,
  noticeOf: (value: number) => Diagnostic,
): (value: number) => void {
  let last: number | undefined;
  return (value) => {
    const now = performance.now();
    last ??= now;
    if (now - last < NOTICE_EVERY_MILLISECONDS || value === 1) return;
    last = now;
    tell(onNotice, noticeOf(value));
  };
}

/** A stage that takes under five seconds gives no notice. */
export const reduceNotices = (onNotice: OnNotice | undefined): ReduceProgress => ({
  onReading: stageNotices(onNotice, (share) => notice("reducing", { percent: Math.floor(100 * share) })),
  onResampling: stageNotices(onNotice, (share) => notice("resampling", { percent: Math.floor(100 * share) })),
  onPass: stageNotices(onNotice, (number) => notice("further-pass", { number })),
});
