// A solver's run begins with a few cases from all over the study. The others start once one of those is solved, or two
// fail in different ways. If all fail alike, the fault is in the solver and not in its cases, and the run stops.

import { withoutNumbers } from "../reduce/reason-counts.ts";
import { type Range, sizeOf, totalOf } from "../store/ranges.ts";
import type { ShardTask } from "./executor.ts";

export const FEWEST_FIRST_CASES = 8;

/** Single cases, spread over the gaps. There are none unless some cases would be left to wait for them. */
export function spreadOver(gaps: readonly Range[], count: number): Range[] {
  const total = totalOf(gaps);
  if (total <= count) return [];
  return Array.from({ length: count }, (_, i) => {
    // One from each stratum. Offsets by the golden ratio do not repeat with the period of any axis.
    const [low, high] = [i, i + 1].map((stratum) => Math.floor((stratum * total) / count));
    let offset = low + Math.floor(((i * 0.618034) % 1) * (high - low));
    let gap = 0;
    while (offset >= sizeOf(gaps[gap])) offset -= sizeOf(gaps[gap++]);
    return { start: gaps[gap].start + offset, end: gaps[gap].start + offset + 1 };
  });
}

/** A first case that fails is stored only once the run goes on. So after a stop, the same command tries it again. */
export class FirstCases {
  readonly #count: number;
  #failed: { task: ShardTask; reason: string }[] = [];
  #hasPassed: boolean;

  constructor(count: number) {
    this.#count = count;
    this.#hasPassed = count === 0;
  }

  get hasPassed(): boolean {
    return this.#hasPassed;
  }

  /** Takes a first case's outcome, which is solved if it has no reason. Returns the tasks that store failed ones. */
  report(task: ShardTask, reason: string | undefined): ShardTask[] {
    if (reason !== undefined) this.#failed.push({ task, reason });
    this.#hasPassed ||= reason === undefined || withoutNumbers(reason) !== withoutNumbers(this.#failed[0].reason);
    if (!this.#hasPassed) return [];
    return this.#failed.splice(0).map((each) => ({ ...each.task, isFirst: false, failWith: each.reason }));
  }

  /** Why the run has stopped, if they all failed alike. */
  get failures(): string[] {
    if (this.#hasPassed || this.#failed.length < this.#count) return [];
    const [{ task, reason }] = this.#failed.toSorted((a, b) => a.task.range.start - b.task.range.start);
    const row = task.range.end;
    return [
      `The first ${this.#count} cases, from all over the study, failed alike, so the run stops. The reason of row ${row} is:`,
      reason,
      `quakesweep inspect with --row ${row} gives its folder. To solve the other cases all the same, add --keep-going.`,
    ];
  }
}
