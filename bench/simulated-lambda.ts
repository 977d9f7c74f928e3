// The real orchestrator on a virtual clock, against a model of Lambda. Nothing is solved, and nothing was measured on AWS.

import { vocabulary } from "../src/analyses/domain.ts";
import type { AnyAnalysis } from "../src/analyses/types.ts";
import { dollarsFor, INVOKE_OVERHEAD_SECONDS, LAMBDA_SLOWNESS } from "../src/aws/prices.ts";
import { lambdaShardSize } from "../src/aws/sizing.ts";
import { Random } from "../src/common/random.ts";
import { PagedRun, writePages } from "../src/sweep/job/pages.ts";
import type { Plan } from "../src/sweep/job/plan.ts";
import { layoutOf } from "../src/sweep/reduce/fan-out.ts";
import { Reducer } from "../src/sweep/reduce/reducer.ts";
import { nodeName } from "../src/sweep/reduce/tree.ts";
import { noUsage, type Usage } from "../src/sweep/schedule/dispatcher.ts";
import { type Executor, type Task, TaskError } from "../src/sweep/schedule/executor.ts";
import { runPhases } from "../src/sweep/schedule/phases.ts";
import { Sharder } from "../src/sweep/schedule/shards.ts";
import { rangeName, sizeOf } from "../src/sweep/store/ranges.ts";
import type { Store } from "../src/sweep/store/store.ts";
import { memoryStore } from "./memory-store.ts";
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
  /** Of one of the orchestrator's own requests to S3. */
  requestSeconds: 0.03,
  /** On the reference machine. */
  reduce: { secondsPerCase: 1e-5, mergeSeconds: 0.4, bootstrapSeconds: 1, readSeconds: 0.002 },
};

export interface Simulated extends Usage {
  readonly seconds: number;
  readonly dollars: number;
  readonly done: boolean;
  readonly passes: number;
  /** The most of the job that one function loads, and the largest task, in bytes. */
  readonly loaded: number;
  readonly payload: number;
  /** The most that the driver reads in one pass: pages, and lists of up to 1,000 names. */
  readonly requests: number;
}

export interface Trial {
  readonly seed: number;
  readonly shardSeconds?: number;
  /** The length of one of the driver's passes. */
  readonly passSeconds?: number;
}

export async function simulate(
  plan: Plan,
  analysis: AnyAnalysis,
  { seed, shardSeconds, passSeconds = Infinity }: Trial,
): Promise<Simulated> {
  const [clock, random, sharder, reducer] = [
    new VirtualClock(),
    new Random(seed),
    new Sharder(plan, analysis),
    new Reducer(plan, vocabulary),
  ];
  const { tree } = reducer;
  const [shards, sums, pages] = [0, 1, 2].map(() => new Map<string, Uint8Array>());
  const most = { payload: 0, requests: 0 };
  let requests = 0;
  const storeOf = (objects = new Map<string, Uint8Array>()): Store =>
    memoryStore(objects, () => {
      requests++;
      return clock.sleep(1000 * ASSUMED.requestSeconds);
    });
  const storage = {
    shards: storeOf(shards),
    sums: storeOf(sums),
    pages: storeOf(pages),
    run: storeOf(),
    inputs: storeOf(),
  };
  const pools = { shard: { made: 0, idle: 0 }, reduce: { made: 0, idle: 0 } };
  let [busy, billed] = [0, 0];

  const workOf = (task: Task): number => {
    if (task.kind === "shard") return sharder.seconds([task.range]);
    const { secondsPerCase, mergeSeconds, bootstrapSeconds, readSeconds } = ASSUMED.reduce;
    const own =
      "shards" in task.from
        ? sizeOf(tree.rangeOf(task.node)) * secondsPerCase + task.from.shards.length * readSeconds
        : mergeSeconds;
    return own + (task.node.level === tree.root.level ? bootstrapSeconds : 0);
  };
  const executor: Executor = {
    concurrency: ASSUMED.workers,
    hedges: true,
    close: async () => {},
    async invoke(task, signal) {
      most.payload = Math.max(most.payload, JSON.stringify(task).length);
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
      if (task.kind === "shard") shards.set(rangeName(task.range), new Uint8Array());
      else sums.set(nodeName(task.node), new Uint8Array());
      return { milliseconds };
    },
  };

  const usage = noUsage();
  const shardSize = shardSeconds
    ? { seconds: shardSeconds, cases: Infinity }
    : lambdaShardSize(sharder.total, ASSUMED.workers);
  const layout = layoutOf(tree);
  await writePages({ id: "simulated", plan, storage }, reducer, layout.pageLevel);
  let passes = 0;
  let pass: Awaited<ReturnType<typeof runPhases>> | undefined;
  do {
    const options = { executor, clock, usage, sharder, shardSize, layout, deadline: clock.now() + 1000 * passSeconds };
    requests = 0;
    const run = await clock.run(PagedRun.open("simulated", storage));
    pass = await clock.run(runPhases(run, { ...options, from: pass?.cursor }));
    most.requests = Math.max(most.requests, requests);
    passes++;
  } while (pass.stopped === "deadline");
  const [header, ...sizes] = [...pages.values()].map((bytes) => bytes.length);
  return {
    ...usage,
    seconds: clock.now() / 1000,
    dollars: dollarsFor({ invokes: usage.invokes, milliseconds: billed }),
    done: pass.done,
    passes,
    loaded: header + Math.max(...sizes),
    ...most,
  };
}
