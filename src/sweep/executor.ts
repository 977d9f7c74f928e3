import type { Range } from "./ranges.ts";

interface TaskBase {
  readonly runId: string;
  readonly engine: string;
  /** Set when an earlier attempt may have stored the result already. */
  readonly repeat?: boolean;
}

export interface ShardTask extends TaskBase {
  readonly kind: "shard";
  readonly range: Range;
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
}

/**
 * `throttled` costs no attempt, `transient` is the network's or the service's fault, `failed` is the task's,
 * and `fatal` would meet every other task too.
 */
export type FailureKind = "throttled" | "transient" | "failed" | "fatal";

export class TaskError extends Error {
  override readonly name: string = "TaskError";
  readonly kind: FailureKind;

  constructor(kind: FailureKind, message: string) {
    super(message);
    this.kind = kind;
  }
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
