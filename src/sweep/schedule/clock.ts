import { setTimeout } from "node:timers/promises";

/** The orchestrator's only source of time, so that a simulation can supply its own. */
export interface Clock {
  /** Milliseconds. */
  now(): number;
  /** Resolves after the time, or at once when the signal fires. */
  sleep(milliseconds: number, signal?: AbortSignal): Promise<void>;
}

export const realClock: Clock = {
  now: () => performance.now(),
  sleep: (milliseconds, signal) => setTimeout(Math.min(milliseconds, 2e9), undefined, { signal }).catch(() => {}),
};
