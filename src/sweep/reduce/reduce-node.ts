import * as z from "zod";
import { decodeJson, encodeJson, listOf, opaque } from "../../common/json.ts";
import type { Cell, Cells } from "../../tables/evaluate/aggregate.ts";
import type { ReduceTask } from "../schedule/executor.ts";
import { Damaged, readResult, seal, sealJson, unseal } from "../store/checksum.ts";
import { chunksOf } from "../store/ranges.ts";
import { discardDamaged, ResultReader, sliceResults, writeResults } from "../store/results.ts";
import { inFolder, type RunStorage, type Store } from "../store/store.ts";
import { cautionSchema } from "./reason-counts.ts";
import { type Reducer, type Reduction, reductionSchema, type Sums } from "./reducer.ts";
import { nodeName } from "./tree.ts";

export const REDUCTION_KEY = "reduction";
const KEPT_CHUNK = 50_000;

/** Shards in S3 expire. The reduction copies their cases here, into larger objects that do not. */
export const keptCases = (storage: RunStorage): Store => inFolder(storage.run, "cases/");

const sumsSchema = z.object({
  counts: listOf(z.number()),
  cautions: listOf(cautionSchema),
  tables: listOf(z.tuple([z.string(), opaque<Cell[]>()])),
});

const encodeSums = (sums: Sums): Uint8Array =>
  encodeJson({ ...sums, tables: [...sums.tables].map(([name, cells]) => [name, [...cells.values()]]) });

function decodeSums(bytes: Uint8Array): Sums | undefined {
  const stored = decodeJson(bytes, sumsSchema);
  const byKey = (cells: Cell[]): Cells => new Map(cells.map((cell) => [JSON.stringify(cell.key), cell]));
  return stored && { ...stored, tables: new Map(stored.tables.map(([name, cells]) => [name, byKey(cells)])) };
}

/** A store that reads back what it writes. A permanent object must be intact before its shards expire. */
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

/** One task of the reduction on Lambda. It stores a node's aggregate, or at the root the finished tables. */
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
    sums = await reducer.fold(node, from.level, (child) =>
      readResult(storage.sums, nodeName(child), runId, decodeSums, true),
    );
  }
  if (node.level < reducer.tree.root.level)
    await storage.sums.create(nodeName(node), seal(`${runId}/${nodeName(node)}`, encodeSums(sums)));
  else await writeReduction(storage.run, runId, reducer.finish(sums));
}

export const writeReduction = (store: Store, runId: string, reduction: Reduction): Promise<void> =>
  verifying(store, runId).create(REDUCTION_KEY, sealJson(`${runId}/${REDUCTION_KEY}`, reduction));

export const readReduction = (store: Store, runId: string, discard: boolean): Promise<Reduction> =>
  readResult(store, REDUCTION_KEY, runId, (body) => decodeJson(body, reductionSchema), discard);
