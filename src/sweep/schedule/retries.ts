// Decides what happens after a failed attempt at a task.

import { notice } from "../../diagnostics/diagnostic.ts";
import type { Clock } from "./clock.ts";
import { CrashIsolator, type TimeLimit } from "./crashes.ts";
import { type Receipt, type Task, TaskError, WAKING, type WorkItem } from "./executor.ts";
import { type FailureLog, taskName } from "./failure-log.ts";
import type { FailedAttempt } from "./hedging.ts";

/** With a fifth of invokes failing, one task in ten million uses up its attempts. */
const ATTEMPTS = { failed: 10, transient: 14, crashed: 10 };
/** When this many tasks have run out of attempts and none has succeeded, the rest would fail too. */
const ABORT_AFTER = 8;
const THROTTLE_TIMEOUT = 5 * 60_000;

/** One task's failed attempts so far. */
export class AttemptLog {
  readonly counts = { failed: 0, transient: 0, crashed: 0, throttled: 0, waking: 0 };
  readonly crashes: FailedAttempt[] = [];
  inactiveSince: number | undefined;

  /** Whether an earlier attempt may have stored the result. */
  get mayHaveRun(): boolean {
    return this.counts.failed + this.counts.transient + this.counts.crashed > 0;
  }
}

/** Either retry after at most `wait` milliseconds, or replace the task by other items, or by none. */
export type RetryDecision = ({ readonly wait: number } | { readonly replacements: WorkItem[] }) & {
  readonly isRetry: boolean;
};

export class RetryPolicy {
  readonly failures: { readonly task: Task; readonly message: string }[] = [];
  readonly crashes: CrashIsolator;
  readonly #clock: Clock;
  readonly #log: FailureLog;
  readonly #began: number;
  #lastSuccess: number | undefined;

  constructor(clock: Clock, log: FailureLog, timeLimit: TimeLimit | undefined) {
    this.crashes = new CrashIsolator(timeLimit);
    this.#clock = clock;
    this.#log = log;
    this.#began = clock.now();
  }

  succeeded(item: WorkItem, receipt: Receipt): void {
    this.#lastSuccess = this.#clock.now();
    this.crashes.succeeded(item, receipt);
  }

  /** Throws if the whole run must stop. `isIdle` says that no other task is in flight. */
  decide(item: WorkItem, attempts: AttemptLog, failure: FailedAttempt, isIdle: boolean): RetryDecision {
    const { kind, message } = failure;
    if (kind === "fatal") throw new TaskError(kind, message);
    const [count, now, { task }] = [++attempts.counts[kind], this.#clock.now(), item];
    const wait = Math.min(kind === "crashed" ? 200 : 2000, 25 << Math.min(count, 8));
    if (kind === "throttled") {
      if (isIdle && now - (this.#lastSuccess ?? this.#began) > THROTTLE_TIMEOUT)
        throw new TaskError(
          "fatal",
          `every invoke has been throttled for five minutes (${message}); run quakesweep doctor`,
        );
      return { wait, isRetry: false };
    }
    if (kind === "waking") {
      attempts.inactiveSince ??= now;
      if (now - attempts.inactiveSince > WAKING.timeout) throw new TaskError("fatal", WAKING.tooLong(message));
      this.#log.add(`waking ${task.kind}`, notice("function-waking"), 1);
      return { wait, isRetry: false };
    }
    if (kind === "crashed" && task.kind === "shard" && !task.failWith) {
      attempts.crashes.push(failure);
      const replacements = this.crashes.replacementsFor(item, task, attempts.crashes);
      if (replacements) {
        const values = { task: taskName(task), cause: message };
        if (replacements.length > 1) this.#log.add("split", notice("shard-split", values));
        else
          this.#log.add("given up", notice("case-given-up", { ...values, timedOut: Boolean(failure.exceededLimit) }));
        return { replacements, isRetry: true };
      }
    }
    if (count < ATTEMPTS[kind]) {
      this.#log.add(kind, notice("task-retried", { task: taskName(task), cause: message }));
      return { wait, isRetry: true };
    }
    this.failures.push({ task, message });
    if (this.failures.length >= ABORT_AFTER && this.#lastSuccess === undefined)
      throw new TaskError("fatal", `no task has succeeded: ${message}`);
    return { replacements: [], isRetry: false };
  }
}
