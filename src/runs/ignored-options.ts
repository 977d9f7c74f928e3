// The options of a command or a library call that will have no effect.

import { ignoredFlags, unknownOptions } from "../diagnostics/ignored-options.ts";
import { READ_OPTIONS } from "../motion/formats/format.ts";
import { OUTPUT_OPTIONS } from "../run-folder/options.ts";
import type { ExecutionOptions, RunOptions } from "./options.ts";

const ON_AWS = ["stack", "region", "profile", "reduceSize", "maxCost"];

export const EXECUTION_OPTIONS = [...OUTPUT_OPTIONS, ...ON_AWS, "runner", "jobs", "shardSize", "caseTimeout", "detach"];
const RUN_OPTIONS = [
  ...EXECUTION_OPTIONS,
  ...READ_OPTIONS,
  "records",
  "set",
  "sites",
  "siteColumn",
  "inventory",
  "out",
  "reuse",
  "skipBad",
];

export const idleLocally = (options: Pick<ExecutionOptions, "runner">): string[] =>
  options.runner === "aws" ? [] : ignoredFlags(options, ON_AWS, "it is for --runner aws");

export const idleInRun = (options: RunOptions): string[] => [
  ...unknownOptions(options, RUN_OPTIONS),
  ...idleLocally(options),
];

export const idleInPlan = (options: RunOptions): string[] => [
  ...unknownOptions(options, RUN_OPTIONS),
  ...ignoredFlags(
    options,
    ["out", "reuse", "caseTimeout", "detach", ...ON_AWS],
    "a plan is of the whole study, and runs nothing",
  ),
];
