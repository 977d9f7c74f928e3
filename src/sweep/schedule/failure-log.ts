import { grouped } from "../../common/words.ts";
import { sizeOf } from "../store/ranges.ts";
import type { Clock } from "./clock.ts";
import type { ReduceTask, ShardTask } from "./executor.ts";

const TOLD_IN_FULL = 3;
const THEN_EVERY = 30_000;

/** By the rows of cases.csv, which count from 1 as `inspect --row` does. */
export function subjectOf(task: Pick<ShardTask, "kind" | "range"> | Pick<ReduceTask, "kind">): string {
  if (task.kind === "reduce") return "A step of the reduction";
  const { start, end } = task.range;
  return sizeOf(task.range) === 1 ? `The case of row ${end}` : `The shard of rows ${start + 1} to ${end}`;
}

/** Tells the user of the first few mishaps of each kind, and then of one now and again, with a count of the rest. */
export class Mishaps {
  readonly #clock: Clock;
  readonly #tell: ((text: string) => void) | undefined;
  readonly #kinds = new Map<string, { count: number; toldAt: number }>();

  constructor(clock: Clock, tell: ((text: string) => void) | undefined) {
    this.#clock = clock;
    this.#tell = tell;
  }

  add(kind: string, text: string, inFull: number = TOLD_IN_FULL): void {
    const known = this.#kinds.get(kind) ?? { count: 0, toldAt: 0 };
    this.#kinds.set(kind, known);
    if (++known.count > inFull && this.#clock.now() - known.toldAt < THEN_EVERY) return;
    known.toldAt = this.#clock.now();
    this.#tell?.(known.count > inFull ? `${text} (${grouped(known.count)} like this so far.)` : text);
  }
}
