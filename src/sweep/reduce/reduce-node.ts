import * as z from "zod";
import { decodeJson, encodeJson, listOf, opaque } from "../../common/json.ts";
import type { Group, Groups } from "../../tables/evaluate/aggregate.ts";
import type { ReduceTask } from "../schedule/executor.ts";
import { addChecksum, checksummedJson, Damaged, readResult, verifyChecksum } from "../store/checksum.ts";
import { chunksOf } from "../store/ranges.ts";
import { discardDamaged, ResultReader, sliceResults, writeResults } from "../store/results.ts";
import { inFolder, type RunStorage, type Store } from "../store/store.ts";
import { reasonCountSchema } from "./reason-counts.ts";
import { type Aggregate, type Reducer, type Reduction, reductionSchema } from "./reducer.ts";
import { nodeName } from "./tree.ts";

export const REDUCTION_KEY = "reduction";
const KEPT_CHUNK = 50_000;

/** Shards in S3 expire. The reduction copies their cases here, into larger objects that do not. */
export const archivedCases = (storage: RunStorage): Store => inFolder(storage.run, "cases/");

const aggregateSchema = z.object({
  counts: listOf(z.number()),
  cautions: listOf(reasonCountSchema),
  tables: listOf(z.tuple([z.string(), opaque<Group[]>()])),
});

const encodeAggregate = (sums: Aggregate): Uint8Array =>
  encodeJson({ ...sums, tables: [...sums.tables].map(([name, groups]) => [name, [...groups.values()]]) });

function decodeAggregate(bytes: Uint8Array): Aggregate | undefined {
  const stored = decodeJson(bytes, aggregateSchema);
  const byKey = (groups: Group[]): Groups => new Map(groups.map((group) => [JSON.stringify(group.key), group]));
  return stored && { ...stored, tables: new Map(stored.tables.map(([name, groups]) => [name, byKey(groups)])) };
}

/**
 * A store whose `create` overwrites, and reads the object back. A permanent object must be intact before its shards
 * expire.
 */
function verifying(store: Store, runId: string): Store {
  return {
    ...inFolder(store, ""),
    async create(key, bytes) {
      for (let attempt = 0; attempt < 8; attempt++) {
        await store.replace(key, bytes);
        if (verifyChecksum(`${runId}/${key}`, (await store.get(key)) ?? new Uint8Array())) return;
      }
      throw new Error(`${key} could not be stored whole`);
    },
  };
}

/** One task of the reduction on Lambda. It stores a node's aggregate, or at the root the finished tables. */
export async function reduceNode(
  { runId, node, from }: ReduceTask,
  reducer: Reducer,
  storage: RunStorage,
): Promise<void> {
  let sums: Aggregate;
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
      return reducer.aggregateLeaf(leaf, sliceResults(whole, leaf));
    });
    for (const chunk of chunksOf(whole, KEPT_CHUNK))
      await writeResults(verifying(archivedCases(storage), runId), runId, sliceResults(whole, chunk));
  } else {
    sums = await reducer.fold(node, from.level, (child) =>
      readResult(storage.sums, nodeName(child), runId, decodeAggregate, true),
    );
  }
  if (node.level < reducer.tree.root.level)
    await storage.sums.create(nodeName(node), addChecksum(`${runId}/${nodeName(node)}`, encodeAggregate(sums)));
  else await writeReduction(storage.run, runId, reducer.finish(sums));
}

export const writeReduction = (store: Store, runId: string, reduction: Reduction): Promise<void> =>
  verifying(store, runId).create(REDUCTION_KEY, checksummedJson(`${runId}/${REDUCTION_KEY}`, reduction));

export const readReduction = (store: Store, runId: string, discard: boolean): Promise<Reduction> =>
  readResult(store, REDUCTION_KEY, runId, (body) => decodeJson(body, reductionSchema), discard);
