import type { Plan } from "../job/plan.ts";
import { ResultReader, type ResultSource, storedRanges } from "./results.ts";
import type { RunStorage } from "./store.ts";

export interface Run {
  readonly id: string;
  readonly plan: Plan;
  readonly storage: RunStorage;
}

/** The cases that a run has stored so far. */
export async function resultSource({ id, plan, storage }: Run): Promise<ResultSource> {
  return {
    store: storage.shards,
    runId: id,
    outputs: plan.job.outputs.length,
    ranges: await storedRanges(storage.shards),
    discardDamaged: false,
  };
}

export const readerOf = async (run: Run): Promise<ResultReader> => new ResultReader(await resultSource(run));
