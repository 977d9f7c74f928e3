import { vocabulary } from "../analyses/domain.ts";
import { clamp } from "../common/numbers.ts";
import type { Plan } from "../sweep/job/plan.ts";
import { stepsOf } from "../sweep/job/table-steps.ts";
import { PAGE_LEVEL, REDUCE_CASES } from "../sweep/reduce/fan-out.ts";
import { furtherPasses } from "../sweep/reduce/passes.ts";
import { aggregatingSteps } from "../sweep/reduce/tree.ts";
import type { Sharder, ShardSize } from "../sweep/schedule/shards.ts";
import { type Range, totalOf } from "../sweep/store/ranges.ts";
import { dollarsFor, INVOKE_OVERHEAD_SECONDS, LAMBDA_SLOWNESS } from "./prices.ts";

export const DEFAULT_STACK = "Quakesweep";
export const DEFAULT_CONCURRENCY = 1000;

/** In seconds of the reference machine. docs/performance.md has the simulation behind these bounds. */
const SHARD_SECONDS = { least: 1, most: 4 };

export function lambdaShardSize(seconds: number, concurrency: number, cases?: number): ShardSize {
  return cases
    ? { seconds: Infinity, cases }
    : { seconds: clamp(seconds / concurrency / 4, SHARD_SECONDS.least, SHARD_SECONDS.most), cases: Infinity };
}

export function countShards(sharder: Sharder, ranges: readonly Range[], size: ShardSize): number {
  let count = 0;
  for (const _ of sharder.cut(ranges, size)) count++;
  return count;
}

/** What solving these cases, and reducing as many, should cost. `seconds` is the functions' time added up. */
export function estimateLambda(
  plan: Plan,
  sharder: Sharder,
  ranges: readonly Range[],
  size: ShardSize,
): { shards: number; seconds: number; dollars: number } {
  const cases = totalOf(ranges);
  // Each page needs at least one task.
  const pages = Math.ceil(((plan.job.inputs.length / (1 << PAGE_LEVEL)) * cases) / plan.total);
  const shards = Math.max(pages, countShards(sharder, ranges, size));
  const passes = 1 + furtherPasses(aggregatingSteps(stepsOf(plan, vocabulary)));
  const invokes = shards + passes * Math.max(pages, Math.ceil((1.5 * cases) / REDUCE_CASES));
  const seconds =
    (sharder.seconds(ranges) + passes * 4e-6 * cases) * LAMBDA_SLOWNESS + invokes * INVOKE_OVERHEAD_SECONDS;
  return { shards, seconds, dollars: dollarsFor({ invokes, milliseconds: 1000 * seconds }) };
}
