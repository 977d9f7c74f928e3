import type { Store } from "../store/store.ts";

const CANCEL_KEY = "cancelled";

/** Stores a marker, which every process that works on the run polls. */
export const requestCancel = (store: Store): Promise<void> =>
  store.replace(CANCEL_KEY, Buffer.from(new Date().toISOString()));
export const clearCancel = (store: Store): Promise<void> => store.remove(CANCEL_KEY);
export const isCancelled = async (store: Store): Promise<boolean> => (await store.size(CANCEL_KEY)) !== undefined;

/** Runs `work` with a signal that fires with the caller's, or when the marker appears. */
export async function withCancellation<T>(
  store: Store,
  every: number,
  signal: AbortSignal | undefined,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const marker = new AbortController();
  // A failed poll is ignored, since the next one follows.
  const timer = setInterval(async () => {
    if (await isCancelled(store).catch(() => false)) marker.abort();
  }, every);
  return work(AbortSignal.any(signal ? [signal, marker.signal] : [marker.signal])).finally(() => clearInterval(timer));
}
