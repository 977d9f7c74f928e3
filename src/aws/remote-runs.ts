// Looks at, stops and fetches the runs in a stack's bucket.

import { join } from "node:path";
import { InputError } from "../common/errors.ts";
import { claimFolder } from "../run-folder/claim.ts";
import { DEFAULT_PARENT, folderFor, type RunFolder } from "../run-folder/folder.ts";
import type { Manifest } from "../run-folder/manifest.ts";
import { readManifest } from "../run-folder/manifest.ts";
import type { ReadableStatus } from "../run-folder/status.ts";
import { damagedStatus, type RunStatus, solvedIn, statusOf } from "../run-folder/status.ts";
import { Plan } from "../sweep/job/plan.ts";
import { REDUCTION_KEY } from "../sweep/reduce/reduce-node.ts";
import { isCancelled, requestCancel } from "../sweep/schedule/cancellation.ts";
import type { Run } from "../sweep/store/run.ts";
import type { RunStorage } from "../sweep/store/store.ts";
import { loadJob } from "../sweep/worker/worker.ts";
import { type Connection, runnerOf } from "./connect.ts";
import { readFailures } from "./driver-log.ts";
import { describeExecution, stopExecution } from "./executions.ts";
import { costOf } from "./ledger.ts";
import { AwsProblem } from "./problems.ts";
import { bucketStorage } from "./s3-store.ts";

async function find(connection: Connection, id: string): Promise<{ storage: RunStorage; manifest: Manifest }> {
  const storage = bucketStorage(connection.bucket, id);
  if (!/^[\w-]+$/.test(id) || (await storage.run.list("")).length === 0) {
    throw new InputError(
      `There is no run ${id} in the stack ${connection.stack}; quakesweep runs --runner ${runnerOf(connection)} lists them.`,
    );
  }
  return { storage, manifest: await readManifest(storage.run, id) };
}

export async function remoteStatus(connection: Connection, id: string): Promise<ReadableStatus> {
  const { storage, manifest } = await find(connection, id);
  // The execution is looked at first, so that one which ends meanwhile is not taken for one that failed.
  const execution = await describeExecution(connection, manifest.aws?.execution);
  const cost = await costOf(storage.run, connection);
  if ((await storage.run.size(REDUCTION_KEY)) !== undefined)
    return statusOf({ ...manifest, status: "complete", cost }, manifest.cases);
  const failures = await readFailures(storage.run);
  const ended = manifest.status === "detached" && !execution.running;
  if (ended && failures.length === 0 && execution.cause) failures.push({ message: execution.cause });
  const status = (await isCancelled(storage.run)) ? "interrupted" : ended ? "incomplete" : manifest.status;
  return statusOf({ ...manifest, status, failures, cost }, await solvedIn(storage, manifest.cases));
}

export async function remoteRuns(connection: Connection): Promise<RunStatus[]> {
  const statuses: RunStatus[] = [];
  for (const name of (await connection.bucket.list("runs/")).sort()) {
    const id = name.replace(/\/$/, "");
    try {
      statuses.push(await remoteStatus(connection, id));
    } catch (error) {
      if (error instanceof AwsProblem) throw error;
      statuses.push({ ...damagedStatus(id, error), runner: runnerOf(connection) });
    }
  }
  return statuses;
}

export async function cancelRemote(connection: Connection, id: string): Promise<void> {
  const { storage, manifest } = await find(connection, id);
  await requestCancel(storage.run);
  const execution = manifest.aws?.execution;
  if (execution && (await describeExecution(connection, execution)).running) await stopExecution(connection, execution);
}

/** A run in the bucket, and a folder for it with its job. */
export async function checkOut(
  connection: Connection,
  id: string,
  folder: string = join(DEFAULT_PARENT, id),
): Promise<{ remote: Run; local: RunFolder }> {
  const { storage, manifest } = await find(connection, id);
  const job = await loadJob(storage.run, id);
  if (!job) throw new InputError(`The job of ${id} is missing from the bucket, or damaged; run the study again.`);
  const remote = { id, plan: new Plan(job), storage };
  const here = { ...manifest, emulatorDir: connection.emulator?.folder };
  const local = await claimFolder(await folderFor(folder, id), remote.plan, here);
  return { remote, local };
}
