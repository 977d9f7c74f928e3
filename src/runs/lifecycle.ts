import { join } from "node:path";
import { domainWith } from "../analyses/domain.ts";
import { ignoredPlugins, isPlugin, loadPlugins } from "../analyses/plugins.ts";
import { solverWarnings } from "../analyses/solver/analysis.ts";
import type { AnyAnalysis } from "../analyses/types.ts";
import { InputError, messageOf } from "../common/errors.ts";
import { engineVersion } from "../common/version.generated.ts";
import { type Diagnostic, lineOf, message, notice, tell } from "../diagnostics/diagnostic.ts";
import { noEffect } from "../diagnostics/ignored-options.ts";
import type { Motion } from "../dynamics/sdof/oscillator.ts";
import { READ_OPTIONS } from "../motion/formats/format.ts";
import { finalizeRun } from "../results/finalize.ts";
import { analysisOf } from "../results/inspect/stored-case.ts";
import type { RunResult } from "../results/result.ts";
import {
  DEFAULT_PARENT,
  openCases,
  openFolder,
  type RunFolder,
  runIn,
  type StoredCases,
  withRunLock,
} from "../run-folder/folder.ts";
import type { Manifest } from "../run-folder/manifest.ts";
import { diagnosticsOf, newManifest, noticeFields, thisProcess, writeManifest } from "../run-folder/manifest.ts";
import { checkOutputs, unknownRunOptions } from "../run-folder/options.ts";
import { choicesIn, withStoredChoices } from "../run-folder/output-choices.ts";
import { hasOwnWorkbook } from "../run-folder/own-workbook.ts";
import { solvedIn } from "../run-folder/status.ts";
import { stagingFolder } from "../run-folder/upgrade.ts";
import { type LoadedStudy, loadStudy } from "../study/load/load.ts";
import type { StudyInput } from "../study/load/schema.ts";
import type { Prepared } from "../study/prepare.ts";
import { prepare } from "../study/prepare.ts";
import { RecordBuffer } from "../study/record-buffer.ts";
import { Sharder } from "../sweep/schedule/shards.ts";
import { copyInputs, storeInputs } from "../sweep/store/inputs.ts";
import { isReusable } from "../sweep/store/reuse.ts";
import { analysisFor, type Domain } from "../sweep/worker/worker.ts";
import { allocateFolder, checkNoRecordsInside, predecessorIn, reuseFrom } from "./allocate.ts";
import { isFromOtherVersion, prepareAgain, whyNotReusable } from "./migrate.ts";
import type { ExecutionOptions, RunOptions } from "./options.ts";
import { checkExecution, EXECUTION_OPTIONS, type FetchOptions, ignoredByRunner, RUN_OPTIONS } from "./options.ts";
import type { NamedRun, Runner } from "./runner.ts";

async function execute(
  run: RunFolder,
  domain: Domain<Motion>,
  runner: Runner,
  options: ExecutionOptions,
  began: number,
  reused = 0,
): Promise<RunResult> {
  const analysis = analysisFor(domain, run.plan.job) as AnyAnalysis;
  const [sharder, program] = [new Sharder(run.plan, analysis), analysis.externalProgram];
  if (options.keepGoing && !program) tell(options.onNotice, noEffect("--keep-going", message("solver-only")));
  // The built-in analyses always end, so by default only a plugin has a time limit. A program keeps its own.
  const timeLimit = program ? undefined : (options.caseTimeout ?? (isPlugin(analysis) ? "auto" : undefined));
  const outcome = await runner.run({ run, domain, sharder, timeLimit, program, options }).catch(async (error) => {
    const failures = [{ message: messageOf(error) }];
    // The write may fail too, if the error was a full disk.
    await writeManifest(run.storage.run, { ...run.manifest, status: "incomplete", failures }).catch(() => {});
    throw error;
  });
  const held = outcome.reduction ? run.plan.total : await solvedIn(run.storage, run.plan.total);
  if (
    options.caseTimeout !== undefined &&
    outcome.reduction?.counts.failed &&
    outcome.solved === 0 &&
    !options.retryFailed
  )
    tell(options.onNotice, noEffect("--case-timeout", message("all-cases-stored")));
  const resumed = Math.max(0, held - outcome.solved - reused);
  return finalizeRun(run, outcome, began, options, { solved: outcome.solved, resumed, reused });
}

/** Checks the run that --reuse names. A run of another version is accepted, though none of its cases can be reused. */
function checkReuse(earlier: StoredCases, { plan }: Prepared, { reuse, onNotice }: RunOptions): void {
  const { name } = earlier.plan.job.analysis;
  if (name !== plan.job.analysis.name)
    throw new InputError(`--reuse ${reuse}: it used another analysis, ${name}; run without --reuse`);
  if (!isReusable(plan.job, earlier.plan.job))
    tell(onNotice, notice("nothing-reused", { folder: reuse, why: whyNotReusable(earlier, plan.job) }));
}

/** What `run` and `plan` both begin with. `ignored` warns of the options that the command has no use for. */
export async function openStudy(
  source: string | StudyInput,
  options: RunOptions,
  ignored: readonly Diagnostic[],
): Promise<{ loaded: LoadedStudy; domain: Domain<Motion>; warnings: Diagnostic[] }> {
  checkExecution(options);
  const plugins = await loadPlugins(options.plugins);
  const loaded = await loadStudy(source, options);
  const unknown = unknownRunOptions(options, RUN_OPTIONS, READ_OPTIONS);
  return {
    loaded,
    domain: domainWith(plugins),
    warnings: [
      ...unknown,
      ...ignored,
      ...ignoredPlugins(plugins, loaded.study.analysis),
      ...plugins.flatMap(solverWarnings),
    ],
  };
}

export async function start(runner: Runner, source: string | StudyInput, options: RunOptions): Promise<RunResult> {
  const began = performance.now();
  const { loaded, domain, warnings } = await openStudy(source, options, ignoredByRunner(options));
  const reusable = options.reuse === undefined ? [] : [await openCases(options.reuse)];
  const buffer = new RecordBuffer();
  try {
    const { skipBad, signal } = options;
    const prepared = await prepare(loaded, domain, { skipBad, buffer, warnings, signal });
    tell(options.onNotice, ...prepared.notices);
    for (const earlier of reusable) checkReuse(earlier, prepared, options);
    const folder = options.out ?? join(DEFAULT_PARENT, prepared.id);
    checkNoRecordsInside(folder, prepared);
    await hasOwnWorkbook(folder, options.xlsx);
    // Another study is refused at once, and again if one has come while this waited.
    await predecessorIn(folder, prepared, domain, loaded.isPreset);
    const where = await runner.accept(prepared.plan.job, prepared.analysis);
    const manifest = { ...newManifest(prepared), ...where, outputChoices: choicesIn(options) };
    return await withRunLock(folder, options, async () => {
      const old = await predecessorIn(folder, prepared, domain, loaded.isPreset);
      const { run, predecessors } = await allocateFolder(folder, old, prepared, manifest, options);
      await storeInputs(run, (hash) => buffer.get(hash));
      buffer.discard();
      const reused = await reuseFrom(run, [...predecessors, ...reusable], runner, prepared, options);
      return execute(run, domain, runner, options, began, reused);
    });
  } finally {
    buffer.discard();
  }
}

export async function resume(runner: Runner, named: NamedRun, options: ExecutionOptions): Promise<RunResult> {
  checkExecution(options);
  const folder = named.folder ?? (await runner.open(named)).folder;
  return withRunLock(folder, options, () => resumeIn(folder, runner, options));
}

async function resumeIn(folder: string, runner: Runner, given: ExecutionOptions): Promise<RunResult> {
  const began = performance.now();
  const held = await openFolder(folder);
  const latest = (await runIn(stagingFolder(held.folder))) ?? held;
  const options = withStoredChoices(given, latest.manifest.outputChoices);
  const outputChoices = choicesIn(options);
  const plugins = await loadPlugins(options.plugins);
  const domain = domainWith(plugins);
  tell(
    options.onNotice,
    ...unknownRunOptions(options, EXECUTION_OPTIONS),
    ...ignoredByRunner(options),
    ...ignoredPlugins(plugins, latest.plan.job.analysis.name),
    ...plugins.flatMap(solverWarnings),
  );
  const prepared = isFromOtherVersion(latest, domain) ? await prepareAgain(latest, domain) : undefined;
  const { job } = (prepared ?? latest).plan;
  const where = await runner.accept(
    job,
    plugins.find(({ name }) => name === job.analysis.name),
  );
  if (!prepared || prepared.id === latest.id) {
    const manifest: Manifest = { ...latest.manifest, engine: engineVersion, status: "running", owner: thisProcess() };
    const run = { ...latest, manifest: { ...manifest, ...where, outputChoices } };
    await writeManifest(run.storage.run, run.manifest);
    return execute(run, domain, runner, options, began);
  }

  const notices = prepared.notices.filter((each) => !latest.manifest.notices.includes(lineOf(each)));
  tell(options.onNotice, ...notices);
  const stored = noticeFields([...diagnosticsOf(latest.manifest), ...notices]);
  const manifest = { ...newManifest(prepared), ...stored, ...where, outputChoices };
  await runner.gather(latest, "records");
  const old = held.id === prepared.id ? undefined : held;
  const { run, predecessors, archived } = await allocateFolder(held.folder, old, prepared, manifest, options);
  await copyInputs(archived ?? held, run);
  if (latest.manifest.engine !== engineVersion && manifest.records.length > 0)
    tell(options.onNotice, notice("records-of-earlier-release"));
  return execute(run, domain, runner, options, began, await reuseFrom(run, predecessors, runner, prepared, options));
}

export async function fetchInto(runner: Runner, named: NamedRun, options: FetchOptions): Promise<RunResult> {
  const began = performance.now();
  checkOutputs(options);
  return withRunLock(options.out ?? named.folder ?? join(DEFAULT_PARENT, named.id), options, async () => {
    const { run, outcome } = await runner.fetch(named, options);
    tell(options.onNotice, ...(await analysisOf(run, options.plugins)).warnings);
    // `fetch` is how a --tables-only run gets its cases, so it keeps only the stored choices that add a file.
    const { parquet, xlsx, png } = run.manifest.outputChoices ?? {};
    return finalizeRun(run, outcome, began, withStoredChoices(options, { parquet, xlsx, png }));
  });
}
