import { setImmediate } from "node:timers/promises";
import { withWatchdog } from "./watchdog.ts";

let last = 0;

/** Yields to the event loop at most every 10 ms, so that Ctrl-C is seen. It throws once the signal has fired. */
export async function yieldToEventLoop(signal: AbortSignal | undefined): Promise<void> {
  if (performance.now() - last > 10) {
    await setImmediate();
    last = performance.now();
  }
  signal?.throwIfAborted();
}

let onInterrupt: (() => void) | undefined;

/** For the command, which owns its process. A program that uses the library keeps its own handling of signals. */
export function breakOnInterrupt(handler: () => void): void {
  onInterrupt = handler;
}

/** For a long synchronous step that cannot pause. Ctrl-C breaks it off. */
export async function interruptibly<T>(work: () => T): Promise<T> {
  if (!onInterrupt) return work();
  // Node's watchdog replaces the signal handler, so a pending signal must be delivered first.
  await setImmediate();
  await setImmediate();
  try {
    return withWatchdog(work, { breakOnSigint: true });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_SCRIPT_EXECUTION_INTERRUPTED") throw error;
    onInterrupt();
    throw new DOMException("Stopped.", "AbortError");
  }
}
