import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod";
import { shellWord } from "../common/display.ts";
import { InputError } from "../common/errors.ts";
import { decodeJson, opaque } from "../common/json.ts";
import { writeAtomically } from "../files/io/write.ts";
import type { Job } from "../sweep/job/job.ts";
import { encodeJob } from "../sweep/job/job.ts";
import type { Plan } from "../sweep/job/plan.ts";
import { folderStorage } from "../sweep/store/folder-store.ts";
import { JOB_KEY } from "../sweep/store/store.ts";
import type { RunFolder } from "./folder.ts";
import { MANIFEST_KEY, type Manifest, manifestSchema, writeManifest } from "./manifest.ts";
import { RUN_FILES } from "./upgrade.ts";

/** The keys of a job, and what a study's user calls them. */
const PARTS = [
  ["analysis", "analysis"],
  ["inputs", "records"],
  ["variants", "parameters"],
  ["inventory", "inventory"],
  ["measures", "measures"],
  ["recordColumns", "recordColumns"],
  ["tables", "tables"],
  ["bootstrap", "bootstrap"],
  ["name", "name"],
] as const;

/** The parts of a study in which two jobs differ. */
export function differences(stored: Partial<Job>, job: Job): string[] {
  const textAt = (each: Partial<Job>, key: keyof Job): string =>
    JSON.stringify(key === "analysis" ? each.analysis?.name : each[key]);
  return PARTS.flatMap(([key, part]) => (textAt(stored, key) === textAt(job, key) ? [] : part));
}

/** What a new manifest takes over from the folder's own, even if the rest of that is damaged. */
const earlierSchema = z.object({
  id: z.string(),
  time: manifestSchema.shape.time.optional().catch(undefined),
  cost: manifestSchema.shape.cost.optional().catch(undefined),
});

const overwriteError = (folder: string, name: string): InputError =>
  new InputError(`--out ${folder}: it holds ${name}, which the run would overwrite; choose another folder`);

export function otherStudyError(folder: string, parts: readonly string[]): InputError {
  const where = parts.length > 0 ? ` (it differs in: ${parts.join(", ")})` : "";
  return new InputError(
    `--out ${folder}: it holds a different study${where}; choose another folder, and pass --reuse ${shellWord(folder)} to take over its cases`,
  );
}

/**
 * Takes a folder for a run. It may hold the same run already, but no other run, and no file that would be overwritten.
 */
export async function claimFolder(folder: string, plan: Plan, fresh: Manifest): Promise<RunFolder> {
  const [storage, bytes, path] = [folderStorage(folder), encodeJob(plan.job), join(folder, JOB_KEY)];
  const names = existsSync(folder) ? readdirSync(folder) : [];
  const earlier = earlierSchema.safeParse(decodeJson(await storage.run.get(MANIFEST_KEY), opaque())).data;
  const isKnown = earlier?.id === fresh.id;
  if (!isKnown && !names.includes(JOB_KEY)) {
    const name = names.find((each) => RUN_FILES.includes(each.toLowerCase()));
    if (name) throw overwriteError(folder, name);
    // If two commands claim the folder at once, only one job is written.
    await storage.run.create(JOB_KEY, bytes);
  }
  const stored = (await storage.run.get(JOB_KEY)) ?? new Uint8Array();
  if (!Buffer.from(stored).equals(bytes)) {
    const other = decodeJson(stored, opaque<Partial<Job>>());
    if (!isKnown)
      throw other?.formatVersion
        ? otherStudyError(folder, differences(other, plan.job))
        : overwriteError(folder, JOB_KEY);
    writeAtomically(path, bytes);
  }
  const manifest = isKnown ? { ...fresh, time: earlier.time ?? fresh.time, cost: earlier.cost ?? fresh.cost } : fresh;
  await writeManifest(storage.run, manifest);
  return { id: fresh.id, plan, storage, folder, manifest };
}
