import { isMainThread, Worker as Thread } from "node:worker_threads";
import type { MaybeAsync } from "../../common/maybe-async.ts";
import { withWatchdog } from "../../common/watchdog.ts";

/** The exit code of a worker that passed its limit. */
export const TIME_LIMIT_EXIT_CODE = 124;
/** The signal that ends it instead if it cannot exit: as Node names it, and as Lambda does. */
export const TIME_LIMIT_SIGNAL = /SIGALRM|signal: alarm clock/;

/**
 * Neither the watchdog nor a timer can stop a loop after an `await`, or a wait for a child process. So another thread
 * ends the process. Each message sets the milliseconds that are left, and 0 stops the count.
 */
const ALARM = `
  let timer;
  require("node:worker_threads").parentPort.on("message", (milliseconds) => {
    clearTimeout(timer);
    const signal = process.platform === "win32" ? "SIGKILL" : "SIGALRM";
    if (milliseconds > 0) timer = setTimeout(() => process.kill(process.pid, signal), milliseconds);
  });`;
const ALARM_DELAY = 500;

let alarm: Thread | undefined;

/** A worker that is a thread shares its process with the command, and has no alarm. */
function setAlarm(milliseconds: number): void {
  if (!isMainThread) return;
  alarm ??= new Thread(ALARM, { eval: true, execArgv: [] });
  alarm.unref();
  alarm.postMessage(milliseconds);
}

/**
 * Runs work that may never end. Interrupted work could leave state that spoils a later case, so the worker then exits.
 */
export async function withinLimit<T>(seconds: number | undefined, work: () => MaybeAsync<T>): Promise<T> {
  if (seconds === undefined) return work();
  const timeout = Math.min(2e9, Math.ceil(1000 * seconds));
  const timer = setTimeout(() => process.exit(TIME_LIMIT_EXIT_CODE), timeout);
  setAlarm(timeout + ALARM_DELAY);
  try {
    return await withWatchdog(work, { timeout });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ERR_SCRIPT_EXECUTION_TIMEOUT") process.exit(TIME_LIMIT_EXIT_CODE);
    throw error;
  } finally {
    clearTimeout(timer);
    setAlarm(0);
  }
}
