// Removes failed cases from a store. The run then lacks them, and solves them as it does any missing case.

import pLimit from "p-limit";
import { FAILED } from "../../tables/statuses.ts";
import { caseFiles, isOfFailedCase } from "./case-files.ts";
import { gapsWithin, parseRangeName, type Range, rangeName } from "./ranges.ts";
import { type Results, readIntact, sliceResults, writeResults } from "./results.ts";
import type { Run } from "./run.ts";
import type { Store } from "./store.ts";

const failedIn = ({ start, statuses }: Results): Range[] =>
  [...statuses].flatMap((status, i) => (status === FAILED ? { start: start + i, end: start + i + 1 } : []));

/** A shard is removed only once its other cases are stored anew, so a kill loses none. */
export async function removeFailed(run: Run, store: Store = run.storage.shards): Promise<void> {
  const source = { store, runId: run.id, outputs: run.plan.job.outputs.length };
  // A shard that lies inside another is read too, since it would take that one's place.
  const ranges = (await store.list("")).flatMap((name) => parseRangeName(name) ?? []);
  const found = await pLimit(16).map(ranges, async (range) => {
    const results = await readIntact(source, range);
    const failed = results ? failedIn(results) : [];
    if (!results || failed.length === 0) return false;
    for (const solved of gapsWithin(failed, range)) await writeResults(store, run.id, sliceResults(results, solved));
    await store.remove(rangeName(range));
    return true;
  });
  if (!found.includes(true)) return;
  const files = caseFiles(run.storage);
  await pLimit(16).map((await files.list("")).filter(isOfFailedCase), (name) => files.remove(name));
}
