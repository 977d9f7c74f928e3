import { domainWith } from "../src/analyses/domain.ts";
import type { AnyAnalysis } from "../src/analyses/types.ts";
import type { WorkerReply } from "../src/aws/lambda-executor.ts";
import { isCancelled } from "../src/sweep/schedule/cancellation.ts";
import type { ShardTask } from "../src/sweep/schedule/executor.ts";
import { Worker } from "../src/sweep/worker/worker.ts";
import { type Context, storageOf } from "./environment.ts";
import { replyTo } from "./reply.ts";

/** In milliseconds. Most shards end before they first poll the cancel marker. */
const POLL_EVERY = 2000;

export function createHandler(
  plugins: readonly AnyAnalysis[],
  secondsToStore: (left: number) => number = (left) => Math.min(10, left / 4),
): (task: ShardTask, context: Context) => Promise<WorkerReply> {
  const worker = new Worker(domainWith(plugins), storageOf);
  return (task, context) => {
    const margin = 1000 * secondsToStore(context.getRemainingTimeInMillis() / 1000);
    let polled = performance.now();
    const cancelled = async (): Promise<boolean> => {
      if (performance.now() - polled < POLL_EVERY) return false;
      polled = performance.now();
      return isCancelled(storageOf(task.runId).run);
    };
    return replyTo(() => worker.run(task, { remaining: () => context.getRemainingTimeInMillis() - margin, cancelled }));
  };
}
