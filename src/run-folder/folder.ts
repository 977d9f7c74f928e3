import { existsSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../common/errors.ts";
import { decodeJson, fitsSchema } from "../common/json.ts";
import { anyFormatSchema, checkFormat, jobSchema, runIdOf } from "../sweep/job/job.ts";
import { Plan } from "../sweep/job/plan.ts";
import { folderStorage } from "../sweep/store/folder-store.ts";
import type { Run } from "../sweep/store/run.ts";
import { inFolder, JOB_KEY, type Store } from "../sweep/store/store.ts";
import { loadJob } from "../sweep/worker/worker.ts";
import { withLock } from "./lock.ts";
import { damagedManifestError, MANIFEST_KEY, type Manifest, readManifest } from "./manifest.ts";
import type { Listener } from "./options.ts";
import { finishPromotion, recoverPromotion, stagingFolder } from "./upgrade.ts";

export const DEFAULT_PARENT = "runs";

/** All that `--reuse` needs of a run. */
export interface StoredCases extends Run {
  readonly folder: string;
  readonly manifest?: Manifest;
}

export interface RunFolder extends StoredCases {
  readonly manifest: Manifest;
}

/** A run's folder, given by its path or by its id under runs/. */
export function findFolder(name: string): string | undefined {
  return [name, join(DEFAULT_PARENT, name)].find((folder) => {
    recoverPromotion(folder);
    return existsSync(join(folder, MANIFEST_KEY));
  });
}

/** A folder that has lost its run.json is still known by its job. */
function requireFolder(name: string): string {
  const folder = findFolder(name);
  if (folder || existsSync(join(name, JOB_KEY))) return folder ?? name;
  throw new InputError(
    `${name}: this is not a run's folder, since it has no ${MANIFEST_KEY}; quakesweep runs lists them`,
  );
}

const damagedJobError = (folder: string): InputError =>
  new InputError(
    `${folder}: its ${JOB_KEY} is missing or was changed, or the id in its ${MANIFEST_KEY} was; run the study again into the same folder. If that is refused, run it into a new folder, without --reuse`,
  );

export async function openFolder(name: string): Promise<RunFolder> {
  const folder = requireFolder(name);
  const storage = folderStorage(folder);
  const manifest = await readManifest(storage.run, folder);
  const job = await loadJob(storage.run, manifest.id);
  if (!job) throw damagedJobError(folder);
  const plan = new Plan(job);
  if (manifest.cases !== plan.total) throw damagedManifestError(folder, "has a wrong number of cases");
  return { id: manifest.id, plan, storage, folder, manifest };
}

/**
 * Opens a run for its cases, even if its run.json is damaged. Each shard's checksum covers the job's hash, so a job
 * that was changed gives no case.
 */
export async function openCases(name: string): Promise<StoredCases> {
  const folder = requireFolder(name);
  const whole = await runIn(folder);
  if (whole) return whole;
  const storage = folderStorage(folder);
  const job = decodeJson(await storage.run.get(JOB_KEY), anyFormatSchema);
  if (job) checkFormat(job, folder);
  if (!fitsSchema(job, jobSchema)) throw damagedJobError(folder);
  return { id: runIdOf(job), plan: new Plan(job), storage, folder };
}

/** Undefined if the folder holds no run that opens. */
export async function runIn(folder: string): Promise<RunFolder | undefined> {
  if (findFolder(folder) !== folder) return undefined;
  return openFolder(folder).catch((error) => (error instanceof InputError ? undefined : Promise.reject(error)));
}

/** The folder of the run `id`: the staging folder if an upgrade to it has begun there, or else the folder itself. */
export async function folderFor(folder: string, id: string): Promise<string> {
  return (await runIn(stagingFolder(folder)))?.id === id ? stagingFolder(folder) : folder;
}

/** Where a folder keeps the reduction of a run whose cases have stayed in the bucket. */
export const tablesStore = ({ storage }: Run): Store => inFolder(storage.run, "store/");

/** Runs `work` with the folder locked. `work` must read the folder again, since it may have changed during the wait. */
export const withRunLock = <T>(folder: string, listener: Listener, work: () => Promise<T>): Promise<T> =>
  withLock(folder, listener, () => {
    finishPromotion(folder);
    return work();
  });
