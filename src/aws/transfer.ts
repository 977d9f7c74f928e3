// Moves a run between its folder and the bucket.

import pLimit from "p-limit";
import type { RunFolder } from "../run-folder/folder.ts";
import { tablesStore } from "../run-folder/folder.ts";
import { encodeManifest, MANIFEST_KEY, type Manifest } from "../run-folder/manifest.ts";
import type { OutputOptions } from "../run-folder/options.ts";
import { encodeJob } from "../sweep/job/job.ts";
import { archivedCases, REDUCTION_KEY, readReduction, writeReduction } from "../sweep/reduce/reduce-node.ts";
import type { Reduction } from "../sweep/reduce/reducer.ts";
import type { Failure } from "../sweep/schedule/orchestrator.ts";
import { Damaged, readChecked, verifyChecksum } from "../sweep/store/checksum.ts";
import { copyInputs } from "../sweep/store/inputs.ts";
import { gapsIn, overlapping, type Range, rangeName } from "../sweep/store/ranges.ts";
import { storedRanges } from "../sweep/store/results.ts";
import type { Run } from "../sweep/store/run.ts";
import { JOB_KEY, putVerified, type Store } from "../sweep/store/store.ts";
import { AwsProblem } from "./problems.ts";

const AT_ONCE = 16;

/** Copies each intact shard in `from` that holds cases which `to` lacks. Returns the cases that are still missing. */
async function copyResults({ id, plan }: Run, from: Store, to: Store): Promise<Range[]> {
  const lacking = async (): Promise<Range[]> => gapsIn(await storedRanges(to), plan.total);
  const gaps = await lacking();
  const wanted = (await storedRanges(from)).filter((range) => !overlapping(gaps, range).next().done).map(rangeName);
  await pLimit(AT_ONCE).map(wanted, async (name) => {
    const bytes = await readChecked(from, name, (read) => verifyChecksum(`${id}/${name}`, read) && read);
    if (bytes) await to.create(name, bytes);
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
  await copyResults(local, local.storage.shards, remote.storage.shards);
}

/** Brings every case that the bucket has of a run, finished or not. */
export async function gatherCases(remote: Run, local: Run): Promise<void> {
  for (const store of [archivedCases(remote.storage), remote.storage.shards])
    await copyResults(remote, store, local.storage.shards);
}

/** Downloads the reduced tables, and unless only those are wanted, the records and cases too. */
export async function download(remote: Run, local: Run, { tablesOnly }: OutputOptions): Promise<Reduction> {
  try {
    const reduction = await readReduction(remote.storage.run, remote.id, true);
    if (tablesOnly) {
      await writeReduction(tablesStore(local), local.id, reduction);
      return reduction;
    }
    await copyInputs(remote, local);
    const lacking = await copyResults(remote, archivedCases(remote.storage), local.storage.shards);
    if (lacking.length > 0) throw new Damaged(`the stored cases from ${lacking[0].start} are missing or damaged`);
    return reduction;
  } catch (error) {
    if (!(error instanceof Damaged)) throw error;
    // Remove the aggregates, so that a resume redoes what is missing.
    for (const name of await remote.storage.sums.list("")) await remote.storage.sums.remove(name);
    await remote.storage.run.remove(REDUCTION_KEY);
    throw new AwsProblem(`In the bucket, ${error.message}. quakesweep resume makes it again.`);
  }
}
