// A job in parts, so that no function loads more of a large run than of a small one. The head is the job without its
// inputs. A page is one node of the reduction's tree, with its leaves and their inputs; no task reaches beyond its page.

import pLimit from "p-limit";
import * as z from "zod";
import { unique } from "../../common/collections.ts";
import { listOf, opaque } from "../../common/json.ts";
import type { Reducer } from "../reduce/reducer.ts";
import type { TreeShape } from "../reduce/tree.ts";
import { nodeName, Tree } from "../reduce/tree.ts";
import type { TreeNode } from "../schedule/executor.ts";
import { readSealedJson, sealJson } from "../store/checksum.ts";
import type { Range } from "../store/ranges.ts";
import type { Run } from "../store/run.ts";
import type { RunStorage, Store } from "../store/store.ts";
import { putWhole } from "../store/store.ts";
import { inputSchema, jobSchema } from "./job.ts";
import { type Outline, Plan } from "./plan.ts";

const headSchema = z.object({ job: jobSchema, outline: opaque<Outline>(), shape: opaque<TreeShape>() });

const pageSchema = z.object({
  /** The first case of the page's first input. */
  start: z.number(),
  inputs: listOf(inputSchema),
  leaves: opaque<(readonly [start: number, end: number, input: number, cluster: number])[]>(),
});

/** What is known from the head alone, or with one page. */
export interface Part {
  readonly plan: Plan;
  readonly tree: Tree;
}

export interface Page extends Part {
  readonly node: TreeNode;
  readonly range: Range;
}

const HEAD = "head";
const READ_AHEAD = 16;

const put = (store: Store, runId: string, key: string, content: object): Promise<void> =>
  putWhole(store, key, sealJson(`${runId}/pages/${key}`, content));

async function get<T>(store: Store, runId: string, key: string, schema: z.ZodType<T>): Promise<T> {
  const content = await readSealedJson(store, key, `${runId}/pages/${key}`, schema);
  if (!content) throw new Error(`the job of ${runId} is missing or damaged; quakesweep resume stores it anew`);
  return content;
}

/** The reducer's steps have asked the plan's outline all that they will ask of a page's. */
export async function writePages({ id, storage }: Run, { plan, tree }: Reducer, level: number): Promise<void> {
  await put(storage.pages, id, HEAD, { job: { ...plan.job, inputs: [] }, outline: plan.outline, shape: tree.shape });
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
  readonly head: Part;

  private constructor(id: string, storage: RunStorage, { job, outline, shape }: z.infer<typeof headSchema>) {
    this.id = id;
    this.storage = storage;
    this.head = { plan: new Plan(job, { outline, start: 0 }), tree: new Tree(shape) };
  }

  static async open(id: string, storage: RunStorage): Promise<PagedRun> {
    return new PagedRun(id, storage, await get(storage.pages, id, HEAD, headSchema));
  }

  async page(node: TreeNode): Promise<Page> {
    const { start, inputs, leaves } = await get(this.storage.pages, this.id, nodeName(node), pageSchema);
    const { job, outline } = this.head.plan;
    const tree = new Tree(
      this.head.tree.shape,
      leaves.map(([from, end, input, cluster]) => ({ start: from, end, input: inputs[input], cluster })),
      node.index << node.level,
    );
    return { node, tree, range: tree.rangeOf(node), plan: new Plan({ ...job, inputs }, { outline, start }) };
  }

  /** In order, with the next few on their way. */
  async *pagesFrom({ level, index }: TreeNode): AsyncGenerator<Page> {
    const coming: Promise<Page>[] = [];
    for (let next = index; ; ) {
      while (coming.length < READ_AHEAD && next < this.head.tree.countAt(level)) {
        const page = this.page({ level, index: next++ });
        // A failure is reported when that page's turn comes.
        page.catch(() => {});
        coming.push(page);
      }
      const page = coming.shift();
      if (!page) return;
      yield page;
    }
  }
}
