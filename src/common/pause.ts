import { setImmediate } from "node:timers/promises";

let last = 0;

/** In a long synchronous job, lets Ctrl-C in now and then, and throws once it has come. */
export async function pause(signal: AbortSignal | undefined): Promise<void> {
  if (performance.now() - last > 10) {
    await setImmediate();
    last = performance.now();
  }
  signal?.throwIfAborted();
}
