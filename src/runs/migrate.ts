// Migrates a stored run to a later release. The release makes a job from the stored study. If that differs from the
// stored job, a new run replaces the old one.

import { isDeepStrictEqual } from "node:util";
import { InputError } from "../common/errors.ts";
import { engineVersion } from "../common/version.generated.ts";
import { type Message, message } from "../diagnostics/diagnostic.ts";
import type { Motion } from "../dynamics/sdof/oscillator.ts";
import { solverOf } from "../results/inspect/stored-case.ts";
import { differences } from "../run-folder/claim.ts";
import type { RunFolder, StoredCases } from "../run-folder/folder.ts";
import { userFolder } from "../run-folder/upgrade.ts";
import { loadStudy } from "../study/load/load.ts";
import type { StudyInput } from "../study/load/schema.ts";
import type { Prepared } from "../study/prepare.ts";
import { prepare } from "../study/prepare.ts";
import type { Job } from "../sweep/job/job.ts";
import type { Plan } from "../sweep/job/plan.ts";
import type { Domain } from "../sweep/worker/worker.ts";

/** Whether another release or another version of the analysis made a run. Its cases may still be reusable. */
export function isFromOtherVersion({ manifest, plan }: RunFolder, domain: Domain<Motion>): boolean {
  const { name, version } = plan.job.analysis;
  const analysis = domain.analyses.find((each) => each.name === name);
  const readsCollapsesAlike = isSame(analysis?.ifCollapsed, plan.job.ifCollapsed);
  return manifest.engine !== engineVersion || analysis?.version !== version || !readsCollapsesAlike;
}

/** A stored run's study, on its stored records and inventory. It reads no file of the user's. */
export async function prepareAgain({ manifest, folder, plan }: RunFolder, domain: Domain<Motion>): Promise<Prepared> {
  const collection = { records: manifest.records, skipped: manifest.skipped, warnings: [] };
  try {
    // The stored study has all its defaults filled in, which its user did not state.
    const loaded = { ...(await loadStudy(manifest.study as StudyInput)), stated: () => false };
    return {
      ...(await prepare(loaded, domain, { collection, inventory: plan.job.inventory })),
      study: manifest.study,
      overrides: manifest.overrides,
    };
  } catch (error) {
    if (error instanceof InputError) error.message = `${userFolder(folder)}: ${error.message}`;
    throw error;
  }
}

const asStored = (value: unknown): unknown => JSON.parse(JSON.stringify(value ?? null));
export const isSame = (a: unknown, b: unknown): boolean => isDeepStrictEqual(asStored(a), asStored(b));

/**
 * The parts in which a study differs from that of an earlier release's run. Differences that the release explains are
 * left out: it may read the same files differently, correct a preset's tables, or drop a preset's parameter.
 */
export async function studyDifferences(
  old: RunFolder,
  { plan, study }: Prepared,
  domain: Domain<Motion>,
  isPreset: boolean,
): Promise<string[]> {
  const again = await prepareAgain(old, domain).catch((error) =>
    error instanceof InputError ? old : Promise.reject(error),
  );
  const was = old.manifest.study;
  const isNewRelease = old.manifest.engine !== engineVersion;
  const isOldPreset = isNewRelease && isPreset && was.name === study.name;
  const hashesOf = ({ job }: Plan): unknown => job.inputs.map(({ suite, hash }) => [suite, hash]);
  const explained: Record<string, boolean> = {
    records:
      isNewRelease &&
      (isSame(hashesOf(old.plan), hashesOf(plan)) || isSame([was.records, was.select], [study.records, study.select])),
    tables: isOldPreset,
    parameters:
      isOldPreset &&
      isSame(was.variants, study.variants) &&
      Object.entries(study.parameters).every(([name, values]) => isSame(was.parameters[name], values)),
  };
  return differences(again.plan.job, plan.job).filter((part) => !explained[part]);
}

/** Why a run's cases cannot be reused for a job. */
export function whyNotReusable(run: StoredCases, { analysis, outputs }: Job): Message {
  const { name, version } = run.plan.job.analysis;
  if (version === analysis.version) return message("other-outputs", { outputs });
  return message("other-version", { solver: solverOf(run), version: analysis.version, name });
}
