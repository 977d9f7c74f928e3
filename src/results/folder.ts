import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import pLimit from "p-limit";
import { InputError } from "../common/errors.ts";
import { folderStorage } from "../sweep/folder-store.ts";
import { checkFormat, encodeJob, type Job } from "../sweep/job.ts";
import { Plan } from "../sweep/plan.ts";
import type { Run } from "../sweep/run.ts";
import { readChecked } from "../sweep/seal.ts";
import { JOB_KEY, putWhole, type Store } from "../sweep/store.ts";
import { loadJob } from "../sweep/worker.ts";
import { MANIFEST_KEY, type Manifest, parseManifest, writeManifest } from "./manifest.ts";

export const DEFAULT_PARENT = "runs";
const OWN_NAMES = [MANIFEST_KEY, JOB_KEY, "cases.csv", "cases.parquet", "report.html", "tables", "figures", "store"];

export interface RunFolder extends Run {
  readonly folder: string;
  readonly manifest: Manifest;
}

/** A run's folder, given by its path or by its id under runs/. */
export function findFolder(name: string): string | undefined {
  return [name, join(DEFAULT_PARENT, name)].find((folder) => existsSync(join(folder, MANIFEST_KEY)));
}

export async function readManifest(store: Store, place: string): Promise<Manifest> {
  const manifest = await readChecked(store, MANIFEST_KEY, parseManifest);
  if (!manifest)
    throw new InputError(
      `${place}: its ${MANIFEST_KEY} is missing or damaged; run the study again into the same folder`,
    );
  checkFormat(manifest, place);
  return manifest;
}

export async function openFolder(name: string): Promise<RunFolder> {
  const folder = findFolder(name);
  if (!folder)
    throw new InputError(
      `${name}: this is not a run's folder, since it has no ${MANIFEST_KEY}; quakesweep runs lists them`,
    );
  const storage = folderStorage(folder);
  const manifest = await readManifest(storage.run, folder);
  const job = await loadJob(storage.run, manifest.id);
  if (!job)
    throw new InputError(
      `${folder}: its ${JOB_KEY} is missing or was changed; run the study again into the same folder`,
    );
  return { id: manifest.id, plan: new Plan(job), storage, folder, manifest };
}

function differenceFrom(stored: Partial<Job>, job: Job): string {
  const parts = {
    engine: "engine version",
    analysis: "analysis",
    inputs: "records",
    variants: "parameters",
    tables: "tables",
    bootstrap: "bootstrap",
    name: "name",
  } as const;
  const changed = (Object.keys(parts) as (keyof typeof parts)[]).filter(
    (key) => JSON.stringify(stored[key]) !== JSON.stringify(job[key]),
  );
  return changed.map((key) => parts[key]).join(", ");
}

/** Makes a folder this run's. It may hold the same run already, but no other, and no file that would be overwritten. */
export async function claimFolder(folder: string, plan: Plan, fresh: Manifest): Promise<RunFolder> {
  if (existsSync(folder) && !statSync(folder).isDirectory())
    throw new InputError(`--out ${folder}: this is a file; name a folder`);
  const storage = folderStorage(folder);
  const [bytes, stored] = [encodeJob(plan.job), await storage.run.get(JOB_KEY)];
  const earlier = parseManifest((await storage.run.get(MANIFEST_KEY)) ?? new Uint8Array());
  const same = stored !== undefined && Buffer.from(stored).equals(bytes);
  if (stored && !same && earlier?.id !== fresh.id) {
    const difference = differenceFrom((parseManifest(stored) ?? {}) as Partial<Job>, plan.job);
    throw new InputError(
      `--out ${folder}: it holds a different study (it differs in: ${difference}); choose another folder, and pass --reuse ${folder} to take over its cases`,
    );
  }
  const inTheWay =
    same || earlier?.id === fresh.id || !existsSync(folder)
      ? undefined
      : readdirSync(folder).find((name) => OWN_NAMES.includes(name));
  if (inTheWay)
    throw new InputError(`--out ${folder}: it holds ${inTheWay}, which the run would overwrite; choose another folder`);

  if (!same) await storage.run.replace(JOB_KEY, bytes);
  const manifest = earlier?.id === fresh.id ? { ...fresh, time: earlier.time, cost: earlier.cost } : fresh;
  await writeManifest(storage.run, manifest);
  return { id: fresh.id, plan, storage, folder, manifest };
}

/** Stores each record that is not there whole already. */
export async function storeInputs(
  { plan, storage }: Run,
  bytesOf: (hash: string) => Promise<Uint8Array> | Uint8Array,
): Promise<void> {
  const pending = [
    ...new Map(
      plan.job.inputs.filter((input) => input.hash !== "").map((input) => [input.hash, 16 + 8 * input.samples]),
    ),
  ];
  await pLimit(16).map(pending, async ([hash, size]) => {
    if ((await storage.inputs.size(hash)) !== size) await putWhole(storage.inputs, hash, await bytesOf(hash));
  });
}
