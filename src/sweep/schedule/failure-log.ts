import { type Diagnostic, type Message, message, notice, type OnNotice, tell } from "../../diagnostics/diagnostic.ts";
import type { Clock } from "./clock.ts";
import type { ReduceTask, ShardTask } from "./executor.ts";

const REPORTED_IN_FULL = 3;
const THEN_EVERY_MILLISECONDS = 30_000;

/** Names a task by the rows of cases.csv, which count from 1 as `inspect --row` does. */
export function taskName(task: Pick<ShardTask, "kind" | "range"> | Pick<ReduceTask, "kind">): Message {
  if (task.kind === "reduce") return message("reduce-task");
  const { start, end } = task.range;
  return end - start === 1
    ? message("case-task", { row: end })
    : message("shard-task", { first: start + 1, last: end });
}

/** Reports the first few slow or failed tasks of each kind. After those it reports one now and then, with a count. */
export class FailureLog {
  readonly #clock: Clock;
  readonly #onNotice: OnNotice | undefined;
  readonly #kinds = new Map<string, { count: number; reportedAt: number }>();

  constructor(clock: Clock, onNotice: OnNotice | undefined) {
    this.#clock = clock;
    this.#onNotice = onNotice;
  }

  add(kind: string, event: Diagnostic, inFull: number = REPORTED_IN_FULL): void {
    const known = this.#kinds.get(kind) ?? { count: 0, reportedAt: 0 };
    this.#kinds.set(kind, known);
    if (++known.count > inFull && this.#clock.now() - known.reportedAt < THEN_EVERY_MILLISECONDS) return;
    known.reportedAt = this.#clock.now();
    tell(this.#onNotice, known.count > inFull ? notice("repeated-event", { event, count: known.count }) : event);
  }
}
