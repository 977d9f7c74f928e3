import { engineVersion } from "../../common/version.generated.ts";
import type { PagedRun } from "../job/pages.ts";
import type { Dispatcher } from "../schedule/dispatcher.ts";
import type { ReduceTask, TreeNode, WorkItem } from "../schedule/executor.ts";
import type { PassResult } from "../schedule/orchestrator.ts";
import { Listing, shardFinder } from "../store/listing.ts";
import { overlapping, sizeOf } from "../store/ranges.ts";
import { inFolder } from "../store/store.ts";
import { passFolder } from "./reduce-node.ts";
import { nodeName, type Tree } from "./tree.ts";

/** How the reduction tree is divided among Lambda functions. */
export interface Layout {
  readonly pageLevel: number;
  /** The levels at which tasks run, from the one that reads cases to the root. */
  readonly levels: readonly number[];
}

/** The most cases that one task reads. */
export const REDUCE_CASES = 50_000;
/** A page holds at most 2^8 leaves, and so as many inputs. */
export const PAGE_LEVEL = 8;
/**
 * Estimated times. Without `start`, short tasks would inflate later estimates, and the root would be hedged too late.
 */
const SECONDS = { start: 0.4, perCase: 1e-5, merge: 0.4, bootstrap: 1 };

/** A task merges eight aggregates. With `--reduce-size` it merges four, and a page holds only two tasks' cases. */
export function layoutOf(tree: Tree, cases?: number): Layout {
  const top = tree.root.level;
  const levels = [Math.min(PAGE_LEVEL, tree.levelHolding(cases ?? REDUCE_CASES))];
  while (levels[levels.length - 1] < top) levels.push(Math.min(top, levels[levels.length - 1] + (cases ? 2 : 3)));
  return { pageLevel: Math.min(top, PAGE_LEVEL, cases ? levels[0] + 1 : Infinity), levels };
}

type Start = TreeNode & Pick<ReduceTask, "pass">;

/** The tasks of one level, starting at a node. A node whose aggregate is stored already has no task. */
async function* tasksFrom(
  run: PagedRun,
  layout: Layout,
  first: Start,
): AsyncGenerator<[TreeNode, WorkItem | undefined]> {
  const { level, pass } = first;
  const { tree } = run.header;
  const sums = new Listing(inFolder(run.storage.sums, passFolder(pass)), nodeName(first).slice(0, -1));
  const unlessStored = async (
    task: Pick<ReduceTask, "node" | "from" | "page">,
    own: number,
  ): Promise<[TreeNode, WorkItem | undefined]> => {
    const name = nodeName(task.node);
    const seconds = SECONDS.start + own + (level === tree.root.level ? SECONDS.bootstrap : 0);
    const item: WorkItem = { task: { kind: "reduce", runId: run.id, engine: engineVersion, pass, ...task }, seconds };
    return [task.node, (await sums.before(`${name}~`)).includes(name) ? undefined : item];
  };

  const below = layout.levels[layout.levels.indexOf(level) - 1];
  if (below !== undefined) {
    for (let { index } = first; index < tree.countAt(level); index++)
      yield unlessStored({ node: { level, index }, from: { level: below } }, SECONDS.merge);
    return;
  }
  const storedIn = shardFinder(run.storage.shards);
  const { pageLevel } = layout;
  for await (const page of run.pagesFrom({ level: pageLevel, index: first.index >> (pageLevel - level) })) {
    const shards = await storedIn(page.range);
    for (const node of page.tree.nodesAt(level).filter(({ index }) => index >= first.index)) {
      const range = page.tree.rangeOf(node);
      const from = { shards: [...overlapping(shards, range)] };
      yield unlessStored({ node, page: page.node, from }, sizeOf(range) * SECONDS.perCase);
    }
  }
}

/**
 * Reduces one level of the tree through the executor, starting at the node `first`. If the pass is not done, but was
 * not stopped and has no failure, it removed a damaged object, and the run must be solved and reduced again.
 */
export async function reduceLevel(
  run: PagedRun,
  layout: Layout,
  first: Start,
  dispatcher: Dispatcher,
): Promise<PassResult & { needsPass: boolean }> {
  const open = new Set<number>();
  let [next, damaged, needsPass] = [first.index, false, false];
  async function* missing(): AsyncGenerator<WorkItem> {
    for await (const [{ index }, item] of tasksFrom(run, layout, first)) {
      next = index + 1;
      if (item) {
        open.add(index);
        yield item;
      }
      if (dispatcher.isHalted()) return;
    }
  }
  await dispatcher.run(missing(), ({ task }, receipt) => {
    needsPass ||= receipt.needsPass === true;
    if (receipt.damaged) damaged = true;
    else open.delete((task as ReduceTask).node.index);
    return [];
  });
  const { stopped } = dispatcher;
  const failures = dispatcher.failures.map(({ message }) => ({ message: `the reduction failed: ${message}` }));
  const done = !stopped && !damaged && failures.length === 0;
  return { done, stopped, failures, needsPass, solved: 0, next: open.size > 0 ? Math.min(...open) : next };
}
