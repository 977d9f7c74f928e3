import { setImmediate } from "node:timers/promises";
import { watched } from "./watched.ts";

let last = 0;

/** In a long synchronous job, lets Ctrl-C in now and then, and throws once it has come. */
export async function pause(signal: AbortSignal | undefined): Promise<void> {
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
  // The watchdog takes the signal's handler away, and would lose a signal that is waiting for it.
  await setImmediate();
  await setImmediate();
  try {
    return watched(work, { breakOnSigint: true });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_SCRIPT_EXECUTION_INTERRUPTED") throw error;
    onInterrupt();
    throw new DOMException("Stopped.", "AbortError");
  }
}
