import { type Context, createContext, type RunningScriptOptions, runInContext } from "node:vm";

let context: Context | undefined;

/** Runs synchronous work under Node's watchdog, which can break it off from another thread. */
export function withWatchdog<T>(work: () => T, options: RunningScriptOptions): T {
  context ??= createContext();
  context.work = work;
  try {
    return runInContext("work()", context, { ...options, displayErrors: false });
  } finally {
    context.work = undefined;
  }
}
