// The real orchestrator on a virtual clock, against a model of Lambda. Nothing is solved, and nothing was measured on AWS.

import { vocabulary } from "../src/analyses/domain.ts";
import type { AnyAnalysis } from "../src/analyses/types.ts";
import { dollarsFor, INVOKE_OVERHEAD_SECONDS, LAMBDA_SLOWNESS } from "../src/aws/prices.ts";
import { lambdaShardSize } from "../src/aws/sizing.ts";
import { Random } from "../src/common/random.ts";
import { noUsage, type Usage } from "../src/sweep/dispatcher.ts";
import { drive } from "../src/sweep/drive.ts";
import { type Executor, type Task, TaskError } from "../src/sweep/executor.ts";
import { fanOutReduction, REDUCE_LIMITS } from "../src/sweep/fan-out.ts";
import type { Plan } from "../src/sweep/plan.ts";
import { rangeName, sizeOf } from "../src/sweep/ranges.ts";
import { Reducer } from "../src/sweep/reducer.ts";
import { Sharder } from "../src/sweep/shards.ts";
import type { Store } from "../src/sweep/store.ts";
import { VirtualClock } from "./virtual-clock.ts";

export const ASSUMED = {
  workers: 1000,
  /** Environments are added at 1,000 in 10 s, here from none. */
  environmentsPerSecond: 100,
  coldStartSeconds: 0.8,
  strayThrottles: 0.01,
  stragglers: { share: 0.01, slowness: 10 },
  /** The standard deviation of the log of a task's time over its estimate. */
  scatter: 0.25,
  /** On the reference machine. */
  reduce: { secondsPerCase: 1e-5, mergeSeconds: 0.4, bootstrapSeconds: 1, readSeconds: 0.002 },
};

export interface Simulated extends Usage {
  readonly seconds: number;
  readonly dollars: number;
  readonly done: boolean;
}

export async function simulate(
  plan: Plan,
  analysis: AnyAnalysis,
  shardSeconds: number | undefined,
  seed: number,
): Promise<Simulated> {
  const [clock, random, sharder, reducer] = [
    new VirtualClock(),
    new Random(seed),
    new Sharder(plan, analysis),
    new Reducer(plan, vocabulary),
  ];
  const stored = new Set<string>();
  const storeOf = (names: Set<string>): Store =>
    ({ list: async () => [...names], size: async () => undefined }) as unknown as Store;
  const run = {
    id: "simulated",
    plan,
    storage: { shards: storeOf(stored), run: storeOf(new Set()), sums: storeOf(new Set()), inputs: storeOf(new Set()) },
  };
  const pools = { shard: { made: 0, idle: 0 }, reduce: { made: 0, idle: 0 } };
  let [busy, billed] = [0, 0];

  const workOf = (task: Task): number => {
    if (task.kind === "shard") return sharder.seconds([task.range]);
    const { secondsPerCase, mergeSeconds, bootstrapSeconds, readSeconds } = ASSUMED.reduce;
    const own =
      "shards" in task.from
        ? sizeOf(reducer.rangeOf(task.node)) * secondsPerCase + task.from.shards.length * readSeconds
        : mergeSeconds;
    return own + (task.node.level === reducer.root.level ? bootstrapSeconds : 0);
  };
  const executor: Executor = {
    concurrency: ASSUMED.workers,
    hedges: true,
    close: async () => {},
    async invoke(task, signal) {
      const pool = pools[task.kind];
      const cold = pool.idle === 0;
      if (
        busy >= ASSUMED.workers ||
        (cold && pool.made >= 1 + (ASSUMED.environmentsPerSecond * clock.now()) / 1000) ||
        random.uniform() < ASSUMED.strayThrottles
      ) {
        await clock.sleep(15);
        throw new TaskError("throttled", "Rate Exceeded.");
      }
      pool[cold ? "made" : "idle"] += cold ? 1 : -1;
      busy++;
      const slowness =
        LAMBDA_SLOWNESS *
        Math.exp(ASSUMED.scatter * random.normal()) *
        (random.uniform() < ASSUMED.stragglers.share ? ASSUMED.stragglers.slowness : 1);
      const milliseconds =
        1000 * (workOf(task) * slowness + INVOKE_OVERHEAD_SECONDS + (cold ? ASSUMED.coldStartSeconds : 0));
      billed += milliseconds;
      // A function runs, and is paid for, to its end, even if nobody waits for it.
      void clock.sleep(milliseconds).then(() => {
        busy--;
        pool.idle++;
      });
      await clock.sleep(milliseconds, signal);
      if (signal.aborted) throw new TaskError("transient", "abandoned");
      if (task.kind === "shard") stored.add(rangeName(task.range));
      return { milliseconds };
    },
  };

  const usage = noUsage();
  const shardSize = shardSeconds
    ? { seconds: shardSeconds, cases: Infinity }
    : lambdaShardSize(sharder.total, ASSUMED.workers);
  const solved = await clock.run(drive(run, { executor, clock, usage, sharder, shardSize }));
  const reduced = await clock.run(fanOutReduction(run, vocabulary, REDUCE_LIMITS, { executor, clock, usage }));
  return {
    ...usage,
    seconds: clock.now() / 1000,
    dollars: dollarsFor({ invokes: usage.invokes, milliseconds: billed }),
    done: solved.done && reduced.done,
  };
}
