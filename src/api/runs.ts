// The commands on runs. The runner is chosen here, and nothing below asks which it is.

import { localRunner } from "../local/local-runner.ts";
import type { RunResult } from "../results/result.ts";
import { DEFAULT_PARENT, findFolder } from "../run-folder/folder.ts";
import type { Manifest } from "../run-folder/manifest.ts";
import { readManifest } from "../run-folder/manifest.ts";
import type { RunStatus } from "../run-folder/status.ts";
import { activeFolder } from "../run-folder/upgrade.ts";
import { fetchInto, resume, start } from "../runs/lifecycle.ts";
import type { ExecutionOptions, FetchOptions, RunOptions, StackOptions } from "../runs/options.ts";
import type { NamedRun, Runner } from "../runs/runner.ts";
import type { StudyInput } from "../study/load/schema.ts";
import { folderStorage } from "../sweep/store/folder-store.ts";

/** The AWS SDK loads only for a run that is on AWS. */
async function runnerAt(where: StackOptions): Promise<Runner> {
  return where.runner === "aws" ? (await import("../aws/aws-runner.ts")).awsRunner(where) : localRunner;
}

/** Finds a run and its runner. What the user does not give is taken from run.json, if the run has a folder here. */
async function locate(
  name: string,
  given: StackOptions,
  defaultRunner: (manifest: Manifest | undefined) => StackOptions["runner"],
): Promise<{ runner: Runner; run: NamedRun; where: StackOptions }> {
  const folder = findFolder(name);
  const manifest =
    folder === undefined ? undefined : await readManifest(folderStorage(activeFolder(folder)).run, folder);
  const runner = given.runner ?? defaultRunner(manifest);
  const known = runner === "aws" ? manifest?.aws : undefined;
  const where = {
    runner,
    profile: given.profile,
    stack: given.stack ?? known?.stack,
    region: given.region ?? known?.region,
  };
  return { runner: await runnerAt(where), run: { name, id: manifest?.id ?? name, folder }, where };
}

/** A complete run can be read from its folder, wherever it was solved. */
const localIfComplete = (manifest: Manifest | undefined): StackOptions["runner"] =>
  manifest?.status === "complete" ? "local" : manifest?.runner;

/** Runs a study file, a preset or a study object. Running it again into the same folder resumes it. */
export async function runStudy(source: string | StudyInput, options: RunOptions = {}): Promise<RunResult> {
  return start(await runnerAt(options), source, options);
}

/** Solves what a run's folder still lacks. It needs neither the study file nor the record files. */
export async function resumeRun(folder: string, options: ExecutionOptions = {}): Promise<RunResult> {
  const { runner, run, where } = await locate(folder, options, (manifest) => manifest?.runner);
  return resume(runner, run, { ...options, ...where });
}

export async function runStatus(name: string, where: StackOptions = {}): Promise<RunStatus> {
  const { runner, run } = await locate(name, where, localIfComplete);
  return runner.status(run);
}

export async function cancelRun(name: string, where: StackOptions = {}): Promise<RunStatus> {
  const { runner, run } = await locate(name, where, localIfComplete);
  await runner.cancel(run);
  return runner.status(run);
}

/** Brings a finished run from AWS into a folder, with all its outputs. */
export async function fetchRun(name: string, options: FetchOptions = {}): Promise<RunResult> {
  const { runner, run } = await locate(name, options, (manifest) => manifest?.runner ?? "aws");
  return fetchInto(runner, run, options);
}

export async function listRuns(parent: string = DEFAULT_PARENT, where: StackOptions = {}): Promise<RunStatus[]> {
  return (await runnerAt(where)).list(parent);
}
