/** The orchestrator's only source of time, so that a simulation can supply its own. */
export interface Clock {
  /** Milliseconds. */
  now(): number;
  /** Resolves after the time, or at once when the signal fires. */
  sleep(milliseconds: number, signal?: AbortSignal): Promise<void>;
}

export const realClock: Clock = {
  now: () => performance.now(),
  sleep: (milliseconds, signal) =>
    new Promise((resolve) => {
      const finish = (): void => {
        clearTimeout(timer);
        signal?.removeEventListener("abort", finish);
        resolve();
      };
      const timer = setTimeout(finish, signal?.aborted ? 0 : Math.min(milliseconds, 2e9));
      signal?.addEventListener("abort", finish);
    }),
};
