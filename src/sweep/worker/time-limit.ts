import { withWatchdog } from "../../common/watchdog.ts";

/** The exit code of a worker that passed its limit. */
export const TIME_LIMIT_EXIT_CODE = 124;

/**
 * Runs work that may never end. Interrupted work could leave state that spoils a later case, so the worker then exits.
 */
export function withinLimit<T>(seconds: number | undefined, work: () => T): T {
  if (seconds === undefined) return work();
  try {
    return withWatchdog(work, { timeout: Math.min(2e9, Math.ceil(1000 * seconds)) });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ERR_SCRIPT_EXECUTION_TIMEOUT") process.exit(TIME_LIMIT_EXIT_CODE);
    throw error;
  }
}
