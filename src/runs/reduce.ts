import { rmSync } from "node:fs";
import { domainWith } from "../analyses/domain.ts";
import type { AnyAnalysis } from "../analyses/types.ts";
import { InputError } from "../common/errors.ts";
import { pause } from "../common/pause.ts";
import { unknownOptions } from "../diagnostics/ignored-options.ts";
import { conclude } from "../results/conclude.ts";
import { analysisOf } from "../results/inspect/stored-case.ts";
import { reduceStored } from "../results/read-run.ts";
import type { RunResult } from "../results/result.ts";
import { claimFolder } from "../run-folder/claim.ts";
import { findFolder, openFolder, type RunFolder, runIn, writingRun } from "../run-folder/folder.ts";
import type { Manifest } from "../run-folder/manifest.ts";
import { checkOutputs, type Listener, OUTPUT_OPTIONS, type OutputOptions } from "../run-folder/options.ts";
import { hasOwnWorkbook } from "../run-folder/own-workbook.ts";
import { lackingCases, solvedIn } from "../run-folder/status.ts";
import { retire, successorOf } from "../run-folder/upgrade.ts";
import type { StudyInput } from "../study/load/schema.ts";
import type { Plan } from "../sweep/job/plan.ts";
import { Damaged } from "../sweep/store/checksum.ts";
import { copyInputs } from "../sweep/store/inputs.ts";
import { ResultReader, writeResults } from "../sweep/store/results.ts";
import { resultSource } from "../sweep/store/run.ts";
import { TABLES_VERSION } from "../tables/version.ts";
import { withEditedStudy } from "./edited-study.ts";
import { prepareAgain } from "./migrate.ts";

export interface ReduceOptions extends OutputOptions, Listener {
  /** A study file or object, whose tables and figures replace the run's own. */
  readonly study?: string | Partial<StudyInput>;
}

const outdatedWarning = (engine: string): string[] =>
  engine.startsWith("0.1.")
    ? [
        `These cases were solved by version ${engine.split("+")[0]}. The manual's page on upgrading says which results to compute again.`,
      ]
    : [];

/** What this release has to say of a study that an earlier one accepted. */
async function newlyFound(run: RunFolder, analysis: AnyAnalysis | undefined): Promise<readonly string[]> {
  if (!analysis || run.plan.job.tablesVersion === TABLES_VERSION) return [];
  try {
    return (await prepareAgain(run, { ...domainWith(), analyses: [analysis] })).tableNotices;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return [`Warning: this release would refuse the study, so its results may be wrong. ${error.message}`];
  }
}

async function copyCases(from: RunFolder, to: RunFolder, { signal }: Listener): Promise<void> {
  const source = await resultSource(from);
  const reader = new ResultReader(source);
  await copyInputs(from, to);
  for (const { end } of source.ranges) {
    await pause(signal);
    const results = await reader.holding(end - 1).catch((error) => {
      throw error instanceof Damaged
        ? new InputError(`${from.folder}: ${error.message}; quakesweep resume solves it again`)
        : error;
    });
    await writeResults(to.storage.shards, to.id, results);
  }
}

async function rewrite(run: RunFolder, options: ReduceOptions, began: number): Promise<RunResult> {
  const reduction = await reduceStored(run, options);
  return conclude(run, { status: "complete", reduction, failures: [], solved: 0 }, began, options);
}

/** Other tables make another run. It is made beside the old one, from a copy of its cases, and then takes its place. */
async function succeed(
  old: RunFolder,
  plan: Plan,
  manifest: Manifest,
  options: ReduceOptions,
  began: number,
): Promise<RunResult> {
  const missing = plan.total - (await solvedIn(old.storage, plan.total));
  if (missing > 0) throw lackingCases(old, missing);
  const place = successorOf(old.folder);
  const begun = await runIn(place);
  if (begun && begun.id !== manifest.id)
    options.onNotice?.(
      `An unfinished run of other tables or another version is set aside in ${retire(old.folder, begun.id)}.`,
    );
  try {
    const run = await claimFolder(place, plan, { ...manifest, status: "interrupted" });
    await copyCases(old, run, options);
    const reduction = await reduceStored(run, options);
    return await conclude(
      run,
      { status: "complete", reduction, failures: [], solved: 0, keepsCases: true },
      began,
      options,
    );
  } catch (error) {
    // It holds nothing that the old run lacks.
    rmSync(place, { recursive: true, force: true });
    throw error;
  }
}

async function reduceFolder(folder: string, options: ReduceOptions): Promise<RunResult> {
  const began = performance.now();
  const run = await openFolder(folder);
  const { analysis, warnings } = await analysisOf(run, options.plugins);
  for (const warning of [
    ...unknownOptions(options, [...OUTPUT_OPTIONS, "study"]),
    ...warnings,
    ...outdatedWarning(run.manifest.engine),
  ])
    options.onNotice?.(`Warning: ${warning}`);
  await hasOwnWorkbook(folder, options.xlsx);
  if (options.study === undefined) {
    for (const notice of await newlyFound(run, analysis)) options.onNotice?.(notice);
    return rewrite(run, options, began);
  }
  const study = options.study as string | StudyInput;
  const { plan, manifest, notices } = await withEditedStudy(run, study, analysis, options.signal);
  for (const notice of notices) options.onNotice?.(notice);
  return manifest.id === run.id
    ? rewrite({ ...run, manifest }, options, began)
    : succeed(run, plan, manifest, options, began);
}

/** Writes a run's tables, cases and report again from its stored cases, solving nothing. */
export async function reduceRun(folder: string, options: ReduceOptions = {}): Promise<RunResult> {
  checkOutputs(options);
  const place = findFolder(folder) ?? (await openFolder(folder)).folder;
  return writingRun(place, options, () => reduceFolder(place, options));
}
