import { clamp } from "../common/numbers.ts";
import { REDUCE_LIMITS } from "../sweep/fan-out.ts";
import { type Range, totalOf } from "../sweep/ranges.ts";
import type { Sharder, ShardSize } from "../sweep/shards.ts";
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

/** What solving these cases, and reducing as many, should cost. */
export function estimateLambda(
  sharder: Sharder,
  ranges: readonly Range[],
  size: ShardSize,
): { shards: number; dollars: number } {
  const shards = countShards(sharder, ranges, size);
  const invokes = shards + Math.ceil((1.5 * totalOf(ranges)) / REDUCE_LIMITS.cases);
  const seconds =
    (sharder.seconds(ranges) + 4e-6 * totalOf(ranges)) * LAMBDA_SLOWNESS + invokes * INVOKE_OVERHEAD_SECONDS;
  return { shards, dollars: dollarsFor({ invokes, milliseconds: 1000 * seconds }) };
}
