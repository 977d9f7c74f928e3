import * as z from "zod";
import { decodeJson, encodeJson, listOf, opaque } from "../../common/json.ts";
import type { Group, Groups } from "../../tables/evaluate/aggregate.ts";
import type { ReduceTask } from "../schedule/executor.ts";
import { addChecksum, checksummedJson, Damaged, readResult, verifyChecksum } from "../store/checksum.ts";
import { chunksOf } from "../store/ranges.ts";
import { discardDamaged, ResultReader, sliceResults, writeResults } from "../store/results.ts";
import { inFolder, type RunStorage, type Store } from "../store/store.ts";
import { passSchema } from "./passes.ts";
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

/** Where a pass keeps its aggregates. */
export const passFolder = (pass = 0): string => (pass === 0 ? "" : `pass-${pass}/`);

/** What the root of the pass before left for a pass: its purpose, and the sums so far. */
const [PURPOSE, SO_FAR] = ["purpose", "so-far"];

/**
 * One task of the reduction on Lambda. It stores a node's aggregate. At the root it stores the finished tables, or else
 * prepares another pass and returns true.
 */
export async function reduceNode(
  { runId, node, from, pass: number = 0 }: ReduceTask,
  reducer: Reducer,
  storage: RunStorage,
): Promise<boolean> {
  const read = <T>(name: string, decode: (body: Uint8Array) => T | undefined): Promise<T> =>
    readResult(storage.sums, passFolder(number) + name, runId, decode, true);
  const write = (key: string, body: Uint8Array): Promise<void> =>
    storage.sums.create(key, addChecksum(`${runId}/${key}`, body));
  const pass = number === 0 ? reducer.firstPass : await read(PURPOSE, (body) => decodeJson(body, passSchema));
  let latest: Aggregate;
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
    latest = await reducer.fold(node, 0, async (each) => {
      const [leaf] = reducer.tree.leavesOf(each);
      return reducer.aggregateLeaf(leaf, sliceResults(whole, leaf), pass);
    });
    for (const chunk of number === 0 ? chunksOf(whole, KEPT_CHUNK) : [])
      await writeResults(verifying(archivedCases(storage), runId), runId, sliceResults(whole, chunk));
  } else latest = await reducer.fold(node, from.level, (child) => read(nodeName(child), decodeAggregate));

  if (node.level < reducer.tree.root.level) {
    await write(passFolder(number) + nodeName(node), encodeAggregate(latest));
    return false;
  }
  const { sums, next } = reducer.afterPass(pass, latest, number > 0 ? await read(SO_FAR, decodeAggregate) : undefined);
  if (!next) {
    await writeReduction(storage.run, runId, reducer.finish(sums));
    return false;
  }
  await write(passFolder(next.number) + SO_FAR, encodeAggregate(sums));
  await write(passFolder(next.number) + PURPOSE, encodeJson(next));
  return true;
}

export const writeReduction = (store: Store, runId: string, reduction: Reduction): Promise<void> =>
  verifying(store, runId).create(REDUCTION_KEY, checksummedJson(`${runId}/${REDUCTION_KEY}`, reduction));

export const readReduction = (store: Store, runId: string, discard: boolean): Promise<Reduction> =>
  readResult(store, REDUCTION_KEY, runId, (body) => decodeJson(body, reductionSchema), discard);
