// Finds a run its place in a folder, and the cases that it can take over.

import { counted, grouped } from "../common/words.ts";
import { claimFolder } from "../results/claim.ts";
import type { RunFolder } from "../results/folder.ts";
import { openFolder, runIn } from "../results/folder.ts";
import type { Manifest } from "../results/manifest.ts";
import type { Listener } from "../results/options.ts";
import { retire, successorOf } from "../results/succession.ts";
import type { Prepared } from "../study/prepare.ts";
import { isReusable, reuseCases } from "../sweep/reuse.ts";
import { whyAnew } from "./renewal.ts";
import type { Runner } from "./runner.ts";

export interface Placed {
  readonly run: RunFolder;
  /** The runs of the same study that the folder held. */
  readonly predecessors: readonly RunFolder[];
  /** Of those, the unfinished successor that was set aside. */
  readonly retired?: RunFolder;
}

/** `old` is the run in the folder, if that is the same study as another job. It stays until the new one is whole. */
export async function place(
  folder: string,
  old: RunFolder | undefined,
  { plan }: Prepared,
  manifest: Manifest,
  { onNotice }: Listener,
): Promise<Placed> {
  const own = old ? undefined : await claimFolder(folder, plan, manifest);
  const begun = await runIn(successorOf(folder));
  const retired = begun && begun.id !== manifest.id ? await openFolder(retire(folder, begun.id)) : undefined;
  if (retired) onNotice?.(`An unfinished run of another version is set aside in ${retired.folder}.`);
  if (old) {
    const fate = isReusable(plan.job, old.plan.job)
      ? "is made again by this release, which keeps its solved cases"
      : `is solved anew: ${whyAnew(old, plan.job)}`;
    onNotice?.(`The run in ${folder} ${fate}. Its results stay there until the new ones are whole.`);
    const hashes = new Set(old.plan.job.inputs.map(({ hash }) => hash));
    const fresh = plan.job.inputs.filter(({ hash }) => !hashes.has(hash)).length;
    if (fresh > 0 || old.plan.job.inputs.length !== plan.job.inputs.length)
      onNotice?.(
        `It had ${counted(old.plan.job.inputs.length, "record")}. The same sources now give ${grouped(plan.job.inputs.length)}, of which ${grouped(fresh)} are new or differ, if only in a last digit.`,
      );
  }
  const run = own ?? (await claimFolder(successorOf(folder), plan, manifest));
  return { run, retired, predecessors: [old ?? [], retired ?? []].flat() };
}

/** Returns the number of cases. */
export async function takeOver(
  run: RunFolder,
  donors: readonly RunFolder[],
  runner: Runner,
  { analysis }: Prepared,
  { signal, onNotice }: Listener,
): Promise<number> {
  let total = 0;
  for (const donor of donors.filter(({ plan }) => isReusable(run.plan.job, plan.job))) {
    await runner.gather(donor, "cases");
    const reused = await reuseCases(run, donor, analysis, signal);
    onNotice?.(`Reused ${counted(reused, "case")} from ${donor.folder}.`);
    total += reused;
  }
  return total;
}
