// The commands on runs. The runner is chosen here, and nothing below asks which it is.

import type { Access } from "../aws/client-config.ts";
import type { Check } from "../aws/doctor.ts";
import { localRunner } from "../local/local-runner.ts";
import type { RunResult } from "../results/result.ts";
import { DEFAULT_PARENT, findFolder } from "../run-folder/folder.ts";
import type { Manifest } from "../run-folder/manifest.ts";
import { readManifest } from "../run-folder/manifest.ts";
import type { RunStatus } from "../run-folder/status.ts";
import { activeFolder } from "../run-folder/upgrade.ts";
import { fetchInto, resume, start } from "../runs/lifecycle.ts";
import {
  type ExecutionOptions,
  type FetchOptions,
  isRemote,
  type RunOptions,
  type StackOptions,
} from "../runs/options.ts";
import type { NamedRun, Runner } from "../runs/runner.ts";
import type { StudyInput } from "../study/load/schema.ts";
import { folderStorage } from "../sweep/store/folder-store.ts";

/** The plugins of a command that solves cases. The emulator builds its functions with them, and for no other command. */
type Plugins = readonly string[] | undefined;

/** An emulator starts when `work` first asks for access, and is let go when `work` ends. */
async function withAccess<T>(
  where: StackOptions,
  plugins: Plugins,
  work: (access: () => Promise<StackOptions & Access>) => Promise<T>,
): Promise<T> {
  if (where.runner !== "emulated") return work(async () => where);
  let close = (): void => {};
  const access = async (): Promise<Access> => {
    const emulator = await (await import("../aws/emulated.ts")).startEmulator(where, plugins);
    close = emulator.close;
    return { emulator };
  };
  return work(access).finally(() => close());
}

/** The AWS SDK loads only for a run that is on AWS or its emulator. */
async function withRunner<T>(where: StackOptions, plugins: Plugins, work: (runner: Runner) => Promise<T>): Promise<T> {
  if (!isRemote(where)) return work(localRunner);
  const [{ awsRunner }, { connect }] = await Promise.all([import("../aws/aws-runner.ts"), import("../aws/connect.ts")]);
  return withAccess(where, plugins, (access) => work(awsRunner(() => access().then(connect))));
}

/** Finds a run and its runner. What the user does not give is taken from run.json, if the run has a folder here. */
async function locate(
  name: string,
  given: StackOptions,
  defaultRunner: (manifest: Manifest | undefined) => StackOptions["runner"],
): Promise<{ run: NamedRun; where: StackOptions }> {
  const folder = findFolder(name);
  const manifest =
    folder === undefined ? undefined : await readManifest(folderStorage(activeFolder(folder)).run, folder);
  const runner = given.runner ?? defaultRunner(manifest);
  const known = runner === "aws" && manifest?.emulatorDir === undefined ? manifest?.aws : undefined;
  const where = {
    runner,
    profile: given.profile,
    stack: given.stack ?? known?.stack,
    region: given.region ?? known?.region,
    emulatorDir: given.emulatorDir ?? (runner === "emulated" ? manifest?.emulatorDir : undefined),
  };
  return { run: { name, id: manifest?.id ?? name, folder }, where };
}

/** A complete run can be read from its folder, wherever it was solved. */
const localIfComplete = (manifest: Manifest | undefined): StackOptions["runner"] =>
  manifest?.status === "complete" ? "local" : manifest?.runner;

/** Runs a study file, a preset or a study object. Running it again into the same folder resumes it. */
export function runStudy(source: string | StudyInput, options: RunOptions = {}): Promise<RunResult> {
  return withRunner(options, options.plugins ?? [], (runner) => start(runner, source, options));
}

/** Solves what a run's folder still lacks. It needs neither the study file nor the record files. */
export async function resumeRun(folder: string, options: ExecutionOptions = {}): Promise<RunResult> {
  const { run, where } = await locate(folder, options, (manifest) => manifest?.runner);
  return withRunner(where, options.plugins ?? [], (runner) => resume(runner, run, { ...options, ...where }));
}

export async function runStatus(name: string, given: StackOptions = {}): Promise<RunStatus> {
  const { run, where } = await locate(name, given, localIfComplete);
  return withRunner(where, undefined, (runner) => runner.status(run));
}

export async function cancelRun(name: string, given: StackOptions = {}): Promise<RunStatus> {
  const { run, where } = await locate(name, given, localIfComplete);
  return withRunner(where, undefined, (runner) => runner.cancel(run).then(() => runner.status(run)));
}

/** Brings a finished run from AWS into a folder, with all its outputs. */
export async function fetchRun(name: string, options: FetchOptions = {}): Promise<RunResult> {
  const byFlag = options.emulatorDir === undefined ? "aws" : "emulated";
  const { run, where } = await locate(name, options, (manifest) => manifest?.runner ?? byFlag);
  return withRunner(where, undefined, (runner) => fetchInto(runner, run, options));
}

export function listRuns(parent: string = DEFAULT_PARENT, where: StackOptions = {}): Promise<RunStatus[]> {
  return withRunner(where, undefined, (runner) => runner.list(parent));
}

export async function checkStack(options: ExecutionOptions): Promise<Check[]> {
  const { diagnose } = await import("../aws/doctor.ts");
  return withAccess(options, options.plugins ?? [], async (access) => diagnose({ ...options, ...(await access()) }));
}
