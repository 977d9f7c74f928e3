import * as z from "zod";
import { engineVersion } from "../../common/version.generated.ts";
import type { Plan } from "../job/plan.ts";
import { LostInput } from "../store/inputs.ts";
import { shardFinder } from "../store/listing.ts";
import { caseRangeSchema, gapsWithin, type Range, sizeOf, totalOf } from "../store/ranges.ts";
import type { Run } from "../store/run.ts";
import { Dispatcher, type DispatchOptions, type StopReason } from "./dispatcher.ts";
import type { ShardTask, TreeNode, WorkItem } from "./executor.ts";
import type { Sharder, ShardSize } from "./shards.ts";

export const failureSchema = z.object({
  /** Missing for a step of the reduction. */
  range: caseRangeSchema.optional(),
  message: z.string(),
  /** The hash of an input that must be stored again. */
  input: z.string().optional(),
});
export type Failure = z.infer<typeof failureSchema>;

/** Cases that are sharded together: one page of the job on Lambda, and the whole job in a local run. */
export interface Partition {
  readonly node?: TreeNode;
  readonly plan: Plan;
  readonly range: Range;
}

export interface SolveOptions extends DispatchOptions {
  /** In order. */
  readonly partitions: AsyncIterable<Partition> | Iterable<Partition>;
  readonly sharder: Sharder;
  readonly shardSize: ShardSize;
  /** Ranges that earlier passes gave up on. */
  readonly skip?: readonly Range[];
  /** Called for each range once it is stored, with its estimated seconds. */
  readonly onStored?: (range: Range, seconds: number) => void;
}

export interface PassResult {
  /** Whether every case is now stored. */
  readonly done: boolean;
  readonly stopped: StopReason | undefined;
  readonly failures: readonly Failure[];
  /** Cases solved in this pass. */
  readonly solved: number;
  /** Where the next pass is to begin, if this one was stopped: the first page that may have work left. */
  readonly next?: number;
}

/**
 * Finds the cases that the store lacks, cuts them into shards, and has the executor solve them. Both runners use it.
 */
export async function solveMissing(
  { id, storage }: Pick<Run, "id" | "storage">,
  options: SolveOptions,
): Promise<PassResult> {
  const { partitions, shardSize, skip = [] } = options;
  const dispatcher = new Dispatcher(options);
  /** The unfinished partitions, by the index of their page. */
  const open = new Map<number, { cases: number; sharder: Sharder }>();
  const failures: Failure[] = [];
  let solved = 0;
  let next: number | undefined;

  const indexOf = (page: TreeNode | undefined): number => page?.index ?? 0;
  function settle({ page }: ShardTask, cases: number): void {
    const partition = open.get(indexOf(page)) as { cases: number };
    partition.cases -= cases;
    if (partition.cases === 0) open.delete(indexOf(page));
  }
  function* itemsOf(page: TreeNode | undefined, ranges: readonly Range[], size: ShardSize): Generator<WorkItem> {
    for (const { start, end, seconds } of open.get(indexOf(page))?.sharder.cut(ranges, size) ?? [])
      yield { task: { kind: "shard", runId: id, engine: engineVersion, page, range: { start, end } }, seconds };
  }
  async function* missing(): AsyncGenerator<WorkItem> {
    const storedIn = shardFinder(storage.shards);
    for await (const { node, plan, range } of partitions) {
      const gaps = gapsWithin([...(await storedIn(range)), ...skip], range);
      next = indexOf(node) + 1;
      if (gaps.length > 0) open.set(indexOf(node), { cases: totalOf(gaps), sharder: options.sharder.over(plan) });
      yield* itemsOf(node, gaps, shardSize);
      if (dispatcher.isHalted()) return;
    }
  }

  await dispatcher.run(missing(), (item, { stoppedAt, lostInput }) => {
    const task = item.task as ShardTask;
    const { range } = task;
    if (lostInput) {
      if (!failures.some(({ input }) => input === lostInput.hash))
        failures.push({ message: new LostInput(lostInput).message, input: lostInput.hash });
      settle(task, sizeOf(range));
      return [];
    }
    const done = (stoppedAt ?? range.end) - range.start;
    solved += done;
    settle(task, done);
    options.onStored?.({ start: range.start, end: range.start + done }, (item.seconds * done) / sizeOf(range));
    if (stoppedAt === undefined) return [];
    // The worker ran out of time. The rest is cut into shards a little smaller than what it did solve.
    return itemsOf(task.page, [{ start: stoppedAt, end: range.end }], {
      seconds: Infinity,
      cases: Math.ceil(done * 0.8),
    });
  });
  for (const { task, message } of dispatcher.failures as { task: ShardTask; message: string }[]) {
    failures.push({ range: task.range, message });
    settle(task, sizeOf(task.range));
  }
  const { stopped } = dispatcher;
  return {
    done: !stopped && failures.length === 0 && skip.length === 0,
    stopped,
    failures: failures.sort((a, b) => (a.range?.start ?? -1) - (b.range?.start ?? -1)),
    solved,
    next: open.size > 0 ? Math.min(...open.keys()) : next,
  };
}
