import type { Overrides } from "../study/overrides.ts";
import type { Progress } from "../sweep/drive.ts";

export interface Listener {
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  /** Warnings, and word of each stage. */
  readonly onNotice?: (text: string) => void;
}

export interface OutputOptions {
  /** Also write cases.parquet. */
  readonly parquet?: boolean;
  /** Set to false to leave out report.html and the figures. */
  readonly report?: boolean;
}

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
  /** Modules whose default export is an analysis. */
  readonly plugins?: readonly string[];
}

export interface RunOptions extends ExecutionOptions, Overrides {
  /** The run's folder: runs/ID by default. */
  readonly out?: string;
  /** An earlier run's folder, whose solved cases are taken over. */
  readonly reuse?: string;
  /** Go on without damaged record files. */
  readonly skipBad?: boolean;
}
