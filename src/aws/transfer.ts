// Moves a run between its folder and the bucket.

import pLimit from "p-limit";
import { reduceStored } from "../results/read-run.ts";
import type { RunFolder } from "../run-folder/folder.ts";
import { tablesStore } from "../run-folder/folder.ts";
import { encodeManifest, MANIFEST_KEY, type Manifest } from "../run-folder/manifest.ts";
import type { OutputOptions } from "../run-folder/options.ts";
import { encodeJob } from "../sweep/job/job.ts";
import { archivedCases, REDUCTION_KEY, readReduction, writeReduction } from "../sweep/reduce/reduce-node.ts";
import type { Reduction } from "../sweep/reduce/reducer.ts";
import type { Failure } from "../sweep/schedule/orchestrator.ts";
import { copyArchives } from "../sweep/store/case-files.ts";
import { Damaged } from "../sweep/store/checksum.ts";
import { removeFailed } from "../sweep/store/failed-cases.ts";
import { copyInputs } from "../sweep/store/inputs.ts";
import { gapsIn, intersection, overlapping, type Range } from "../sweep/store/ranges.ts";
import { readIntact, sliceResults, storedRanges, writeResults } from "../sweep/store/results.ts";
import type { Run } from "../sweep/store/run.ts";
import { JOB_KEY, putVerified, type Store } from "../sweep/store/store.ts";
import { AwsProblem } from "./problems.ts";

const AT_ONCE = 16;

/**
 * Copies the intact cases in `from` that `to` lacks, and no others, since a case may have failed in one store and been
 * solved in the other. Returns the cases that are still missing.
 */
async function copyResults({ id, plan }: Run, from: Store, to: Store): Promise<Range[]> {
  const lacking = async (): Promise<Range[]> => gapsIn(await storedRanges(to), plan.total);
  const gaps = await lacking();
  const wanted = (await storedRanges(from)).filter((range) => !overlapping(gaps, range).next().done);
  await pLimit(AT_ONCE).map(wanted, async (range) => {
    const results = await readIntact({ store: from, runId: id, outputs: plan.job.outputs.length }, range);
    if (!results) return;
    for (const gap of overlapping(gaps, range))
      await writeResults(to, id, sliceResults(results, intersection(gap, range)));
  });
  return wanted.length > 0 ? lacking() : gaps;
}

export const uploadManifest = (remote: Run, manifest: Manifest): Promise<void> =>
  putVerified(remote.storage.run, MANIFEST_KEY, encodeManifest(manifest));

/** Records go up once, by their hash. Cases that the folder holds already go too, and are not paid for again. */
export async function upload(local: RunFolder, remote: Run, failures: readonly Failure[]): Promise<void> {
  await putVerified(remote.storage.run, JOB_KEY, encodeJob(local.plan.job));
  // Reading each record back would cost more than the run. A function that finds a damaged one names it in a failure.
  const damaged = new Set(failures.map(({ input }) => input));
  await copyInputs(
    local,
    remote,
    async (hash, size) => !damaged.has(hash) && (await remote.storage.inputs.size(hash)) === size,
  );
  await copyArchives(local.storage, remote.storage);
  await copyResults(local, local.storage.shards, remote.storage.shards);
}

/** Brings every case that the bucket has of a run, finished or not. */
export async function gatherCases(remote: Run, local: Run): Promise<void> {
  await copyArchives(remote.storage, local.storage);
  for (const store of [archivedCases(remote.storage), remote.storage.shards])
    await copyResults(remote, store, local.storage.shards);
}

/** The next pass then reduces the run anew. */
async function removeReduction({ storage }: Run): Promise<void> {
  await pLimit(AT_ONCE).map(await storage.sums.list(""), (name) => storage.sums.remove(name));
  await storage.run.remove(REDUCTION_KEY);
}

/** Takes the failed cases out of both copies of a run. The others come to the folder first, since shards expire. */
export async function removeFailedFromBoth(remote: Run, local: Run): Promise<void> {
  // The bucket may have solved a case that failed here. The copy then fills that gap.
  await removeFailed(local);
  await gatherCases(remote, local);
  // The copy has also brought the cases that failed in the bucket.
  await removeFailed(local);
  const reduction = await readReduction(remote.storage.run, remote.id, false).catch(() => undefined);
  if (reduction?.counts.failed === 0) return;
  await removeReduction(remote);
  for (const store of [archivedCases(remote.storage), remote.storage.shards]) await removeFailed(remote, store);
}

/** Downloads the reduced tables, and unless only those are wanted, the records and cases too. */
export async function download(remote: Run, local: RunFolder, { tablesOnly }: OutputOptions): Promise<Reduction> {
  try {
    const reduction = await readReduction(remote.storage.run, remote.id, true);
    if (tablesOnly) {
      await writeReduction(tablesStore(local), local.id, reduction);
      return reduction;
    }
    await copyInputs(remote, local);
    const hadCases = (await storedRanges(local.storage.shards)).length > 0;
    await removeFailed(local);
    await copyArchives(remote.storage, local.storage);
    const lacking = await copyResults(remote, archivedCases(remote.storage), local.storage.shards);
    if (lacking.length > 0) throw new Damaged(`the stored cases from ${lacking[0].start} are missing or damaged`);
    // The folder may have solved a case that failed in the bucket, and the tables must be those of its own cases.
    return hadCases && reduction.counts.failed > 0 ? await reduceStored(local, {}) : reduction;
  } catch (error) {
    if (!(error instanceof Damaged)) throw error;
    await removeReduction(remote);
    throw new AwsProblem(`In the bucket, ${error.message}. quakesweep resume makes it again.`);
  }
}
