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
import { type Executor, type Item, type Receipt, TaskError } from "./executor.ts";
import { Mishaps, subjectOf } from "./failure-log.ts";
import { type Attempt, hedged } from "./hedging.ts";
import { History, RetryPolicy } from "./retries.ts";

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
  /** Asked before each invoke, with what would then have been used if all in flight ran as expected. */
  readonly affordable?: (projected: Usage) => boolean;
  /** Added to as the work goes on. */
  readonly usage?: Usage;
  /** Without it a case may take as long as its worker lives. */
  readonly timeLimit?: TimeLimit;
  /** Is told of slow and repeated tasks. */
  readonly onNotice?: OnNotice;
}

const PROBE = { every: 500, growth: 1.5, more: 4 };
/** If the watch misses this many milliseconds, the process was suspended, and a task's time says nothing of it. */
const SUSPENDED = 5000;
/** A task is reported once it has taken this many milliseconds, and this many times as long as expected. */
const SLOW = { least: 15_000, factor: 4 };
/** A task is a straggler once it has taken this many times as long as expected, plus the grace in milliseconds. */
const STRAGGLER = { factor: 2.5, grace: 3000, look: 250 };

/** Runs tasks under p-limit, with retries, back-off under throttling and more attempts for stragglers. */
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
  readonly #inFlight = new Map<AbortController, { item: Item; began: number; told?: boolean }>();
  readonly #policy: RetryPolicy;
  readonly #mishaps: Mishaps;
  #fatal: Error | undefined;
  #window: number;
  #reserved = 0;
  readonly #watch = { last: 0, woke: -Infinity };
  /** Over the tasks that succeeded. */
  readonly #totals = { estimated: 0, taken: 0 };

  constructor(options: DispatchOptions) {
    this.#options = options;
    this.#clock = options.clock ?? realClock;
    this.usage = options.usage ?? noUsage();
    this.#mishaps = new Mishaps(this.#clock, options.onNotice);
    this.#policy = new RetryPolicy(this.#clock, this.#mishaps, options.timeLimit);
    this.failures = this.#policy.failures;
    this.#window = options.executor.concurrency;
    this.#limit = pLimit(this.#window);
    setMaxListeners(0, this.#halt.signal);
  }

  /** Whether nothing more may start. A source that takes long to find an item asks this as it goes. */
  isHalted(): boolean {
    if (this.#clock.now() > (this.#options.deadline ?? Infinity)) this.#stop("deadline");
    return this.#halt.signal.aborted;
  }

  /** Takes items only as there is room for them. `done` returns any that follow from a receipt. */
  async run(
    items: AsyncIterator<Item> | Iterator<Item>,
    done: (item: Item, receipt: Receipt) => Iterable<Item>,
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
    const work = async (item: Item): Promise<void> => {
      open++;
      try {
        const outcome = await this.#complete(item);
        sources.push(("milliseconds" in outcome ? done(item, outcome) : outcome)[Symbol.iterator]());
      } catch (error) {
        this.#fail(error as Error);
      }
      open--;
      wake();
    };
    const finished = new AbortController();
    void this.#keepWatch(finished.signal);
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

  async #keepWatch(finished: AbortSignal): Promise<void> {
    this.#watch.last = this.#clock.now();
    while (!finished.aborted) {
      await this.#clock.sleep(PROBE.every, finished);
      this.#noteTime();
      // A service that is scaling up accepts more by the second, so a narrowed window keeps trying to widen.
      this.#resize(this.#window * PROBE.growth + PROBE.more);
      for (const attempt of this.#inFlight.values()) {
        const [taken, expected] = [this.#clock.now() - attempt.began, this.#expected(attempt.item)];
        if (attempt.told || taken < Math.max(SLOW.least, SLOW.factor * expected)) continue;
        attempt.told = true;
        const times = { taken: taken / 1000, expected: expected / 1000 };
        this.#mishaps.add("slow", notice("task-slow", { task: subjectOf(attempt.item.task), ...times }));
      }
    }
  }

  #noteTime(): void {
    const now = this.#clock.now();
    if (now - this.#watch.last > SUSPENDED) this.#watch.woke = now;
    this.#watch.last = now;
  }

  #stop(reason: StopReason): void {
    if (reason === "interrupted" || !this.stopped) this.stopped = reason;
    this.#halt.abort();
  }

  #fail(error: Error): void {
    this.#fatal ??= error;
    this.#halt.abort();
  }

  /** A receipt, or else the items that take this one's place. */
  async #complete(item: Item): Promise<Receipt | Item[]> {
    for (const history = new History(); ; ) {
      const result = await this.#race(history.mayHaveRun ? repeated(item) : item);
      if (!result || "receipt" in result) return result?.receipt ?? [];
      const verdict = this.#policy.judge(item, history, result, this.#inFlight.size === 0);
      this.usage.retries += Number(verdict.isRetry);
      if ("successors" in verdict) return verdict.successors;
      await this.#clock.sleep(verdict.wait * this.#random.between(0.5, 1), this.#halt.signal);
    }
  }

  #race(item: Item): Promise<Attempt> {
    if (!this.#options.executor.hedges || item.suspect) return this.#limit(() => this.#invoke(item));
    return hedged({
      attempt: (isHedge, unwanted, started) =>
        this.#limit(() =>
          this.#invoke(isHedge ? repeated(item) : item, unwanted, () => {
            this.usage.hedges += Number(isHedge);
            started();
          }),
        ),
      untilLate: (signal) => this.#untilLate(item, signal),
      pause: (signal) => this.#clock.sleep(STRAGGLER.look, signal),
    });
  }

  async #untilLate(item: Item, signal: AbortSignal): Promise<void> {
    const began = this.#clock.now();
    // The expectation changes as other tasks finish, so it is looked at again after each wait.
    const left = (): number => began + STRAGGLER.factor * this.#expected(item) + STRAGGLER.grace - this.#clock.now();
    while (!signal.aborted && (left() > 0 || this.#totals.estimated === 0))
      await this.#clock.sleep(Math.max(STRAGGLER.look, left()), signal);
  }

  #expected(item: Item): number {
    const { estimated, taken } = this.#totals;
    return item.seconds * (estimated > 0 ? taken / estimated : 1000);
  }

  async #invoke(item: Item, unwanted?: AbortSignal, started?: () => void): Promise<Attempt> {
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
      const { kind, reached, exitCode } = error instanceof TaskError ? error : new TaskError("failed", "");
      const milliseconds = Math.ceil(this.#clock.now() - began);
      if (kind === "throttled") {
        usage.throttles++;
        // Those still in flight are what the service accepts.
        this.#resize(Math.min(this.#window, this.#inFlight.size - 1));
      }
      if (reached) {
        usage.invokes++;
        usage.milliseconds += milliseconds;
      }
      if (controller.signal.aborted) return undefined;
      const message = messageOf(error).replace(/\.$/, "");
      this.#noteTime();
      const timedOut = exitCode === TIME_LIMIT_EXIT_CODE;
      if (kind === "crashed" && timedOut && this.#watch.woke > began)
        return { kind: "transient", milliseconds, message: "its time ran out while the run was suspended" };
      return limit && milliseconds >= 1000 * limit && timedOut
        ? { kind, milliseconds, overran: limit, message: `it ran for more than ${duration(limit)}` }
        : { kind, milliseconds, message: kind === "fatal" ? messageOf(error) : message };
    } finally {
      this.#inFlight.delete(controller);
      this.#reserved -= expected;
    }
  }

  #resize(window: number): void {
    this.#window = Math.max(1, Math.min(this.#options.executor.concurrency, window));
    this.#limit.concurrency = Math.floor(this.#window);
  }
}

const repeated = (item: Item): Item => ({ ...item, task: { ...item.task, repeat: true } });
