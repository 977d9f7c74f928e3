import * as z from "zod";
import { InputError } from "../common/errors.ts";
import { checkOptions, type OptionsOf, option } from "../common/options.ts";
import { type Diagnostic, message } from "../diagnostics/diagnostic.ts";
import { ignoredFlags } from "../diagnostics/ignored-options.ts";
import type { ReadOptions } from "../motion/formats/format.ts";
import type { Listener } from "../run-folder/options.ts";
import { checkOutputs, OUTPUT_OPTIONS } from "../run-folder/options.ts";

export const STACK_OPTIONS = {
  runner: option.choice(
    "--runner <runner>",
    "where the cases are solved: on this computer (the default), on AWS Lambda, or on an emulator of AWS on this computer",
    ["local", "aws", "emulated"],
  ),
  stack: option.text("--stack <name>", "the name of the deployed AWS stack (default: Quakesweep)"),
  region: option.text("--region <region>", "the stack's AWS region (default: that of the AWS profile)"),
  profile: option.text("--profile <name>", "the AWS profile (default: AWS_PROFILE, or the default one)"),
  emulatorDir: option.text(
    "--emulator-dir <dir>",
    "the folder in which the emulator keeps its bucket (default: .quakesweep-emulator)",
  ),
};

const count = z.int().min(1);

export const SOLVING_OPTIONS = {
  jobs: option.number(
    "--jobs <n>",
    "the number of threads, or on AWS the number of Lambda invocations at one time",
    count.max(20_000),
  ),
  shardSize: option.number(
    "--shard-size <cases>",
    "the number of cases that one worker solves in one task (default: chosen from the estimated time)",
    count,
  ),
  /** By default only the cases of a plugin or a solver have a limit. */
  caseTimeout: option.number(
    "--case-timeout <seconds>",
    "the time limit for one case; a case that takes longer fails, and the run continues",
    z.number().min(0.1),
  ),
  retryFailed: option.toggle("--retry-failed", "solve the failed cases again, and keep all the others"),
  keepGoing: option.toggle("--keep-going", "solve every case of a solver, even if its first cases all fail alike"),
  reduceSize: option.number(
    "--reduce-size <cases>",
    "on AWS, the largest number of cases that one function combines into tables (default: 50000)",
    count,
  ),
  detach: option.toggle("--detach", "start the run on AWS, and return without waiting for it"),
  /** In US dollars, over the run's whole life. */
  maxCost: option.number(
    "--max-cost <usd>",
    "the cost limit in US dollars; an AWS run that would cost more is refused or stopped",
    z.number().min(0),
  ),
};

export const EXECUTION_OPTIONS = { ...STACK_OPTIONS, ...OUTPUT_OPTIONS, ...SOLVING_OPTIONS };

export const SITE_OPTIONS = {
  sites: option.text("--sites <file>", "a site table, which gives each station its AVS30 or ground type"),
  siteColumn: option.list(
    "--site-column <PROPERTY=HEADING>",
    "the column of the site table that gives a property, such as magnitude=Mw",
  ),
};

export const RUN_OPTIONS = {
  records: option.list(
    "--records <[SUITE=]PATH>",
    "a file, folder, glob pattern or archive of records, which replaces the study's own",
  ),
  ...SITE_OPTIONS,
  inventory: option.text(
    "--inventory <file>",
    "a CSV file or workbook with one structure in each row, which replaces the study's own",
  ),
  skipBad: option.toggle("--skip-bad", "skip damaged record files, and continue"),
  /** The library also takes values by name. */
  set: option.list<readonly string[] | Readonly<Record<string, unknown>>>(
    "--set <NAME=V1,V2>",
    "replace a parameter with one value or a list of values",
  ),
  ...EXECUTION_OPTIONS,
  out: option.text(
    "--out <dir>",
    "the run's folder (default: runs/ID); if it holds the same study, that run is resumed",
  ),
  reuse: option.text(
    "--reuse <dir>",
    "the folder of an earlier run; its solved cases are copied, and not solved again",
  ),
};

export type StackOptions = OptionsOf<typeof STACK_OPTIONS>;
export type ExecutionOptions = OptionsOf<typeof EXECUTION_OPTIONS> & Listener;
export type FetchOptions = ExecutionOptions & Pick<RunOptions, "out"> & { readonly wait?: boolean };
export type RunOptions = OptionsOf<typeof RUN_OPTIONS> & ReadOptions & Listener;

const OF_ACCOUNT = ["stack", "region", "profile"];
const OF_FUNCTIONS = ["reduceSize", "maxCost"];
export const AWS_ONLY = [...OF_ACCOUNT, "emulatorDir", ...OF_FUNCTIONS];

/** Whether the cases are solved by the functions of a stack, real or emulated. */
export const isRemote = ({ runner }: StackOptions): boolean => runner === "aws" || runner === "emulated";

export function ignoredByRunner(options: StackOptions): Diagnostic[] {
  const unused = { local: [...OF_ACCOUNT, ...OF_FUNCTIONS], emulated: OF_ACCOUNT, aws: [] }[options.runner ?? "local"];
  return [
    ...ignoredFlags(options, unused ?? [], message("aws-only")),
    ...ignoredFlags(options, options.runner === "emulated" ? [] : ["emulatorDir"], message("emulated-only")),
  ];
}

export function checkExecution(options: ExecutionOptions): void {
  checkOptions(EXECUTION_OPTIONS, options);
  checkOutputs(options);
  if (options.detach && !isRemote(options)) throw new InputError("--detach needs --runner aws, or --runner emulated");
  if (!isRemote(options) && (options.jobs ?? 1) > 512)
    throw new InputError(`--jobs ${options.jobs} is more threads than a machine can use; give its number of cores`);
}
