import { rmSync } from "node:fs";
import { domainWith } from "../analyses/domain.ts";
import type { AnyAnalysis } from "../analyses/types.ts";
import { InputError } from "../common/errors.ts";
import { yieldToEventLoop } from "../common/interrupts.ts";
import { type Diagnostic, notice, tell, warning } from "../diagnostics/diagnostic.ts";
import { finalizeRun } from "../results/finalize.ts";
import { analysisOf } from "../results/inspect/stored-case.ts";
import { explainDamage, reduceStored } from "../results/read-run.ts";
import type { RunResult } from "../results/result.ts";
import { claimFolder } from "../run-folder/claim.ts";
import { findFolder, openFolder, type RunFolder, runIn, withRunLock } from "../run-folder/folder.ts";
import type { Manifest } from "../run-folder/manifest.ts";
import {
  checkOutputs,
  type Listener,
  OUTPUT_OPTIONS,
  type OutputOptions,
  unknownRunOptions,
} from "../run-folder/options.ts";
import { hasOwnWorkbook } from "../run-folder/own-workbook.ts";
import { missingCasesError, solvedIn } from "../run-folder/status.ts";
import { archiveStaged, stagingFolder } from "../run-folder/upgrade.ts";
import type { StudyInput } from "../study/load/schema.ts";
import type { Plan } from "../sweep/job/plan.ts";
import { copyArchives } from "../sweep/store/case-files.ts";
import { copyInputs } from "../sweep/store/inputs.ts";
import { ResultReader, resizedResults, writeResults } from "../sweep/store/results.ts";
import { resultSource } from "../sweep/store/run.ts";
import { solvedOutputs } from "../sweep/worker/measure-cases.ts";
import { TABLES_VERSION } from "../tables/version.ts";
import { withEditedStudy } from "./edited-study.ts";
import { measurerOf } from "./measure-stored.ts";
import { isSame, prepareAgain } from "./migrate.ts";

export interface ReduceOptions extends OutputOptions, Listener {
  /** A study file or object, whose tables and figures replace the run's own. */
  readonly study?: string | Partial<StudyInput>;
}

const outdatedWarning = (engine: string): Diagnostic[] =>
  engine.startsWith("0.1.") ? [warning("outdated-cases", { version: engine.split("+")[0] })] : [];

/** This release's warnings about the tables of a study that an earlier release accepted. */
async function newTableWarnings(run: RunFolder, analysis: AnyAnalysis | undefined): Promise<readonly Diagnostic[]> {
  if (!analysis || run.plan.job.tablesVersion === TABLES_VERSION) return [];
  try {
    return (await prepareAgain(run, { ...domainWith(), analyses: [analysis] })).tableNotices;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return [warning("study-now-refused", { cause: error.message })];
  }
}

async function copyCases(from: RunFolder, to: RunFolder, { signal }: Listener): Promise<void> {
  const source = await resultSource(from);
  const reader = new ResultReader(source);
  const [{ job }, measure] = [to.plan, measurerOf(to)];
  const keepsMeasures = isSame(job.measures, from.plan.job.measures);
  await copyInputs(from, to);
  await copyArchives(from.storage, to.storage);
  for (const { end } of source.ranges) {
    await yieldToEventLoop(signal);
    const stored = await reader.holding(end - 1).catch(explainDamage(from));
    const results = keepsMeasures ? stored : resizedResults(stored, solvedOutputs(job).length, job.outputs.length);
    if (!keepsMeasures) await measure(results);
    await writeResults(to.storage.shards, to.id, results);
  }
}

async function rewrite(run: RunFolder, options: ReduceOptions, began: number): Promise<RunResult> {
  const reduction = await reduceStored(run, options);
  return finalizeRun(run, { status: "complete", reduction, failures: [], solved: 0 }, began, options);
}

/**
 * Different tables make a different run. It is staged with a copy of the old run's cases, and then replaces that run.
 */
async function replaceRun(
  old: RunFolder,
  plan: Plan,
  manifest: Manifest,
  options: ReduceOptions,
  began: number,
): Promise<RunResult> {
  const missing = plan.total - (await solvedIn(old.storage, plan.total));
  if (missing > 0) throw missingCasesError(old, missing);
  const place = stagingFolder(old.folder);
  const begun = await runIn(place);
  if (begun && begun.id !== manifest.id)
    tell(options.onNotice, notice("unfinished-tables-archived", { folder: archiveStaged(old.folder, begun.id) }));
  try {
    const run = await claimFolder(place, plan, { ...manifest, status: "interrupted" });
    await copyCases(old, run, options);
    const reduction = await reduceStored(run, options);
    return await finalizeRun(
      run,
      { status: "complete", reduction, failures: [], solved: 0, keepsCases: true },
      began,
      options,
    );
  } catch (error) {
    // The staged run holds nothing that the old run lacks.
    rmSync(place, { recursive: true, force: true });
    throw error;
  }
}

async function reduceFolder(folder: string, options: ReduceOptions): Promise<RunResult> {
  const began = performance.now();
  const run = await openFolder(folder);
  const { analysis, warnings } = await analysisOf(run, options.plugins);
  const unknown = unknownRunOptions(options, OUTPUT_OPTIONS, ["study"]);
  tell(options.onNotice, ...unknown, ...warnings, ...outdatedWarning(run.manifest.engine));
  await hasOwnWorkbook(folder, options.xlsx);
  if (options.study === undefined) {
    tell(options.onNotice, ...(await newTableWarnings(run, analysis)));
    return rewrite(run, options, began);
  }
  const study = options.study as string | StudyInput;
  const { plan, manifest, notices } = await withEditedStudy(run, study, analysis, options.signal);
  tell(options.onNotice, ...notices);
  return manifest.id === run.id
    ? rewrite({ ...run, manifest }, options, began)
    : replaceRun(run, plan, manifest, options, began);
}

/** Writes a run's tables, cases and report again from its stored cases, solving nothing. */
export async function reduceRun(folder: string, options: ReduceOptions = {}): Promise<RunResult> {
  checkOutputs(options);
  const place = findFolder(folder) ?? (await openFolder(folder)).folder;
  return withRunLock(place, options, () => reduceFolder(place, options));
}
