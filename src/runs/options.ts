import * as z from "zod";
import { InputError } from "../common/errors.ts";
import { checkOptions, type OptionsOf, option } from "../common/options.ts";
import { type Diagnostic, message } from "../diagnostics/diagnostic.ts";
import { ignoredFlags } from "../diagnostics/ignored-options.ts";
import type { ReadOptions } from "../motion/formats/format.ts";
import type { Listener } from "../run-folder/options.ts";
import { checkOutputs, OUTPUT_OPTIONS } from "../run-folder/options.ts";

export const STACK_OPTIONS = {
  runner: option.choice("--runner <runner>", "where the cases are solved", ["local", "aws"]),
  stack: option.text("--stack <name>", "the deployed stack (default: Quakesweep)"),
  region: option.text("--region <region>", "the stack's region (default: the AWS profile's)"),
  profile: option.text("--profile <name>", "the AWS profile (default: AWS_PROFILE, or the default one)"),
};

const count = z.int().min(1);

export const EXECUTION_OPTIONS = {
  ...STACK_OPTIONS,
  ...OUTPUT_OPTIONS,
  jobs: option.number("--jobs <n>", "threads, or invokes in flight", count.max(20_000)),
  shardSize: option.number("--shard-size <cases>", "cases in a shard (default: by estimated time)", count),
  /** By default only a plugin's cases have a limit. */
  caseTimeout: option.number(
    "--case-timeout <seconds>",
    "stop a case that takes longer, and let it fail alone",
    z.number().min(0.1),
  ),
  reduceSize: option.number(
    "--reduce-size <cases>",
    "on AWS, the most cases that one function reduces (default: 50000)",
    count,
  ),
  detach: option.toggle("--detach", "hand the run to Step Functions and return"),
  /** In US dollars, over the run's whole life. */
  maxCost: option.number("--max-cost <usd>", "refuse or stop an AWS run that would cost more", z.number().min(0)),
};

export const SITE_OPTIONS = {
  sites: option.text("--sites <file>", "table of stations with their AVS30 or ground type"),
  siteColumn: option.list("--site-column <PROPERTY=HEADING>", "which of its columns gives a property, as magnitude=Mw"),
};

export const RUN_OPTIONS = {
  records: option.list("--records <[SUITE=]PATH>", "file, folder, glob or archive, in place of the study's records"),
  ...SITE_OPTIONS,
  inventory: option.text(
    "--inventory <file>",
    "CSV file or workbook with one structure to a row, in place of the study's",
  ),
  skipBad: option.toggle("--skip-bad", "go on without damaged record files"),
  /** The library also takes values by name. */
  set: option.list<readonly string[] | Readonly<Record<string, unknown>>>("--set <NAME=V1,V2>", "replace a parameter"),
  ...EXECUTION_OPTIONS,
  out: option.text("--out <dir>", "the run's folder (default: runs/ID); the same study resumes there"),
  reuse: option.text("--reuse <dir>", "take over the cases that an earlier run has solved"),
};

export type StackOptions = OptionsOf<typeof STACK_OPTIONS>;
export type ExecutionOptions = OptionsOf<typeof EXECUTION_OPTIONS> & Listener;
export type FetchOptions = ExecutionOptions & Pick<RunOptions, "out">;
export type RunOptions = OptionsOf<typeof RUN_OPTIONS> & ReadOptions & Listener;

export const AWS_ONLY = ["stack", "region", "profile", "reduceSize", "maxCost"];

export const ignoredLocally = (options: StackOptions): Diagnostic[] =>
  options.runner === "aws" ? [] : ignoredFlags(options, AWS_ONLY, message("aws-only"));

export function checkExecution(options: ExecutionOptions): void {
  checkOptions(EXECUTION_OPTIONS, options);
  checkOutputs(options);
  if (options.detach && options.runner !== "aws") throw new InputError("--detach needs --runner aws");
  if (options.runner !== "aws" && (options.jobs ?? 1) > 512)
    throw new InputError(`--jobs ${options.jobs} is more threads than a machine can use; give its number of cores`);
}
