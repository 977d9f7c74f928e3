import type { Range } from "../store/ranges.ts";

/** A task with this engine only asks whether its worker starts. */
export const NO_ENGINE = "none";

interface TaskBase {
  readonly runId: string;
  readonly engine: string;
  /** Set when an earlier attempt may have stored the result already. */
  readonly repeat?: boolean;
  /** The page of the job that holds the task's cases. A shard without one reads the whole job. */
  readonly page?: TreeNode;
}

export interface ShardTask extends TaskBase {
  readonly kind: "shard";
  readonly range: Range;
  /** In seconds. The worker exits if one batch of cases takes longer. For a program, it holds for each case. */
  readonly limit?: number;
  /** Set for one of a run's first cases. If it fails, its reason is returned and not stored. */
  readonly isFirst?: boolean;
  /** Set for a single case that cannot be solved. It is stored as failed, with this reason. */
  readonly failWith?: string;
}

/** A node of the reduction tree. It covers 2^level leaves, starting at leaf index × 2^level. */
export interface TreeNode {
  readonly level: number;
  readonly index: number;
}

export interface ReduceTask extends TaskBase {
  readonly kind: "reduce";
  readonly node: TreeNode;
  /** The number of its pass over the cases, unless that is the first. */
  readonly pass?: number;
  /** What it reads: stored shards, or the stored aggregates of a lower level. */
  readonly from: { readonly shards: readonly Range[] } | { readonly level: number };
}

export type Task = ShardTask | ReduceTask;

/** A worker's reply to a task. The result itself is in the store. */
export interface Receipt {
  /** The time that is paid for. */
  readonly milliseconds: number;
  /** Where a shard stopped, if its deadline came first. */
  readonly stoppedAt?: number;
  /** The reason of a first case that failed, or what a solver's function lacks. */
  readonly failure?: string;
  /** Set if the task met a damaged object and removed it. */
  readonly damaged?: boolean;
  /** Set by the root of the reduction, if the tables need another pass over the cases. */
  readonly needsPass?: boolean;
  /** The input that a shard found missing or damaged. It stored nothing. */
  readonly lostInput?: { readonly id: string; readonly hash: string };
}

/**
 * `throttled`: the service is at its limit. `waking`: the function is inactive and being restored. Neither uses up an
 * attempt. `transient`: a network or service error. `failed`: the task threw. `crashed`: the worker exited, or ran out
 * of time or memory. `fatal`: every task would fail alike.
 */
export type FailureKind = "throttled" | "waking" | "transient" | "failed" | "crashed" | "fatal";

export class TaskError extends Error {
  override readonly name: string = "TaskError";
  readonly kind: FailureKind;
  /** Whether a worker may have run, and so must be paid for. */
  readonly billable: boolean;
  /** The exit code of a worker that crashed, if it is known. */
  exitCode?: number;

  constructor(kind: FailureKind, message: string, billable: boolean = kind !== "throttled" && kind !== "waking") {
    super(message);
    this.kind = kind;
    this.billable = billable;
  }
}

export interface WorkItem {
  readonly task: Task;
  /** The estimated time. */
  readonly seconds: number;
  /** Set for a piece of a shard that crashed. It is never hedged. */
  readonly isFromCrash?: boolean;
  /** Set if it may well take far longer than its estimate, as a program may. It is not hedged, nor reported as slow. */
  readonly hasUnknownTime?: boolean;
}

/** Runs tasks, on local workers or on Lambda. It tries each once, and leaves retries to the dispatcher. */
export interface Executor {
  readonly concurrency: number;
  /** Whether a slow task is worth a second, parallel attempt. */
  readonly hedges: boolean;
  /** Rejects with a TaskError. */
  invoke(task: Task, signal: AbortSignal): Promise<Receipt>;
  close(): Promise<void>;
}

/** Lambda deactivates a function that has been idle for weeks, and takes up to two minutes to restore it. */
export const WAKING = {
  /** Milliseconds. */
  timeout: 6 * 60_000,
  tooLong: (message: string): string =>
    `A function did not wake in six minutes (${message}); run quakesweep deploy again.`,
};
