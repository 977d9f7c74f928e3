import { setMaxListeners } from "node:events";
import pLimit, { type LimitFunction } from "p-limit";
import { messageOf } from "../common/errors.ts";
import { Random } from "../common/random.ts";
import { type Clock, realClock } from "./clock.ts";
import { type Executor, type Receipt, type Task, TaskError } from "./executor.ts";
import { type Attempt, hedged } from "./hedging.ts";

export interface Item {
  readonly task: Task;
  /** Estimated. */
  readonly seconds: number;
}

export interface Usage {
  invokes: number;
  /** From receipts; for an attempt that gave none, the time that it was waited for. */
  milliseconds: number;
  throttles: number;
  retries: number;
  hedges: number;
}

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
}

/** With a fifth of invokes failing, one task in ten million uses up its attempts. */
const ATTEMPTS = { failed: 10, transient: 14 };
/** When this many tasks have run out of attempts and none has succeeded, the rest would fail too. */
const HOPELESS_AFTER = 8;
const PROBE = { every: 500, growth: 1.5, more: 4 };
const THROTTLE_PATIENCE = 5 * 60_000;
/** A task is a straggler once it has taken this many times as long as expected, plus the grace in milliseconds. */
const STRAGGLER = { factor: 2.5, grace: 3000, look: 250 };

/** Runs tasks under p-limit, with retries, back-off under throttling and more attempts for stragglers. */
export class Dispatcher {
  readonly usage: Usage;
  readonly failures: { readonly task: Task; readonly message: string }[] = [];
  stopped: StopReason | undefined;

  readonly #options: DispatchOptions;
  readonly #clock: Clock;
  readonly #limit: LimitFunction;
  readonly #random = new Random(1);
  /** Fires when nothing more may start. */
  readonly #halt = new AbortController();
  readonly #inFlight = new Set<AbortController>();
  #fatal: Error | undefined;
  #window: number;
  #reserved = 0;
  #lastSuccess: number;
  /** Over the tasks that succeeded. */
  readonly #totals = { estimated: 0, taken: 0 };

  constructor(options: DispatchOptions) {
    this.#options = options;
    this.#clock = options.clock ?? realClock;
    this.usage = options.usage ?? noUsage();
    this.#window = options.executor.concurrency;
    this.#limit = pLimit(this.#window);
    this.#lastSuccess = this.#clock.now();
    setMaxListeners(0, this.#halt.signal);
  }

  /** Takes items only as there is room for them. `done` returns any that follow from a receipt. */
  async run(items: Iterable<Item>, done: (item: Item, receipt: Receipt) => Iterable<Item>): Promise<void> {
    const { signal, executor } = this.#options;
    const interrupt = (): void => {
      this.#stop("interrupted");
      for (const attempt of this.#inFlight) attempt.abort();
    };
    signal?.addEventListener("abort", interrupt);
    if (signal?.aborted) interrupt();
    const sources = [items[Symbol.iterator]()];
    let open = 0;
    let wake = (): void => {};
    const work = async (item: Item): Promise<void> => {
      try {
        const receipt = await this.#complete(item);
        if (receipt) sources.push(done(item, receipt)[Symbol.iterator]());
      } catch (error) {
        this.#fail(error as Error);
      }
      open--;
      wake();
    };
    const finished = new AbortController();
    void this.#keepProbing(finished.signal);
    for (;;) {
      while (sources.length > 0 && open < 2 * executor.concurrency && !this.#halt.signal.aborted) {
        const next = sources[sources.length - 1].next();
        if (next.done) sources.pop();
        else {
          open++;
          void work(next.value);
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

  /** A service that is scaling up accepts more by the second, so a narrowed window keeps trying to widen. */
  async #keepProbing(finished: AbortSignal): Promise<void> {
    while (!finished.aborted) {
      await this.#clock.sleep(PROBE.every, finished);
      this.#resize(this.#window * PROBE.growth + PROBE.more);
    }
  }

  #stop(reason: StopReason): void {
    if (reason === "interrupted" || !this.stopped) this.stopped = reason;
    this.#halt.abort();
  }

  #fail(error: Error): void {
    this.#fatal ??= error;
    this.#halt.abort();
  }

  async #complete(item: Item): Promise<Receipt | undefined> {
    const used = { failed: 0, transient: 0, throttled: 0 };
    for (;;) {
      const result = await this.#race(used.failed + used.transient > 0 ? repeated(item) : item);
      if (!result || "receipt" in result) return result?.receipt;
      const { kind, message } = result;
      if (kind === "fatal") throw new TaskError(kind, message);
      used[kind]++;
      if (kind === "throttled") {
        if (this.#inFlight.size === 0 && this.#clock.now() - this.#lastSuccess > THROTTLE_PATIENCE) {
          throw new TaskError(
            "fatal",
            `every invoke has been throttled for five minutes (${message}); run quakesweep doctor`,
          );
        }
      } else if (used[kind] >= ATTEMPTS[kind]) {
        this.failures.push({ task: item.task, message });
        if (this.failures.length >= HOPELESS_AFTER && this.#totals.estimated === 0)
          throw new TaskError("fatal", `no task has succeeded: ${message}`);
        return undefined;
      } else this.usage.retries++;
      await this.#clock.sleep(
        Math.min(2000, 25 << Math.min(used[kind], 8)) * this.#random.between(0.5, 1),
        this.#halt.signal,
      );
    }
  }

  #race(item: Item): Promise<Attempt> {
    if (!this.#options.executor.hedges) return this.#limit(() => this.#invoke(item));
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
    const { executor, deadline = Infinity, affordable } = this.#options;
    const { usage } = this;
    const expected = this.#expected(item);
    if (unwanted?.aborted || this.#halt.signal.aborted) return undefined;
    const projected = {
      ...usage,
      invokes: usage.invokes + this.#inFlight.size + 1,
      milliseconds: usage.milliseconds + this.#reserved + expected,
    };
    if (this.#clock.now() > deadline) this.#stop("deadline");
    else if (affordable?.(projected) === false) this.#stop("budget");
    if (this.#halt.signal.aborted) return undefined;

    const controller = new AbortController();
    unwanted?.addEventListener("abort", () => controller.abort());
    const began = this.#clock.now();
    this.#inFlight.add(controller);
    this.#reserved += expected;
    started?.();
    try {
      const receipt = await executor.invoke(item.task, controller.signal);
      usage.invokes++;
      usage.milliseconds += receipt.milliseconds;
      this.#lastSuccess = this.#clock.now();
      this.#totals.estimated += item.seconds;
      this.#totals.taken += receipt.milliseconds;
      return { receipt };
    } catch (error) {
      const kind = error instanceof TaskError ? error.kind : "failed";
      if (kind === "throttled") {
        usage.throttles++;
        // Those still in flight are what the service accepts.
        this.#resize(Math.min(this.#window, this.#inFlight.size - 1));
      } else {
        usage.invokes++;
        usage.milliseconds += Math.ceil(this.#clock.now() - began);
      }
      return controller.signal.aborted ? undefined : { kind, message: messageOf(error) };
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
