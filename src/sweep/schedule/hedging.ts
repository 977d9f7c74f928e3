import type { FailureKind, Receipt } from "./executor.ts";

/** Undefined if it never started, or was cancelled. */
export type Attempt = { readonly receipt: Receipt } | FailedAttempt | undefined;

export interface FailedAttempt {
  readonly kind: FailureKind;
  readonly message: string;
  readonly milliseconds: number;
  /** The time limit in seconds, if the attempt exceeded it. */
  readonly exceededLimit?: number;
}

export interface Race {
  /** Queues one attempt, calls `started` when it starts, and cancels it when `unwanted` fires. */
  attempt(isHedge: boolean, unwanted: AbortSignal, started: () => void): Promise<Attempt>;
  /** Waits until an attempt that starts now would be a straggler, or for the signal. */
  untilLate(signal: AbortSignal): Promise<void>;
  /** Waits a moment, or for the signal. */
  pause(signal: AbortSignal): Promise<void>;
}

/** A hedge can straggle or fail too. One that is throttled costs nothing, and is not counted. */
const MOST_HEDGES = 2;

const succeeded = (attempt: Attempt): boolean => attempt !== undefined && "receipt" in attempt;

/**
 * A hedged request (Dean and Barroso 2013, "The Tail at Scale"): while the first attempt straggles, others are started,
 * and the first success wins.
 */
export async function hedged({ attempt, untilLate, pause }: Race): Promise<Attempt> {
  const won = new AbortController();
  const over = new AbortController();
  const hedges: Promise<Attempt>[] = [];
  const start = async (isHedge: boolean, whenLate: () => void): Promise<Attempt> => {
    const ended = new AbortController();
    const watch = (): void => void untilLate(ended.signal).then(() => ended.signal.aborted || whenLate());
    const result = await attempt(isHedge, won.signal, watch);
    ended.abort();
    if (succeeded(result)) won.abort();
    return result;
  };
  const keepHedging = async (): Promise<void> => {
    for (let count = 0; count < MOST_HEDGES && !over.signal.aborted && !won.signal.aborted; ) {
      const result = await new Promise<Attempt>((resolve) => {
        const hedge = start(true, () => resolve(undefined));
        hedges.push(hedge);
        void hedge.then(resolve);
      });
      if (result && "kind" in result && result.kind === "throttled") await pause(over.signal);
      else count++;
    }
  };
  const first = await start(false, () => void keepHedging());
  over.abort();
  return succeeded(first) ? first : ((await Promise.all(hedges)).find(succeeded) ?? first);
}
