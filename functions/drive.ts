import { isDeepStrictEqual } from "node:util";
import { domainWith } from "../src/analyses/domain.ts";
import type { AnyAnalysis } from "../src/analyses/types.ts";
import { type Workers, workersWith } from "../src/aws/deployment.ts";
import { addNotice, writeFailures } from "../src/aws/driver-log.ts";
import { type PassOutcome, runPass, type Settings } from "../src/aws/pass.ts";
import { DRIVER_MEMORY_MB, dollarsFor } from "../src/aws/prices.ts";
import { AwsProblem } from "../src/aws/problems.ts";
import { InputError, messageOf } from "../src/common/errors.ts";
import { engineVersion } from "../src/common/version.generated.ts";
import { isCancelled } from "../src/sweep/schedule/cancellation.ts";
import { TaskError } from "../src/sweep/schedule/executor.ts";
import type { Failure } from "../src/sweep/schedule/orchestrator.ts";
import type { Cursor } from "../src/sweep/schedule/phases.ts";
import { type Context, storageOf } from "./environment.ts";

/** The state machine's state: each pass is given what the last returned. */
export interface DriveState {
  readonly runId: string;
  readonly settings: Settings;
  readonly status?: PassOutcome["status"];
  readonly failures?: readonly Failure[];
  readonly cursor?: Cursor;
  /** The number of passes in a row that made no progress. */
  readonly idle?: number;
}

/** These keep the state small, and a run that cannot advance from looping for ever. */
const MOST_FAILURES = 200;
const MOST_IDLE_PASSES = 20;
/** A function has 1,024 file descriptors, and each invoke in flight takes one. */
const MOST_IN_FLIGHT = 900;
/**
 * A solver's function may have the same timeout as the driver, but it returns 30 s before that. So an invoke that
 * starts within this time still ends before the driver does.
 */
const SOLVER_STARTING_MILLISECONDS = 10_000;

export function createHandler(
  plugins: readonly AnyAnalysis[],
): (state: DriveState, context: Context) => Promise<DriveState> {
  const domain = domainWith(plugins);
  const workers: Workers = JSON.parse(process.env.WORKERS as string);

  async function pass({ runId, settings, failures, cursor }: DriveState, context: Context): Promise<PassOutcome> {
    const [began, left, storage] = [performance.now(), context.getRemainingTimeInMillis(), storageOf(runId)];
    if (await isCancelled(storage.run)) return { status: "interrupted", failures: [], solved: 0 };
    if (settings.engine !== engineVersion)
      throw new InputError("The stack was deployed anew while the run was going; quakesweep resume goes on with it.");
    // Each is stored at once, since a run may be fetched before this pass has ended.
    let storing = Promise.resolve();
    const onNotice = (text: string): void => {
      console.log(`${runId}: ${text}`);
      storing = storing
        .then(() => addNotice(storage.run, text))
        .catch((error) => console.log(`${runId}: that notice could not be stored: ${messageOf(error)}`));
    };
    const shortest = Math.min(left / 4, settings.solver ? SOLVER_STARTING_MILLISECONDS : Infinity);
    return runPass(runId, storage, {
      workers,
      domain,
      settings: { ...settings, concurrency: Math.min(settings.concurrency, MOST_IN_FLIGHT) },
      failures,
      from: cursor,
      // The last invoke to start must have time to end.
      deadline: began + Math.max(shortest, left - 1000 * (workersWith(workers, settings.solver).workerTimeout + 30)),
      ownDollars: () => dollarsFor({ invokes: 1, milliseconds: performance.now() - began }, DRIVER_MEMORY_MB),
      onNotice,
    }).finally(() => storing);
  }

  return async (state, context) => {
    const ended = await pass(state, context).catch((error): PassOutcome => {
      if (![TaskError, InputError, AwsProblem].some((kind) => error instanceof kind)) throw error;
      return { status: "incomplete", failures: [{ message: error.message }], solved: 0 };
    });
    const { cursor } = ended;
    const idle = ended.solved > 0 || !isDeepStrictEqual(cursor, state.cursor) ? 0 : (state.idle ?? 0) + 1;
    const stuck = ended.status === "more" && (idle >= MOST_IDLE_PASSES || ended.failures.length > MOST_FAILURES);
    const failures = ended.failures
      .slice(0, MOST_FAILURES)
      .map((failure) => ({ ...failure, message: failure.message.slice(0, 500) }));
    if (stuck) failures.push({ message: "The driver gave up, since its passes were getting nowhere." });
    const status = stuck ? "incomplete" : ended.status;
    if (status === "incomplete") await writeFailures(storageOf(state.runId).run, failures);
    const settings = { ...state.settings, program: ended.program ?? state.settings.program };
    return { runId: state.runId, settings, status, failures, cursor, idle };
  };
}
