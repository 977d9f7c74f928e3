import { dollars } from "../common/display.ts";
import { watchingCancel } from "../sweep/cancellation.ts";
import { noUsage, type Usage } from "../sweep/dispatcher.ts";
import { drive, type Failure, type Pass, type Progress } from "../sweep/drive.ts";
import { fanOutReduction, REDUCE_LIMITS, type ReduceLimits } from "../sweep/fan-out.ts";
import type { Vocabulary } from "../sweep/plan-steps.ts";
import { REDUCTION_KEY } from "../sweep/reduce-node.ts";
import type { Run } from "../sweep/run.ts";
import type { Sharder } from "../sweep/shards.ts";
import type { Workers } from "./deployment.ts";
import { lambdaExecutor } from "./lambda-executor.ts";
import { recording, spendingOf } from "./ledger.ts";
import { dollarsFor } from "./prices.ts";
import { lambdaShardSize } from "./sizing.ts";

/** The user's choices. They travel in the state machine's input. */
export interface Settings {
  readonly concurrency: number;
  readonly shardSize?: number;
  readonly maxCost?: number;
  readonly reduceLimits?: ReduceLimits;
}

export interface AdvanceOptions {
  readonly workers: Workers;
  readonly region?: string;
  readonly sharder: Sharder;
  readonly vocabulary: Vocabulary;
  readonly settings: Settings;
  /** Those of earlier passes, whose shards are not tried again. */
  readonly failures?: readonly Failure[];
  readonly deadline?: number;
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  /** What the orchestrator itself has cost so far. */
  readonly ownDollars?: () => number;
}

export interface Advance {
  /** `more` if the deadline came first. */
  readonly status: "complete" | "incomplete" | "interrupted" | "more";
  readonly failures: readonly Failure[];
  readonly solved: number;
}

/** Each round after the first makes anew what the last found damaged. */
const MOST_ROUNDS = 30;

/** Solves and reduces a run that is in the bucket. The command calls it when attached, and the driver function when not. */
export async function advance(run: Run, options: AdvanceOptions): Promise<Advance> {
  const { workers, sharder, settings, deadline, failures: earlier = [], ownDollars = () => 0 } = options;
  if ((await run.storage.run.size(REDUCTION_KEY)) !== undefined) return { status: "complete", failures: [], solved: 0 };
  const before = (await spendingOf(run.storage.run)).dollars;
  const usage = noUsage();
  const priceOf = (used: Usage): number => dollarsFor(used, workers.workerMemory) + ownDollars();
  const affordable = (projected: Usage): boolean => before + priceOf(projected) <= (settings.maxCost ?? Infinity);
  const executor = lambdaExecutor(workers, settings.concurrency, options.region);
  const shardSize = lambdaShardSize(sharder.total, settings.concurrency, settings.shardSize);
  let solved = 0;

  const endingOf = ({ done, stopped, failures: fresh }: Pass): Advance => {
    const failures = [...earlier, ...fresh];
    if (stopped === "budget")
      failures.push({
        message: `Stopped so as not to pass --max-cost ${dollars(settings.maxCost ?? 0)}; raise it to go on.`,
      });
    if (done) return { status: "complete", failures: [], solved };
    if (stopped === "deadline") return { status: "more", failures, solved };
    return { status: stopped === "interrupted" ? stopped : "incomplete", failures, solved };
  };
  const work = async (signal: AbortSignal): Promise<Advance> => {
    const dispatch = { executor, usage, affordable, deadline, signal };
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const pass = await drive(run, {
        ...dispatch,
        sharder,
        shardSize,
        skip: earlier.flatMap(({ range }) => range ?? []),
        onProgress: options.onProgress,
      });
      solved += pass.solved;
      if (!pass.done) return endingOf(pass);
      const reduced = await fanOutReduction(run, options.vocabulary, settings.reduceLimits ?? REDUCE_LIMITS, dispatch);
      if (reduced.done || reduced.stopped || reduced.failures.length > 0) return endingOf(reduced);
    }
    return { status: "incomplete", failures: [{ message: "Stored results keep failing their checksums." }], solved };
  };
  return recording(
    run.storage.run,
    () => ({ ...usage, dollars: priceOf(usage) }),
    () => watchingCancel(run.storage.run, 1000, options.signal, work),
  ).finally(() => executor.close());
}
