import type { ReduceTask, TreeNode } from "../schedule/executor.ts";
import { Damaged, readSealed, seal, unseal } from "../store/checksum.ts";
import { chunksOf } from "../store/ranges.ts";
import { discardDamaged, ResultReader, sliceResults, writeResults } from "../store/results.ts";
import { inFolder, type RunStorage, type Store } from "../store/store.ts";
import { decodeSums, encodeSums, type Reducer, type Reduction, type Sums } from "./reducer.ts";
import { nodeName } from "./tree.ts";

export const REDUCTION_KEY = "reduction";
const KEPT_CHUNK = 50_000;

/** Shards may expire. The reduction copies their cases here, in larger objects that last. */
export const keptCases = (storage: RunStorage): Store => inFolder(storage.run, "cases/");

/** Writes an object, and reads it back: what lasts must be whole before the shards behind it expire. */
function verifying(store: Store, runId: string): Store {
  return {
    ...inFolder(store, ""),
    async create(key, bytes) {
      for (let attempt = 0; attempt < 8; attempt++) {
        await store.replace(key, bytes);
        if (unseal(`${runId}/${key}`, (await store.get(key)) ?? new Uint8Array())) return;
      }
      throw new Error(`${key} could not be stored whole`);
    },
  };
}

/** One task of a reduction that fans out: stores a node's sums, or at the root the finished tables. */
export async function reduceNode(
  { runId, node, from }: ReduceTask,
  reducer: Reducer,
  storage: RunStorage,
): Promise<void> {
  let sums: Sums;
  if ("shards" in from) {
    const source = {
      store: storage.shards,
      runId,
      outputs: reducer.plan.job.outputs.length,
      ranges: from.shards,
      discardDamaged: true,
    };
    const whole = await new ResultReader(source).read(reducer.tree.rangeOf(node)).catch(async (error) => {
      if (error instanceof Damaged) await discardDamaged(source);
      throw error;
    });
    sums = await reducer.fold(node, 0, async (each) => {
      const [leaf] = reducer.tree.leavesOf(each);
      return reducer.sumLeaf(leaf, sliceResults(whole, leaf));
    });
    for (const chunk of chunksOf(whole, KEPT_CHUNK))
      await writeResults(verifying(keptCases(storage), runId), runId, sliceResults(whole, chunk));
  } else {
    const load = async (child: TreeNode): Promise<Sums> =>
      decodeSums(await readSealed(storage.sums, nodeName(child), `${runId}/${nodeName(child)}`, true));
    sums = await reducer.fold(node, from.level, load);
  }
  if (node.level < reducer.tree.root.level)
    await storage.sums.create(nodeName(node), seal(`${runId}/${nodeName(node)}`, encodeSums(sums)));
  else await writeReduction(storage.run, runId, reducer.finish(sums));
}

export function writeReduction(store: Store, runId: string, reduction: Reduction): Promise<void> {
  const body = Buffer.from(JSON.stringify(reduction));
  return verifying(store, runId).create(REDUCTION_KEY, seal(`${runId}/${REDUCTION_KEY}`, body));
}

export async function readReduction(store: Store, runId: string, discard: boolean): Promise<Reduction> {
  const body = await readSealed(store, REDUCTION_KEY, `${runId}/${REDUCTION_KEY}`, discard);
  return JSON.parse(Buffer.from(body).toString());
}
