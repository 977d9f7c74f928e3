import { join } from "node:path";
import { domainWith } from "../analyses/domain.ts";
import { idlePlugins, loadPlugins } from "../analyses/plugins.ts";
import { messageOf } from "../common/errors.ts";
import { unknown } from "../common/unused.ts";
import { counted } from "../common/words.ts";
import type { Motion } from "../dynamics/oscillator.ts";
import { conclude } from "../results/conclude.ts";
import { claimFolder, DEFAULT_PARENT, openFolder, type RunFolder, storeInputs } from "../results/folder.ts";
import { newManifest, thisProcess, writeManifest } from "../results/manifest.ts";
import type { RunResult } from "../results/result.ts";
import { solvedIn } from "../results/status.ts";
import { analysisOf } from "../results/stored-case.ts";
import { loadStudy } from "../study/load.ts";
import { prepare } from "../study/prepare.ts";
import type { StudyInput } from "../study/schema.ts";
import { Spool } from "../study/spool.ts";
import { checkReusable, reuseCases } from "../sweep/reuse.ts";
import { Sharder } from "../sweep/shards.ts";
import { analysisFor, type Domain } from "../sweep/worker.ts";
import { EXECUTION_OPTIONS, idleInRun, idleLocally } from "./idle-options.ts";
import type { ExecutionOptions, RunOptions } from "./options.ts";
import { checkExecution, type FetchOptions } from "./options.ts";
import type { NamedRun, Runner } from "./runner.ts";

async function execute(
  run: RunFolder,
  domain: Domain<Motion>,
  runner: Runner,
  options: ExecutionOptions,
  began: number,
  reused = 0,
): Promise<RunResult> {
  const sharder = new Sharder(run.plan, analysisFor(domain, run.plan.job));
  const ending = await runner.run({ run, domain, sharder, options }).catch(async (error) => {
    const failures = [{ message: messageOf(error) }];
    await writeManifest(run.storage.run, { ...run.manifest, status: "incomplete", failures });
    throw error;
  });
  const held = await solvedIn(run.storage, run.plan.total);
  const resumed = Math.max(0, held - ending.solved - reused);
  return conclude(run, ending, began, options, { solved: ending.solved, resumed, reused });
}

export async function start(runner: Runner, source: string | StudyInput, options: RunOptions): Promise<RunResult> {
  const began = performance.now();
  checkExecution(options);
  const plugins = await loadPlugins(options.plugins);
  const domain = domainWith(plugins);
  const loaded = await loadStudy(source, options);
  const warnings = [...idleInRun(options), ...idlePlugins(plugins, loaded.study.analysis)];
  const earlier = options.reuse === undefined ? undefined : await openFolder(options.reuse);
  const spool = new Spool();
  try {
    const prepared = await prepare(loaded, domain, { skipBad: options.skipBad, spool, warnings });
    for (const notice of prepared.notices) options.onNotice?.(notice);
    if (earlier) checkReusable(prepared.plan.job, earlier.plan.job, `--reuse ${options.reuse}`);
    const manifest = { ...newManifest(prepared), ...(await runner.admit(prepared.plan.job)) };
    const run = await claimFolder(options.out ?? join(DEFAULT_PARENT, prepared.id), prepared.plan, manifest);
    await storeInputs(run, (hash) => spool.get(hash));
    spool.discard();
    const reused = earlier ? await reuseCases(run, earlier) : 0;
    if (earlier) options.onNotice?.(`Reused ${counted(reused, "case")} from ${earlier.folder}.`);
    return await execute(run, domain, runner, options, began, reused);
  } finally {
    spool.discard();
  }
}

export async function resume(runner: Runner, named: NamedRun, options: ExecutionOptions): Promise<RunResult> {
  const began = performance.now();
  checkExecution(options);
  const opened = await runner.open(named);
  const plugins = await loadPlugins(options.plugins);
  const domain = domainWith(plugins);
  analysisFor(domain, opened.plan.job);
  const idle = [
    ...unknown(options, EXECUTION_OPTIONS),
    ...idleLocally(options),
    ...idlePlugins(plugins, opened.plan.job.analysis.name),
  ];
  for (const warning of idle) options.onNotice?.(`Warning: ${warning}`);
  const place = await runner.admit(opened.plan.job);
  const run: RunFolder = {
    ...opened,
    manifest: { ...opened.manifest, status: "running", owner: thisProcess(), ...place },
  };
  await writeManifest(run.storage.run, run.manifest);
  return execute(run, domain, runner, options, began);
}

export async function fetchInto(runner: Runner, named: NamedRun, options: FetchOptions): Promise<RunResult> {
  const began = performance.now();
  const { run, ending } = await runner.fetch(named, options.out);
  for (const warning of (await analysisOf(run, options.plugins)).warnings) options.onNotice?.(`Warning: ${warning}`);
  return conclude(run, ending, began, options);
}
