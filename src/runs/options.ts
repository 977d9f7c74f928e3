import type { Listener, OutputOptions } from "../results/options.ts";
import type { Overrides } from "../study/overrides.ts";

export interface StackOptions {
  /** The CloudFormation stack's name. */
  readonly stack?: string;
  readonly region?: string;
}

export interface ExecutionOptions extends Listener, OutputOptions, StackOptions {
  readonly runner?: "local" | "aws";
  /** Threads, or invokes in flight. */
  readonly jobs?: number;
  /** Cases in a shard. By default shards are cut by estimated time. */
  readonly shardSize?: number;
  /** On AWS, hand the run to Step Functions and return. */
  readonly detach?: boolean;
  /** On AWS, the most cases that one function reduces. */
  readonly reduceSize?: number;
  /** In US dollars, over the run's whole life. */
  readonly maxCost?: number;
}

export interface RunOptions extends ExecutionOptions, Overrides {
  /** The run's folder: runs/ID by default. */
  readonly out?: string;
  /** An earlier run's folder, whose solved cases are taken over. */
  readonly reuse?: string;
  /** Go on without damaged record files. */
  readonly skipBad?: boolean;
}
