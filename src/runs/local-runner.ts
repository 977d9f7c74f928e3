import { availableParallelism } from "node:os";
import { folderStorage } from "../../local/folder-store.ts";
import { inlineExecutor, ThreadExecutor } from "../../local/thread-executor.ts";
import { clamp } from "../common/numbers.ts";
import { drive } from "../sweep/drive.ts";
import { FollowingReader } from "../sweep/following-reader.ts";
import type { Range } from "../sweep/ranges.ts";
import { Reducer } from "../sweep/reducer.ts";
import { discardDamaged } from "../sweep/results.ts";
import { Damaged } from "../sweep/seal.ts";
import type { ShardSize } from "../sweep/shards.ts";
import { Worker } from "../sweep/worker.ts";
import { clearCancel, watchingCancel } from "./cancellation.ts";
import { resultSource } from "./folder.ts";
import type { ExecutionOptions } from "./options.ts";
import type { Ending, Runner } from "./runner.ts";

/** Below this many estimated seconds, starting threads costs more than they save. */
const WORTH_THREADS = 0.3;

export function localSettings(
  seconds: number,
  { jobs, shardSize }: ExecutionOptions,
): { jobs: number; size: ShardSize } {
  const count = jobs ?? (seconds < WORTH_THREADS ? 1 : availableParallelism());
  // Many shards to a thread keep the threads level at the end, and short ones lose little to a kill.
  const size = shardSize
    ? { seconds: Infinity, cases: shardSize }
    : { seconds: clamp(seconds / count / 30, 0.03, 1), cases: Infinity };
  return { jobs: count, size };
}

export const localRunner: Runner = async ({ run, domain, sharder, options }) => {
  const { jobs, size } = localSettings(sharder.seconds([{ start: 0, end: run.plan.total }]), options);
  const executor =
    jobs === 1
      ? inlineExecutor(new Worker(domain, () => folderStorage(run.folder)))
      : new ThreadExecutor(run.folder, jobs, options.plugins);
  await clearCancel(run.storage.run);

  const work = async (signal: AbortSignal): Promise<Ending> => {
    for (let round = 0, solved = 0; ; round++) {
      const reader = new FollowingReader(await resultSource(run));
      const reducing = new Reducer(run.plan, domain.formulas).reduce(reader, signal);
      // Its failure counts only once every case is solved.
      reducing.catch(() => {});
      const onStored = (range: Range): void => reader.add(range);
      const pass = await drive(run, {
        executor,
        sharder,
        shardSize: size,
        signal,
        onStored,
        onProgress: options.onProgress,
      }).finally(() => reader.end());
      solved += pass.solved;
      // The threads' memory is freed before the export needs its own.
      await executor.close();
      if (!pass.done) return { status: pass.stopped ? "interrupted" : "incomplete", failures: pass.failures, solved };
      try {
        const reduction = await reducing;
        return { status: "complete", reduction, failures: [], solved };
      } catch (error) {
        if (signal.aborted) return { status: "interrupted", failures: [], solved };
        if (!(error instanceof Damaged) || round === 2) throw error;
        options.onNotice?.(`${error.message}; solving it again.`);
        await discardDamaged(await resultSource(run));
      }
    }
  };
  return watchingCancel(run.storage.run, 500, options.signal, work).finally(() => executor.close());
};
