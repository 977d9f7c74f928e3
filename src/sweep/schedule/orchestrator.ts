import * as z from "zod";
import { engineVersion } from "../../common/version.generated.ts";
import type { Plan } from "../job/plan.ts";
import { LostInput } from "../store/inputs.ts";
import { shardFinder } from "../store/listing.ts";
import { caseRangeSchema, gapsWithin, type Range, sizeOf, totalOf } from "../store/ranges.ts";
import type { Run } from "../store/run.ts";
import { Dispatcher, type DispatchOptions, type StopReason } from "./dispatcher.ts";
import type { Receipt, ShardTask, TreeNode, WorkItem } from "./executor.ts";
import { FirstCases, spreadOver } from "./first-cases.ts";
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

/** How the cases of an external program are run. */
export interface ProgramSettings {
  /** Seconds for each case. */
  readonly limit: number;
  /** How many cases are tried before the others start. With 0, the run never stops early. */
  readonly firstCases: number;
  /** The mean seconds of a shard, once some have been measured. */
  readonly shardSeconds?: number;
}

export interface SolveOptions extends DispatchOptions {
  readonly program?: ProgramSettings;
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
  const { partitions, shardSize, program, skip = [] } = options;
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
  const itemOf = (task: ShardTask, seconds = 0): WorkItem =>
    program
      ? { task: { ...task, limit: program.limit }, seconds: program.shardSeconds ?? 1, hasUnknownTime: true }
      : { task, seconds };
  const taskOf = (page: TreeNode | undefined, { start, end }: Range): ShardTask => ({
    kind: "shard",
    runId: id,
    engine: engineVersion,
    page,
    range: { start, end },
  });
  function* itemsOf(page: TreeNode | undefined, ranges: readonly Range[], size: ShardSize): Generator<WorkItem> {
    for (const shard of open.get(indexOf(page))?.sharder.cut(ranges, size) ?? [])
      yield itemOf(taskOf(page, shard), shard.seconds);
  }
  async function* gapsByPage(): AsyncGenerator<{ page?: TreeNode; gaps: Range[] }, undefined> {
    const storedIn = shardFinder(storage.shards);
    for await (const { node, plan, range } of partitions) {
      const gaps = gapsWithin([...(await storedIn(range)), ...skip], range);
      next = indexOf(node) + 1;
      if (gaps.length > 0) {
        open.set(indexOf(node), { cases: totalOf(gaps), sharder: options.sharder.over(plan) });
        yield { page: node, gaps };
      }
      if (dispatcher.isHalted()) return;
    }
  }

  const pages = gapsByPage();
  const { page: firstPage, gaps: firstGaps = [] } = (program?.firstCases && (await pages.next()).value) || {};
  const first = spreadOver(firstGaps, program?.firstCases ?? 0);
  const firstCases = new FirstCases(first.length);
  async function* missing(before: readonly WorkItem[] = []): AsyncGenerator<WorkItem> {
    yield* before;
    const rest = firstGaps.flatMap((gap) => gapsWithin(first, gap));
    yield* itemsOf(firstPage, rest, shardSize);
    for await (const { page, gaps } of pages) yield* itemsOf(page, gaps, shardSize);
  }

  /** Counts what a task stored, and gives the tasks for what it left. */
  function account(item: WorkItem, { stoppedAt, lostInput }: Receipt): Iterable<WorkItem> {
    const task = item.task as ShardTask;
    const { range } = task;
    if (lostInput) {
      if (!failures.some(({ input }) => input === lostInput.hash))
        failures.push({ message: new LostInput(lostInput).message, input: lostInput.hash });
      settle(task, sizeOf(range));
      return [];
    }
    const stored = { start: range.start, end: stoppedAt ?? range.end };
    const done = sizeOf(stored);
    const { sharder } = open.get(indexOf(task.page)) as { sharder: Sharder };
    solved += done;
    settle(task, done);
    options.onStored?.(stored, program ? sharder.seconds([stored]) : (item.seconds * done) / sizeOf(range));
    if (stoppedAt === undefined) return [];
    // The worker ran out of time. The rest is cut into shards a little smaller than what it did solve.
    return itemsOf(task.page, [{ start: stoppedAt, end: range.end }], {
      seconds: Infinity,
      cases: Math.ceil(done * 0.8),
    });
  }

  const firstItems = first.map((range) => itemOf({ ...taskOf(firstPage, range), isFirst: true }));
  await dispatcher.run(first.length > 0 ? firstItems.values() : missing(), (item, receipt) => {
    const task = item.task as ShardTask;
    const rest = receipt.failure === undefined ? account(item, receipt) : [];
    if (!task.isFirst || receipt.lostInput || receipt.stoppedAt !== undefined) return rest;
    const hadPassed = firstCases.hasPassed;
    const toStore = firstCases.report(task, receipt.failure).map((each) => itemOf(each));
    return firstCases.hasPassed && !hadPassed ? missing(toStore) : toStore;
  });
  failures.push(...firstCases.failures.map((message) => ({ message })));
  for (const { task, message } of dispatcher.failures as { task: ShardTask; message: string }[]) {
    failures.push({ range: task.range, message });
    settle(task, sizeOf(task.range));
  }
  const { stopped } = dispatcher;
  return {
    done: !stopped && firstCases.hasPassed && failures.length === 0 && skip.length === 0,
    stopped,
    failures: failures.sort((a, b) => (a.range?.start ?? -1) - (b.range?.start ?? -1)),
    solved,
    next: open.size > 0 ? Math.min(...open.keys()) : next,
  };
}
