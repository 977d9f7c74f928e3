import * as z from "zod";
import { InputError } from "../common/errors.ts";
import { parseWith } from "../common/parse.ts";
import type { Listener, OutputOptions } from "../run-folder/options.ts";
import { checkOutputs } from "../run-folder/options.ts";
import type { Overrides } from "../study/load/overrides.ts";

export interface StackOptions {
  /** The CloudFormation stack's name. */
  readonly stack?: string;
  readonly region?: string;
  /** Of the AWS configuration. */
  readonly profile?: string;
}

export interface ExecutionOptions extends Listener, OutputOptions, StackOptions {
  readonly runner?: "local" | "aws";
  /** Threads, or invokes in flight. */
  readonly jobs?: number;
  /** Cases in a shard. By default shards are cut by estimated time. */
  readonly shardSize?: number;
  /** Seconds after which one case is stopped, and fails. By default only a plugin's cases have a limit. */
  readonly caseTimeout?: number;
  /** On AWS, hand the run to Step Functions and return. */
  readonly detach?: boolean;
  /** On AWS, the most cases that one function reduces. */
  readonly reduceSize?: number;
  /** In US dollars, over the run's whole life. */
  readonly maxCost?: number;
}

export type FetchOptions = ExecutionOptions & { readonly out?: string };

export interface RunOptions extends ExecutionOptions, Overrides {
  /** The run's folder: runs/ID by default. */
  readonly out?: string;
  /** An earlier run's folder, whose solved cases are taken over. */
  readonly reuse?: string;
  /** Go on without damaged record files. */
  readonly skipBad?: boolean;
}

const executionSchema = z.object({
  runner: z.enum(["local", "aws"]).optional(),
  jobs: z.int().min(1).max(20_000).optional(),
  shardSize: z.int().min(1).optional(),
  caseTimeout: z.number().min(0.1).optional(),
  reduceSize: z.int().min(1).optional(),
  maxCost: z.number().min(0).optional(),
});

export function checkExecution(options: ExecutionOptions): void {
  parseWith(executionSchema, options);
  checkOutputs(options);
  if (options.detach && options.runner !== "aws") throw new InputError("--detach needs --runner aws");
  if (options.runner !== "aws" && (options.jobs ?? 1) > 512)
    throw new InputError(`--jobs ${options.jobs} is more threads than a machine can use; give its number of cores`);
}
