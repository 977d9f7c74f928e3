import { join } from "node:path";
import * as z from "zod";
import { domainWith } from "../analyses/domain.ts";
import { idlePlugins, loadPlugins } from "../analyses/plugins.ts";
import { InputError, messageOf } from "../common/errors.ts";
import { parseWith } from "../common/parse.ts";
import { unknown } from "../common/unused.ts";
import { counted } from "../common/words.ts";
import type { Motion } from "../dynamics/oscillator.ts";
import { localRunner } from "../local/local-runner.ts";
import { conclude } from "../results/conclude.ts";
import { claimFolder, DEFAULT_PARENT, openFolder, type RunFolder, storeInputs } from "../results/folder.ts";
import { type Manifest, newManifest, thisProcess, writeManifest } from "../results/manifest.ts";
import type { RunResult } from "../results/result.ts";
import { solvedIn } from "../results/status.ts";
import { loadStudy } from "../study/load.ts";
import { prepare } from "../study/prepare.ts";
import type { StudyInput } from "../study/schema.ts";
import { Spool } from "../study/spool.ts";
import type { Job } from "../sweep/job.ts";
import { checkReusable, reuseCases } from "../sweep/reuse.ts";
import { Sharder } from "../sweep/shards.ts";
import { analysisFor, type Domain } from "../sweep/worker.ts";
import { EXECUTION_OPTIONS, idleInRun, idleLocally } from "./idle-options.ts";
import { folderFor } from "./manage.ts";
import type { ExecutionOptions, RunOptions } from "./options.ts";
import type { Runner } from "./runner.ts";

const executionSchema = z.object({
  runner: z.enum(["local", "aws"]).optional(),
  jobs: z.int().min(1).max(20_000).optional(),
  shardSize: z.int().min(1).optional(),
  reduceSize: z.int().min(1).optional(),
  maxCost: z.number().min(0).optional(),
});

export function checkExecution(options: ExecutionOptions): void {
  parseWith(executionSchema, options);
  if (options.detach && options.runner !== "aws") throw new InputError("--detach needs --runner aws");
  if (options.runner !== "aws" && (options.jobs ?? 1) > 512)
    throw new InputError(`--jobs ${options.jobs} is more threads than a machine can use; give its number of cores`);
}

/** The AWS SDK loads only for a run on AWS. */
async function runnerFor(
  options: ExecutionOptions,
  job: Job,
): Promise<{ runner: Runner; place: Pick<Manifest, "runner" | "aws"> }> {
  if (options.runner !== "aws") return { runner: localRunner, place: { runner: "local" } };
  const connection = await (await import("../aws/connect.ts")).connect(options);
  const { stack, region } = connection;
  return {
    runner: (await import("../aws/aws-runner.ts")).awsRunner(connection, job),
    place: { runner: "aws", aws: { stack, region } },
  };
}

async function execute(
  run: RunFolder,
  domain: Domain<Motion>,
  runner: Runner,
  options: ExecutionOptions,
  began: number,
  reused = 0,
): Promise<RunResult> {
  const sharder = new Sharder(run.plan, analysisFor(domain, run.plan.job));
  const ending = await runner({ run, domain, sharder, options }).catch(async (error) => {
    await writeManifest(run.storage.run, {
      ...run.manifest,
      status: "incomplete",
      failures: [{ message: messageOf(error) }],
    });
    throw error;
  });
  const held = await solvedIn(run.storage, run.plan.total);
  return conclude(run, ending, began, options, {
    solved: ending.solved,
    resumed: Math.max(0, held - ending.solved - reused),
    reused,
  });
}

/** Runs a study file, a preset or a study object. Running it again into the same folder resumes it. */
export async function runStudy(source: string | StudyInput, options: RunOptions = {}): Promise<RunResult> {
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
    const { runner, place } = await runnerFor(options, prepared.plan.job);
    const manifest = { ...newManifest(prepared), ...place };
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

/** Solves what a run's folder still lacks. It needs neither the study file nor the record files. */
export async function resumeRun(folder: string, given: ExecutionOptions = {}): Promise<RunResult> {
  const began = performance.now();
  const opened = await openFolder(await folderFor(folder, given));
  const options = {
    ...given,
    runner: given.runner ?? opened.manifest.runner,
    stack: given.stack ?? opened.manifest.aws?.stack,
    region: given.region ?? opened.manifest.aws?.region,
  };
  checkExecution(options);
  const plugins = await loadPlugins(options.plugins);
  const domain = domainWith(plugins);
  analysisFor(domain, opened.plan.job);
  const idle = [
    ...unknown(given, EXECUTION_OPTIONS),
    ...idleLocally({ ...given, runner: options.runner }),
    ...idlePlugins(plugins, opened.plan.job.analysis.name),
  ];
  for (const warning of idle) options.onNotice?.(`Warning: ${warning}`);
  const { runner, place } = await runnerFor(options, opened.plan.job);
  const run: RunFolder = {
    ...opened,
    manifest: { ...opened.manifest, status: "running", owner: thisProcess(), ...place },
  };
  await writeManifest(run.storage.run, run.manifest);
  return execute(run, domain, runner, options, began);
}
