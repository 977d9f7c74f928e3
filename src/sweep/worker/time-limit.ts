import { isMainThread, Worker as Thread } from "node:worker_threads";
import type { MaybeAsync } from "../../common/maybe-async.ts";
import { withWatchdog } from "../../common/watchdog.ts";

/** The exit code of a worker that passed its limit. */
export const TIME_LIMIT_EXIT_CODE = 124;

/**
 * An endless loop after an `await` blocks the timers of its own thread. Only the inspector lets another thread break
 * into it. Each message sets the milliseconds that are left, and 0 stops the count.
 */
const TIMER_THREAD = `
  let timer;
  require("node:worker_threads").parentPort.on("message", (milliseconds) => {
    clearTimeout(timer);
    if (milliseconds > 0) timer = setTimeout(() => {
      const session = new (require("node:inspector").Session)();
      session.connectToMainThread();
      session.post("Runtime.evaluate", { expression: "process.reallyExit(${TIME_LIMIT_EXIT_CODE})" });
    }, milliseconds);
  });`;

let timerThread: Thread | undefined;

async function settledWithin<T>(milliseconds: number, work: Promise<T>): Promise<T> {
  const timer = setTimeout(() => process.exit(TIME_LIMIT_EXIT_CODE), milliseconds);
  if (isMainThread) timerThread ??= new Thread(TIMER_THREAD, { eval: true, execArgv: [] });
  timerThread?.unref();
  timerThread?.postMessage(milliseconds + 100);
  try {
    return await work;
  } finally {
    clearTimeout(timer);
    timerThread?.postMessage(0);
  }
}

/**
 * Runs work that may never end. Interrupted work could leave state that spoils a later case, so the worker then exits.
 */
export function withinLimit<T>(seconds: number | undefined, work: () => MaybeAsync<T>): MaybeAsync<T> {
  if (seconds === undefined) return work();
  const timeout = Math.min(2e9, Math.ceil(1000 * seconds));
  try {
    const result = withWatchdog(work, { timeout });
    return result instanceof Promise ? settledWithin(timeout, result) : result;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ERR_SCRIPT_EXECUTION_TIMEOUT") process.exit(TIME_LIMIT_EXIT_CODE);
    throw error;
  }
}
