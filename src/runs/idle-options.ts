// The options of a command or a library call that will have no effect.

import type { AnyAnalysis } from "../analyses/types.ts";
import { idleFlags, noEffect, unknown } from "../common/unused.ts";
import { READ_OPTIONS } from "../motion/formats/format.ts";
import type { ExecutionOptions, RunOptions } from "./options.ts";

const ON_AWS = ["stack", "region", "reduceSize", "maxCost"];

export const OUTPUT_OPTIONS = ["signal", "onProgress", "onNotice", "parquet", "report"];
export const EXECUTION_OPTIONS = [...OUTPUT_OPTIONS, ...ON_AWS, "runner", "jobs", "shardSize", "detach", "plugins"];
const RUN_OPTIONS = [...EXECUTION_OPTIONS, ...READ_OPTIONS, "records", "set", "sites", "out", "reuse", "skipBad"];

export const idleLocally = (options: Pick<ExecutionOptions, "runner">): string[] =>
  options.runner === "aws" ? [] : idleFlags(options, ON_AWS, "it is for --runner aws");

export const idlePlugins = (plugins: readonly AnyAnalysis[], analysis: string): string[] =>
  plugins.length > 0 && !plugins.some(({ name }) => name === analysis)
    ? [noEffect("--plugin", `the study's analysis is ${analysis}, not ${plugins.map(({ name }) => name).join(" or ")}`)]
    : [];

export const idleInRun = (options: RunOptions): string[] => [...unknown(options, RUN_OPTIONS), ...idleLocally(options)];

export const idleInPlan = (options: RunOptions): string[] => [
  ...unknown(options, RUN_OPTIONS),
  ...idleFlags(
    options,
    ["out", "reuse", "parquet", "detach", ...ON_AWS],
    "a plan is of the whole study, and runs nothing",
  ),
];
