import { vocabulary } from "../analyses/domain.ts";
import { InputError } from "../common/errors.ts";
import { unknown } from "../common/unused.ts";
import { readReduction } from "../sweep/reduce-node.ts";
import { Reducer, type Reduction } from "../sweep/reducer.ts";
import { readerOf } from "../sweep/run.ts";
import { Damaged } from "../sweep/seal.ts";
import { conclude } from "./conclude.ts";
import { findFolder, openFolder, type RunFolder, tablesStore, writingRun } from "./folder.ts";
import type { Listener, OutputOptions } from "./options.ts";
import { checkOutputs, OUTPUT_OPTIONS } from "./options.ts";
import { type RunResult, resultOf } from "./result.ts";
import { lackingCases, solvedIn } from "./status.ts";
import { analysisOf } from "./stored-case.ts";

const outdatedWarning = (engine: string): string[] =>
  engine.startsWith("0.1.")
    ? [
        `These cases were solved by version ${engine.split("+")[0]}. The manual's page on upgrading says which results to compute again.`,
      ]
    : [];

/** The tables of a folder's stored cases, all of which must be there, unless `tablesOnly` lets those of the bucket do. */
async function reduceStored(run: RunFolder, { tablesOnly, signal }: OutputOptions & Listener): Promise<Reduction> {
  const missing = run.plan.total - (await solvedIn(run.storage, run.plan.total));
  if (missing > 0) {
    const kept = await readReduction(tablesStore(run), run.id, false).catch(() => undefined);
    if (kept && tablesOnly) return kept;
    throw lackingCases(run, missing);
  }
  return new Reducer(run.plan, vocabulary).reduce(await readerOf(run), signal).catch((error) => {
    throw error instanceof Damaged
      ? new InputError(`${run.folder}: ${error.message}; quakesweep resume solves it again`)
      : error;
  });
}

/** Writes a run's tables, cases and report again from its stored cases, solving nothing. */
export async function reduceRun(folder: string, options: OutputOptions & Listener = {}): Promise<RunResult> {
  checkOutputs(options);
  const place = findFolder(folder) ?? (await openFolder(folder)).folder;
  return writingRun(place, options, () => reduceFolder(place, options));
}

async function reduceFolder(folder: string, options: OutputOptions & Listener): Promise<RunResult> {
  const began = performance.now();
  const run = await openFolder(folder);
  const { warnings } = await analysisOf(run, options.plugins);
  for (const warning of [...unknown(options, OUTPUT_OPTIONS), ...warnings, ...outdatedWarning(run.manifest.engine)])
    options.onNotice?.(`Warning: ${warning}`);
  const reduction = await reduceStored(run, options);
  return conclude(run, { status: "complete", reduction, failures: [], solved: 0 }, began, options);
}

/** A finished run's tables. It changes nothing in the folder. */
export async function readRun(folder: string): Promise<RunResult> {
  const run = await openFolder(folder);
  return resultOf(run, await reduceStored(run, { tablesOnly: true }));
}
