import { engineVersion } from "../common/version.generated.ts";
import { Dispatcher, type DispatchOptions, type Item, type StopReason } from "./dispatcher.ts";
import type { ShardTask } from "./executor.ts";
import { gapsIn, type Range, sizeOf, totalOf } from "./ranges.ts";
import { storedRanges } from "./results.ts";
import type { Run } from "./run.ts";
import type { Sharder, ShardSize } from "./shards.ts";

export interface Progress {
  readonly solved: number;
  readonly total: number;
  /** Of this pass's work, by estimated cost. */
  readonly share: number;
}

export interface Failure {
  /** Missing for a step of the reduction. */
  readonly range?: Range;
  readonly message: string;
}

export interface DriveOptions extends DispatchOptions {
  readonly sharder: Sharder;
  readonly shardSize: ShardSize;
  /** Ranges that earlier passes gave up on. */
  readonly skip?: readonly Range[];
  /** Is told of each range once it is in the store. */
  readonly onStored?: (range: Range) => void;
  readonly onProgress?: (progress: Progress) => void;
}

export interface Pass {
  /** Whether every case is in the store. */
  readonly done: boolean;
  readonly stopped: StopReason | undefined;
  readonly failures: readonly Failure[];
  /** Cases solved in this pass. */
  readonly solved: number;
}

/** The one orchestrator: lists the stored shards, and has the executor solve the cases that they lack. */
export async function drive({ id, plan, storage }: Run, options: DriveOptions): Promise<Pass> {
  const { sharder, shardSize, skip = [], onProgress } = options;
  const stored = await storedRanges(storage.shards);
  const missing = totalOf(gapsIn(stored, plan.total));
  const wanted = gapsIn([...stored, ...skip], plan.total);
  const seconds = sharder.seconds(wanted);
  let [solved, secondsDone] = [0, 0];
  const report = (): void =>
    onProgress?.({
      solved: plan.total - missing + solved,
      total: plan.total,
      share: seconds > 0 ? secondsDone / seconds : 1,
    });

  function* itemsOf(ranges: readonly Range[], size: ShardSize): Generator<Item> {
    for (const { start, end, seconds: estimate } of sharder.cut(ranges, size)) {
      yield { task: { kind: "shard", runId: id, engine: engineVersion, range: { start, end } }, seconds: estimate };
    }
  }

  const dispatcher = new Dispatcher(options);
  report();
  await dispatcher.run(itemsOf(wanted, shardSize), (item, { stoppedAt }) => {
    const { range } = item.task as ShardTask;
    const done = (stoppedAt ?? range.end) - range.start;
    solved += done;
    options.onStored?.({ start: range.start, end: range.start + done });
    secondsDone += (item.seconds * done) / sizeOf(range);
    report();
    // What one invoke managed is the best guide to the size of the rest.
    return stoppedAt === undefined
      ? []
      : itemsOf([{ start: stoppedAt, end: range.end }], { seconds: Infinity, cases: Math.ceil(done * 0.8) });
  });
  return {
    done: solved === missing,
    stopped: dispatcher.stopped,
    failures: dispatcher.failures
      .map(({ task, message }) => ({ range: (task as ShardTask).range, message }))
      .sort((a, b) => a.range.start - b.range.start),
    solved,
  };
}
