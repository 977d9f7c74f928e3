import { setMaxListeners } from "node:events";
import pLimit, { type LimitFunction } from "p-limit";
import * as z from "zod";
import { duration } from "../../common/display.ts";
import { messageOf } from "../../common/errors.ts";
import { Random } from "../../common/random.ts";
import { notice, type OnNotice } from "../../diagnostics/diagnostic.ts";
import { TIME_LIMIT_EXIT_CODE } from "../worker/time-limit.ts";
import { type Clock, realClock } from "./clock.ts";
import type { TimeLimit } from "./crashes.ts";
import { type Executor, type Receipt, TaskError, type WorkItem } from "./executor.ts";
import { FailureLog, taskName } from "./failure-log.ts";
import { type Attempt, hedged } from "./hedging.ts";
import { AttemptLog, RetryPolicy } from "./retries.ts";

export const usageSchema = z.object({
  invokes: z.number(),
  /** From receipts. An attempt that gave none counts for the time that it was waited for. */
  milliseconds: z.number(),
  throttles: z.number(),
  retries: z.number(),
  hedges: z.number(),
});
export type Usage = z.infer<typeof usageSchema>;

export const noUsage = (): Usage => ({ invokes: 0, milliseconds: 0, throttles: 0, retries: 0, hedges: 0 });

export type StopReason = "interrupted" | "deadline" | "budget";

export interface DispatchOptions {
  readonly executor: Executor;
  readonly signal?: AbortSignal;
  readonly clock?: Clock;
  /** No task starts after this time on the clock. */
  readonly deadline?: number;
  /** Called before each invoke, with the usage to expect once that invoke and all those in flight have ended. */
  readonly affordable?: (projected: Usage) => boolean;
  /** The dispatcher adds to it. */
  readonly usage?: Usage;
  /** Without it a case may take as long as its worker lives. */
  readonly timeLimit?: TimeLimit;
  /** Receives notices of slow and retried tasks. */
  readonly onNotice?: OnNotice;
}

/** Every so many milliseconds, the concurrency is multiplied by `growth`, and `more` is added. */
const RAMP_UP = { every: 500, growth: 1.5, more: 4 };
/**
 * A gap this long in the monitor's ticks means that the machine slept, so a time-out across it is not the task's fault.
 */
const SUSPENDED = 5000;
/** A task is reported once it has taken this many milliseconds, and this many times as long as expected. */
const SLOW = { least: 15_000, factor: 4 };
/**
 * A task is a straggler once it has taken `factor` times as long as expected, plus `grace`. Times are in milliseconds.
 */
const STRAGGLER = { factor: 2.5, grace: 3000, poll: 250 };

/**
 * Runs tasks with bounded concurrency. It retries failures with exponential back-off, lowers the concurrency when it is
 * throttled, and hedges stragglers.
 */
export class Dispatcher {
  readonly usage: Usage;
  readonly failures: RetryPolicy["failures"];
  stopped: StopReason | undefined;

  readonly #options: DispatchOptions;
  readonly #clock: Clock;
  readonly #limit: LimitFunction;
  readonly #random = new Random(1);
  /** Fires when nothing more may start. */
  readonly #halt = new AbortController();
  readonly #inFlight = new Map<AbortController, { item: WorkItem; began: number; isReported?: boolean }>();
  readonly #policy: RetryPolicy;
  readonly #log: FailureLog;
  #fatal: Error | undefined;
  #allowed: number;
  #reserved = 0;
  readonly #ticks = { last: 0, resumed: -Infinity };
  /**
   * Estimated seconds and measured milliseconds of the tasks that succeeded. Their ratio calibrates later estimates.
   */
  readonly #totals = { estimated: 0, taken: 0 };

  constructor(options: DispatchOptions) {
    this.#options = options;
    this.#clock = options.clock ?? realClock;
    this.usage = options.usage ?? noUsage();
    this.#log = new FailureLog(this.#clock, options.onNotice);
    this.#policy = new RetryPolicy(this.#clock, this.#log, options.timeLimit);
    this.failures = this.#policy.failures;
    this.#allowed = options.executor.concurrency;
    this.#limit = pLimit(this.#allowed);
    setMaxListeners(0, this.#halt.signal);
  }

  /** Whether no more tasks may start. A source that takes long to find its next task should check this. */
  isHalted(): boolean {
    if (this.#clock.now() > (this.#options.deadline ?? Infinity)) this.#stop("deadline");
    return this.#halt.signal.aborted;
  }

  /**
   * Takes items only when there is room for them. `done` is called for each success, and returns any follow-up items.
   */
  async run(
    items: AsyncIterator<WorkItem> | Iterator<WorkItem>,
    done: (item: WorkItem, receipt: Receipt) => Iterable<WorkItem> | AsyncIterable<WorkItem>,
  ): Promise<void> {
    const { signal, executor } = this.#options;
    const interrupt = (): void => {
      this.#stop("interrupted");
      for (const attempt of this.#inFlight.keys()) attempt.abort();
    };
    signal?.addEventListener("abort", interrupt);
    if (signal?.aborted) interrupt();
    const sources = [items];
    let open = 0;
    let wake = (): void => {};
    const work = async (item: WorkItem): Promise<void> => {
      open++;
      try {
        const outcome = await this.#complete(item);
        const next = "milliseconds" in outcome ? done(item, outcome) : outcome;
        sources.push(Symbol.asyncIterator in next ? next[Symbol.asyncIterator]() : next[Symbol.iterator]());
      } catch (error) {
        this.#fail(error as Error);
      }
      open--;
      wake();
    };
    const finished = new AbortController();
    void this.#monitor(finished.signal);
    for (;;) {
      while (sources.length > 0 && open < 2 * executor.concurrency && !this.#halt.signal.aborted) {
        const source = sources[sources.length - 1];
        try {
          const next = await source.next();
          if (next.done) sources.splice(sources.lastIndexOf(source), 1);
          else void work(next.value);
        } catch (error) {
          this.#fail(error as Error);
        }
      }
      if (open === 0) break;
      await new Promise<void>((resolve) => {
        wake = resolve;
      });
    }
    finished.abort();
    signal?.removeEventListener("abort", interrupt);
    if (this.#fatal) throw this.#fatal;
  }

  async #monitor(finished: AbortSignal): Promise<void> {
    this.#ticks.last = this.#clock.now();
    while (!finished.aborted) {
      await this.#clock.sleep(RAMP_UP.every, finished);
      this.#tick();
      // Lambda accepts more invokes as it scales up, so a lowered concurrency keeps growing back.
      this.#resize(this.#allowed * RAMP_UP.growth + RAMP_UP.more);
      for (const attempt of this.#inFlight.values()) {
        const [taken, expected] = [this.#clock.now() - attempt.began, this.#expected(attempt.item)];
        if (attempt.isReported || attempt.item.hasUnknownTime || taken < Math.max(SLOW.least, SLOW.factor * expected))
          continue;
        attempt.isReported = true;
        const times = { taken: taken / 1000, expected: expected / 1000 };
        this.#log.add("slow", notice("task-slow", { task: taskName(attempt.item.task), ...times }));
      }
    }
  }

  #tick(): void {
    const now = this.#clock.now();
    if (now - this.#ticks.last > SUSPENDED) this.#ticks.resumed = now;
    this.#ticks.last = now;
  }

  #stop(reason: StopReason): void {
    if (reason === "interrupted" || !this.stopped) this.stopped = reason;
    this.#halt.abort();
  }

  #fail(error: Error): void {
    this.#fatal ??= error;
    this.#halt.abort();
  }

  /** Attempts an item until it gives a receipt, or is replaced by other items, or by none. */
  async #complete(item: WorkItem): Promise<Receipt | WorkItem[]> {
    for (const attempts = new AttemptLog(); ; ) {
      const result = await this.#race(attempts.mayHaveRun ? repeated(item) : item);
      if (!result || "receipt" in result) return result?.receipt ?? [];
      const decision = this.#policy.decide(item, attempts, result, this.#inFlight.size === 0);
      this.usage.retries += Number(decision.isRetry);
      if ("replacements" in decision) return decision.replacements;
      await this.#clock.sleep(decision.wait * this.#random.between(0.5, 1), this.#halt.signal);
    }
  }

  #race(item: WorkItem): Promise<Attempt> {
    if (!this.#options.executor.hedges || item.isFromCrash || item.hasUnknownTime)
      return this.#limit(() => this.#invoke(item));
    return hedged({
      attempt: (isHedge, unwanted, started) =>
        this.#limit(() =>
          this.#invoke(isHedge ? repeated(item) : item, unwanted, () => {
            this.usage.hedges += Number(isHedge);
            started();
          }),
        ),
      untilLate: (signal) => this.#untilLate(item, signal),
      pause: (signal) => this.#clock.sleep(STRAGGLER.poll, signal),
    });
  }

  async #untilLate(item: WorkItem, signal: AbortSignal): Promise<void> {
    const began = this.#clock.now();
    // The expected time changes as other tasks finish, so it is computed again after each wait.
    const left = (): number => began + STRAGGLER.factor * this.#expected(item) + STRAGGLER.grace - this.#clock.now();
    while (!signal.aborted && (left() > 0 || this.#totals.estimated === 0))
      await this.#clock.sleep(Math.max(STRAGGLER.poll, left()), signal);
  }

  #expected(item: WorkItem): number {
    const { estimated, taken } = this.#totals;
    return item.seconds * (estimated > 0 ? taken / estimated : 1000);
  }

  async #invoke(item: WorkItem, unwanted?: AbortSignal, started?: () => void): Promise<Attempt> {
    const { executor, affordable } = this.#options;
    const { usage } = this;
    const expected = this.#expected(item);
    if (unwanted?.aborted || this.#halt.signal.aborted) return undefined;
    const projected = {
      ...usage,
      invokes: usage.invokes + this.#inFlight.size + 1,
      milliseconds: usage.milliseconds + this.#reserved + expected,
    };
    if (!this.isHalted() && affordable?.(projected) === false) this.#stop("budget");
    if (this.#halt.signal.aborted) return undefined;

    const controller = new AbortController();
    unwanted?.addEventListener("abort", () => controller.abort());
    const began = this.#clock.now();
    const limit = item.task.kind === "shard" ? this.#policy.crashes.limitFor(item.task, expected / 1000) : undefined;
    this.#inFlight.set(controller, { item, began });
    this.#reserved += expected;
    started?.();
    try {
      const receipt = await executor.invoke({ ...item.task, ...(limit && { limit }) }, controller.signal);
      usage.invokes++;
      usage.milliseconds += receipt.milliseconds;
      this.#policy.succeeded(item, receipt);
      this.#totals.estimated += item.seconds;
      this.#totals.taken += receipt.milliseconds;
      return { receipt };
    } catch (error) {
      const { kind, billable, exitCode } = error instanceof TaskError ? error : new TaskError("failed", "");
      const milliseconds = Math.ceil(this.#clock.now() - began);
      if (kind === "throttled") {
        usage.throttles++;
        // The service accepts only as many invokes as are still in flight.
        this.#resize(Math.min(this.#allowed, this.#inFlight.size - 1));
      }
      if (billable) {
        usage.invokes++;
        usage.milliseconds += milliseconds;
      }
      if (controller.signal.aborted) return undefined;
      const message = messageOf(error).replace(/\.$/, "");
      this.#tick();
      const timedOut = exitCode === TIME_LIMIT_EXIT_CODE;
      if (kind === "crashed" && timedOut && this.#ticks.resumed > began)
        return { kind: "transient", milliseconds, message: "its time ran out while the run was suspended" };
      return limit && milliseconds >= 1000 * limit && timedOut
        ? { kind, milliseconds, exceededLimit: limit, message: `it ran for more than ${duration(limit)}` }
        : { kind, milliseconds, message: kind === "fatal" ? messageOf(error) : message };
    } finally {
      this.#inFlight.delete(controller);
      this.#reserved -= expected;
    }
  }

  #resize(allowed: number): void {
    this.#allowed = Math.max(1, Math.min(this.#options.executor.concurrency, allowed));
    this.#limit.concurrency = Math.floor(this.#allowed);
  }
}

const repeated = (item: WorkItem): WorkItem => ({ ...item, task: { ...item.task, repeat: true } });
