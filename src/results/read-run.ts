import { vocabulary } from "../analyses/domain.ts";
import { InputError } from "../common/errors.ts";
import { openFolder, type RunFolder, tablesStore } from "../run-folder/folder.ts";
import type { Listener, OutputOptions } from "../run-folder/options.ts";
import { missingCasesError, solvedIn } from "../run-folder/status.ts";
import { readReduction } from "../sweep/reduce/reduce-node.ts";
import { Reducer, type Reduction } from "../sweep/reduce/reducer.ts";
import { reduceNotices } from "../sweep/schedule/progress.ts";
import { Damaged } from "../sweep/store/checksum.ts";
import { readerOf } from "../sweep/store/run.ts";
import { type RunResult, resultOf } from "./result.ts";

/** For `catch`, where stored cases are read by a command that cannot solve them again. */
export const explainDamage =
  ({ folder }: RunFolder) =>
  (error: unknown): never => {
    throw error instanceof Damaged
      ? new InputError(`${folder}: ${error.message}; quakesweep resume solves it again`)
      : error;
  };

/** The tables of a folder's stored cases, all of which must be there, unless `tablesOnly` lets those of the bucket do. */
export async function reduceStored(
  run: RunFolder,
  { tablesOnly, signal, onNotice }: OutputOptions & Listener,
): Promise<Reduction> {
  const missing = run.plan.total - (await solvedIn(run.storage, run.plan.total));
  if (missing > 0) {
    const kept = await readReduction(tablesStore(run), run.id, false).catch(() => undefined);
    if (kept && tablesOnly) return kept;
    throw missingCasesError(run, missing);
  }
  return new Reducer(run.plan, vocabulary)
    .reduce(await readerOf(run), signal, undefined, reduceNotices(onNotice))
    .catch(explainDamage(run));
}

/** A finished run's tables. It changes nothing in the folder. */
export async function readRun(folder: string): Promise<RunResult> {
  const run = await openFolder(folder);
  return resultOf(run, await reduceStored(run, { tablesOnly: true }));
}
