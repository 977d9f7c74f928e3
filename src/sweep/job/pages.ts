// On Lambda a job is stored in pages, so that a function's memory does not grow with the run. The header is the job
// without its inputs. A page holds the inputs under one node of the reduction tree. Every task lies within one page.

import pLimit from "p-limit";
import * as z from "zod";
import { unique } from "../../common/collections.ts";
import { listOf, opaque } from "../../common/json.ts";
import type { Reducer } from "../reduce/reducer.ts";
import type { TreeShape } from "../reduce/tree.ts";
import { nodeName, Tree } from "../reduce/tree.ts";
import type { TreeNode } from "../schedule/executor.ts";
import { checksummedJson, readChecksummedJson } from "../store/checksum.ts";
import type { Range } from "../store/ranges.ts";
import type { Run } from "../store/run.ts";
import type { RunStorage, Store } from "../store/store.ts";
import { putVerified } from "../store/store.ts";
import { inputSchema, jobSchema } from "./job.ts";
import { Plan, type PlanSummary } from "./plan.ts";

const headerSchema = z.object({ job: jobSchema, summary: opaque<PlanSummary>(), shape: opaque<TreeShape>() });

const pageSchema = z.object({
  /** The first case of the page's first input. */
  start: z.number(),
  inputs: listOf(inputSchema),
  leaves: opaque<(readonly [start: number, end: number, input: number, cluster: number])[]>(),
});

/** The plan and the reduction tree, as far as the header or one page gives them. */
export interface JobPart {
  readonly plan: Plan;
  readonly tree: Tree;
}

export interface Page extends JobPart {
  readonly node: TreeNode;
  readonly range: Range;
}

const HEADER = "head";
const READ_AHEAD = 16;

const put = (store: Store, runId: string, key: string, content: object): Promise<void> =>
  putVerified(store, key, checksummedJson(`${runId}/pages/${key}`, content));

async function get<T>(store: Store, runId: string, key: string, schema: z.ZodType<T>): Promise<T> {
  const content = await readChecksummedJson(store, key, `${runId}/pages/${key}`, schema);
  if (!content) throw new Error(`the job of ${runId} is missing or damaged; quakesweep resume stores it anew`);
  return content;
}

/** Takes the reducer, since making its steps has filled in the group counts that each page's plan will need. */
export async function writePages({ id, storage }: Run, { plan, tree }: Reducer, level: number): Promise<void> {
  await put(storage.pages, id, HEADER, { job: { ...plan.job, inputs: [] }, summary: plan.summary, shape: tree.shape });
  const starts = new Map(plan.blocks.toReversed().map(({ input, start }) => [input, start]));
  await pLimit(16).map(tree.nodesAt(level), (node) => {
    const own = tree.leavesOf(node);
    const inputs = unique(own.map((leaf) => leaf.input));
    const leaves = own.map(({ start, end, input, cluster }) => [start, end, inputs.indexOf(input), cluster]);
    return put(storage.pages, id, nodeName(node), { start: starts.get(inputs[0]), inputs, leaves });
  });
}

export class PagedRun {
  readonly id: string;
  readonly storage: RunStorage;
  readonly header: JobPart;

  private constructor(id: string, storage: RunStorage, { job, summary, shape }: z.infer<typeof headerSchema>) {
    this.id = id;
    this.storage = storage;
    this.header = { plan: new Plan(job, { summary, start: 0 }), tree: new Tree(shape) };
  }

  static async open(id: string, storage: RunStorage): Promise<PagedRun> {
    return new PagedRun(id, storage, await get(storage.pages, id, HEADER, headerSchema));
  }

  async page(node: TreeNode): Promise<Page> {
    const { start, inputs, leaves } = await get(this.storage.pages, this.id, nodeName(node), pageSchema);
    const { job, summary } = this.header.plan;
    const tree = new Tree(
      this.header.tree.shape,
      leaves.map(([from, end, input, cluster]) => ({ start: from, end, input: inputs[input], cluster })),
      node.index << node.level,
    );
    return { node, tree, range: tree.rangeOf(node), plan: new Plan({ ...job, inputs }, { summary, start }) };
  }

  /** In order, with read-ahead. */
  async *pagesFrom({ level, index }: TreeNode): AsyncGenerator<Page> {
    const loading: Promise<Page>[] = [];
    for (let next = index; ; ) {
      while (loading.length < READ_AHEAD && next < this.header.tree.countAt(level)) {
        const page = this.page({ level, index: next++ });
        // A failure is reported when that page's turn comes.
        page.catch(() => {});
        loading.push(page);
      }
      const page = loading.shift();
      if (!page) return;
      yield page;
    }
  }
}
