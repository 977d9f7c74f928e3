import { constants, copyFileSync, existsSync, linkSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { shellWord } from "../common/display.ts";
import { InputError } from "../common/errors.ts";
import { writeWhole } from "../files/io/write.ts";
import { encodeJob, type Job } from "../sweep/job/job.ts";
import type { Plan } from "../sweep/job/plan.ts";
import { folderStorage } from "../sweep/store/folder-store.ts";
import { JOB_KEY } from "../sweep/store/store.ts";
import type { RunFolder } from "./folder.ts";
import { MANIFEST_KEY, type Manifest, parseManifest, writeManifest } from "./manifest.ts";
import { OWN_NAMES } from "./upgrade.ts";

const PARTS = {
  analysis: "analysis",
  inputs: "records",
  variants: "parameters",
  inventory: "inventory",
  tables: "tables",
  bootstrap: "bootstrap",
  name: "name",
} as const;

/** The parts of a study in which two jobs differ. */
export function differences(stored: Partial<Job>, job: Job): string[] {
  const partOf = (each: Partial<Job>, key: keyof Job): unknown =>
    key === "analysis" ? each.analysis?.name : each[key];
  return (Object.keys(PARTS) as (keyof typeof PARTS)[])
    .filter((key) => JSON.stringify(partOf(stored, key)) !== JSON.stringify(partOf(job, key)))
    .map((key) => PARTS[key]);
}

/** Of two processes that try this at once, one wins, and the other changes nothing. */
function publishFirst(temporary: string, path: string): void {
  try {
    linkSync(temporary, path);
  } catch {
    try {
      // The disk may have no hard links.
      copyFileSync(temporary, path, constants.COPYFILE_EXCL);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
    }
  }
}

const inTheWay = (folder: string, name: string): InputError =>
  new InputError(`--out ${folder}: it holds ${name}, which the run would overwrite; choose another folder`);

export function otherStudy(folder: string, parts: readonly string[]): InputError {
  const where = parts.length > 0 ? ` (it differs in: ${parts.join(", ")})` : "";
  return new InputError(
    `--out ${folder}: it holds a different study${where}; choose another folder, and pass --reuse ${shellWord(folder)} to take over its cases`,
  );
}

/** Makes a folder this run's. It may hold the same run already, but no other, and no file that would be overwritten. */
export async function claimFolder(folder: string, plan: Plan, fresh: Manifest): Promise<RunFolder> {
  const [storage, bytes, path] = [folderStorage(folder), encodeJob(plan.job), join(folder, JOB_KEY)];
  const names = existsSync(folder) ? readdirSync(folder) : [];
  const earlier = parseManifest((await storage.run.get(MANIFEST_KEY)) ?? new Uint8Array());
  const isKnown = earlier?.id === fresh.id;
  if (!isKnown && !names.includes(JOB_KEY)) {
    const name = names.find((each) => OWN_NAMES.includes(each.toLowerCase()));
    if (name) throw inTheWay(folder, name);
    writeWhole(path, bytes, publishFirst);
  }
  const stored = (await storage.run.get(JOB_KEY)) ?? new Uint8Array();
  if (!Buffer.from(stored).equals(bytes)) {
    const other = parseManifest(stored) as Partial<Job> | undefined;
    if (!isKnown)
      throw other?.formatVersion ? otherStudy(folder, differences(other, plan.job)) : inTheWay(folder, JOB_KEY);
    writeWhole(path, bytes);
  }
  const manifest = isKnown ? { ...fresh, time: earlier.time ?? fresh.time, cost: earlier.cost ?? fresh.cost } : fresh;
  await writeManifest(storage.run, manifest);
  return { id: fresh.id, plan, storage, folder, manifest };
}
