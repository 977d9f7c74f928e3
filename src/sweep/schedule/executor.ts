import type { Range } from "../store/ranges.ts";

interface TaskBase {
  readonly runId: string;
  readonly engine: string;
  /** Set when an earlier attempt may have stored the result already. */
  readonly repeat?: boolean;
  /** The page of the job that holds its cases. A shard without one reads the whole job. */
  readonly page?: TreeNode;
}

export interface ShardTask extends TaskBase {
  readonly kind: "shard";
  readonly range: Range;
  /** Seconds. A worker ends itself if one batch of cases takes longer. */
  readonly limit?: number;
  /** Set for a single case that cannot be solved. It is stored as failed, with this reason. */
  readonly giveUp?: string;
}

/** A node of the reduction's tree covers 2^level leaves, from leaf index × 2^level. */
export interface TreeNode {
  readonly level: number;
  readonly index: number;
}

export interface ReduceTask extends TaskBase {
  readonly kind: "reduce";
  readonly node: TreeNode;
  /** The stored shards to read, or the level whose stored sums to merge. */
  readonly from: { readonly shards: readonly Range[] } | { readonly level: number };
}

export type Task = ShardTask | ReduceTask;

/** A task's small reply. Its result is in the store. */
export interface Receipt {
  /** The time that is paid for. */
  readonly milliseconds: number;
  /** Where a shard stopped, if its deadline came first. */
  readonly stoppedAt?: number;
  /** Set if the task met a damaged object and removed it. */
  readonly damaged?: boolean;
  /** The input that a shard found missing or damaged. It stored nothing. */
  readonly lostInput?: { readonly id: string; readonly hash: string };
}

/**
 * `throttled` and `waking` cost no attempt, and `transient` is the network's or the service's fault. `failed` is the
 * task's, and so is `crashed`, where its worker exited or ran out of time or memory. `fatal` would meet every task.
 */
export type FailureKind = "throttled" | "waking" | "transient" | "failed" | "crashed" | "fatal";

export class TaskError extends Error {
  override readonly name: string = "TaskError";
  readonly kind: FailureKind;
  /** Whether a worker may have run, and so must be paid for. */
  readonly reached: boolean;
  /** Of a worker that crashed, if it is known. */
  exitCode?: number;

  constructor(kind: FailureKind, message: string, reached: boolean = kind !== "throttled" && kind !== "waking") {
    super(message);
    this.kind = kind;
    this.reached = reached;
  }
}

export interface Item {
  readonly task: Task;
  /** Estimated. */
  readonly seconds: number;
  /** Set for a part of a shard that crashed. */
  readonly suspect?: boolean;
}

/** Runs tasks somewhere. It tries each once: retries are the orchestrator's. */
export interface Executor {
  readonly concurrency: number;
  /** Whether a slow task is worth a second, parallel attempt. */
  readonly hedges: boolean;
  /** Rejects with a TaskError. */
  invoke(task: Task, signal: AbortSignal): Promise<Receipt>;
  close(): Promise<void>;
}

/** Lambda puts away a function that has been idle for weeks, and takes up to two minutes to bring it back. */
export const WAKING = {
  /** Milliseconds. */
  patience: 6 * 60_000,
  tooLong: (message: string): string =>
    `A function did not wake in six minutes (${message}); run quakesweep deploy again.`,
};
