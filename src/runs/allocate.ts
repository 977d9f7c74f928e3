// Allocates a folder to a run, and copies in the cases that earlier runs have solved.

import { existsSync, realpathSync, statSync } from "node:fs";
import { hostname } from "node:os";
import { isAbsolute, join, relative, resolve, sep } from "node:path";
import { InputError } from "../common/errors.ts";
import { type Diagnostic, notice, tell } from "../diagnostics/diagnostic.ts";
import type { Motion } from "../dynamics/sdof/oscillator.ts";
import { resolveUserPath } from "../files/io/paths.ts";
import { claimFolder, differences, otherStudyError } from "../run-folder/claim.ts";
import type { RunFolder, StoredCases } from "../run-folder/folder.ts";
import { openFolder, runIn } from "../run-folder/folder.ts";
import { isWriterAlive } from "../run-folder/lock.ts";
import type { Manifest } from "../run-folder/manifest.ts";
import { MANIFEST_KEY } from "../run-folder/manifest.ts";
import type { Listener } from "../run-folder/options.ts";
import { archiveStaged, stagingFolder } from "../run-folder/upgrade.ts";
import type { Prepared } from "../study/prepare.ts";
import type { Job } from "../sweep/job/job.ts";
import { isReusable, reuseCases } from "../sweep/store/reuse.ts";
import type { Domain } from "../sweep/worker/worker.ts";
import { measurerOf } from "./measure-stored.ts";
import { isFromOtherVersion, studyDifferences, whyNotReusable } from "./migrate.ts";
import type { ExecutionOptions } from "./options.ts";
import type { Runner } from "./runner.ts";

export interface Allocation {
  readonly run: RunFolder;
  /** The earlier runs of the same study that were in the folder. */
  readonly predecessors: readonly RunFolder[];
  /** The one of them that was staged but unfinished, and has been archived. */
  readonly archived?: RunFolder;
}

function isWithin(path: string, folder: string): boolean {
  const way = relative(realpathSync(folder), existsSync(path) ? realpathSync(path) : resolve(path));
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}

/** A search for records skips every run's folder, so making a run in a folder of records would hide them. */
export function checkNoRecordsInside(folder: string, { study, collection }: Prepared): void {
  if (!existsSync(folder) || !statSync(folder).isDirectory()) return;
  const searched = (study.records ?? []).flatMap(({ path }) => (path === undefined ? [] : resolveUserPath(path)));
  if (!searched.some((path) => existsSync(path) && isWithin(folder, path))) return;
  const record = collection.records.find(({ origin, synthetic }) => !synthetic && isWithin(origin, folder));
  if (record)
    throw new InputError(`--out ${folder}: it holds records, such as ${record.id}; give the run a folder of its own`);
}

/**
 * The run in a folder, if another release made it from the same study. It throws if the folder holds a different study.
 */
export async function predecessorIn(
  folder: string,
  prepared: Prepared,
  domain: Domain<Motion>,
  isPreset: boolean,
): Promise<RunFolder | undefined> {
  const held = await runIn(folder);
  if (!held || held.id === prepared.id) return undefined;
  if (!isFromOtherVersion(held, domain)) throw otherStudyError(folder, differences(held.plan.job, prepared.plan.job));
  const parts = await studyDifferences(held, prepared, domain, isPreset);
  if (parts.length > 0) throw otherStudyError(folder, parts);
  return held;
}

/** Version 0.1.0 takes no lock, and would go on writing among the new run's files. */
function checkEnded({ folder, manifest: { formatVersion, status, owner } }: RunFolder): void {
  const path = join(folder, MANIFEST_KEY);
  if (formatVersion === 1 && status === "running" && owner?.host === hostname() && isWriterAlive(path, owner.pid))
    throw new InputError(
      `${folder}: process ${owner.pid}, of an earlier release, is still working on it; stop that first. If it is no quakesweep, remove owner from ${path}`,
    );
}

function upgradeNotices(old: RunFolder, job: Job, folder: string): Diagnostic[] {
  const outcome = isReusable(job, old.plan.job)
    ? notice("upgrade-keeps-cases", { folder })
    : notice("upgrade-solves-again", { folder, why: whyNotReusable(old, job) });
  const [before, now] = [old.plan.job.inputs.length, job.inputs.length];
  const hashes = new Set(old.plan.job.inputs.map(({ hash }) => hash));
  const changed = job.inputs.filter(({ hash }) => !hashes.has(hash)).length;
  return changed > 0 || before !== now
    ? [outcome, notice("upgrade-changes-records", { before, now, changed })]
    : [outcome];
}

/**
 * If the folder holds an `old` run of the same study, the new run is staged, and the old one stays until that is
 * complete.
 */
export async function allocateFolder(
  folder: string,
  old: RunFolder | undefined,
  { plan }: Prepared,
  manifest: Manifest,
  { onNotice }: Listener,
): Promise<Allocation> {
  if (old) checkEnded(old);
  const own = old ? undefined : await claimFolder(folder, plan, manifest);
  const begun = await runIn(stagingFolder(folder));
  const archived = begun && begun.id !== manifest.id ? await openFolder(archiveStaged(folder, begun.id)) : undefined;
  if (archived) tell(onNotice, notice("unfinished-run-archived", { folder: archived.folder }));
  if (old) tell(onNotice, ...upgradeNotices(old, plan.job, folder));
  const run = own ?? (await claimFolder(stagingFolder(folder), plan, manifest));
  return { run, archived, predecessors: [old ?? [], archived ?? []].flat() };
}

/** Copies the reusable cases of earlier runs into a run. Returns their number. */
export async function reuseFrom(
  run: RunFolder,
  earlierRuns: readonly StoredCases[],
  runner: Runner,
  { analysis }: Prepared,
  options: ExecutionOptions,
): Promise<number> {
  let total = 0;
  for (const earlier of earlierRuns.filter(({ plan }) => isReusable(run.plan.job, plan.job))) {
    await runner.gather(earlier, "cases");
    const reused = await reuseCases(run, earlier, analysis, measurerOf(run), options);
    tell(options.onNotice, notice("cases-reused", { cases: reused, folder: earlier.folder }));
    total += reused;
  }
  return total;
}
