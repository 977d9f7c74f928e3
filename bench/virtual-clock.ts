import { setImmediate } from "node:timers/promises";
import type { Clock } from "../src/sweep/schedule/clock.ts";

/** Time that jumps to the next sleeper, to the millisecond, once all else has settled. */
export class VirtualClock implements Clock {
  #now = 0;
  readonly #sleepers = new Map<number, (() => void)[]>();

  now(): number {
    return this.#now;
  }

  sleep(milliseconds: number, signal?: AbortSignal): Promise<void> {
    return new Promise((resolve) => {
      const wake = (): void => {
        signal?.removeEventListener("abort", wake);
        resolve();
      };
      const at = this.#now + Math.max(1, Math.ceil(milliseconds));
      this.#sleepers.set(at, [...(this.#sleepers.get(at) ?? []), wake]);
      signal?.addEventListener("abort", wake);
      if (signal?.aborted) wake();
    });
  }

  async run<T>(work: Promise<T>): Promise<T> {
    let running = true;
    const result = work.finally(() => {
      running = false;
    });
    result.catch(() => {});
    for (await setImmediate(); running; await setImmediate()) {
      if (this.#sleepers.size === 0) throw new Error("the simulation is waiting on nothing");
      do this.#now++;
      while (!this.#sleepers.has(this.#now));
      for (const wake of this.#sleepers.get(this.#now) ?? []) wake();
      this.#sleepers.delete(this.#now);
    }
    return result;
  }
}
