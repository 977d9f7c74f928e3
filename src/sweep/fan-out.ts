import { engineVersion } from "../common/version.generated.ts";
import { Dispatcher, type DispatchOptions, type Item } from "./dispatcher.ts";
import type { Pass } from "./drive.ts";
import type { Vocabulary } from "./plan-steps.ts";
import { sizeOf, touching } from "./ranges.ts";
import { nodeName, REDUCTION_KEY } from "./reduce-node.ts";
import { Reducer } from "./reducer.ts";
import { storedRanges } from "./results.ts";
import type { Run } from "./run.ts";

export interface ReduceLimits {
  /** The most cases that one task reads. */
  readonly cases: number;
  /** The most sums that one task merges. A power of two. */
  readonly fanIn: number;
}

export const REDUCE_LIMITS: ReduceLimits = { cases: 50_000, fanIn: 8 };
/** Estimates. Without `start`, the short tasks' cold starts would make the root's deadline as a straggler far too late. */
const SECONDS = { start: 0.4, perCase: 1e-5, merge: 0.4, bootstrap: 1 };

/** The levels of the tree at which tasks run, from the bottom to the root. */
function taskLevels(reducer: Reducer, limits: ReduceLimits): number[] {
  const levels = [reducer.levelHolding(limits.cases)];
  const rise = Math.max(1, 31 - Math.clz32(limits.fanIn));
  while (levels[levels.length - 1] < reducer.root.level)
    levels.push(Math.min(reducer.root.level, levels[levels.length - 1] + rise));
  return levels;
}

/**
 * Reduces a solved run through the executor, one level of the tree at a time, skipping what is stored.
 * If it is neither done nor stopped and names no failure, it removed a damaged object: drive and reduce again.
 */
export async function fanOutReduction(
  { id, plan, storage }: Run,
  vocabulary: Vocabulary,
  limits: ReduceLimits,
  options: DispatchOptions,
): Promise<Pass> {
  if ((await storage.run.size(REDUCTION_KEY)) !== undefined)
    return { done: true, stopped: undefined, failures: [], solved: 0 };
  const reducer = new Reducer(plan, vocabulary);
  const [shards, stored] = [await storedRanges(storage.shards), new Set(await storage.sums.list(""))];
  const levels = taskLevels(reducer, limits);
  const dispatcher = new Dispatcher(options);
  let damaged = false;
  const halted = (): boolean => damaged || dispatcher.stopped !== undefined || dispatcher.failures.length > 0;

  for (let i = 0; i < levels.length && !halted(); i++) {
    const items = reducer
      .nodesAt(levels[i])
      .filter((node) => !stored.has(nodeName(node)))
      .map((node): Item => {
        const range = reducer.rangeOf(node);
        const from = i === 0 ? { shards: [...touching(shards, range)] } : { level: levels[i - 1] };
        const own = i === 0 ? sizeOf(range) * SECONDS.perCase : SECONDS.merge;
        const seconds = SECONDS.start + own + (node.level === reducer.root.level ? SECONDS.bootstrap : 0);
        return { task: { kind: "reduce", runId: id, engine: engineVersion, node, from }, seconds };
      });
    await dispatcher.run(items, (_, receipt) => {
      damaged ||= receipt.damaged === true;
      return [];
    });
  }
  const failures = dispatcher.failures.map(({ message }) => ({ message: `the reduction failed: ${message}` }));
  return { done: !halted(), stopped: dispatcher.stopped, failures, solved: 0 };
}
