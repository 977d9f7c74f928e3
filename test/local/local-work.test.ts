import { existsSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { domainWith } from "../../src/analyses/domain.ts";
import { planStudy } from "../../src/api/plan-study.ts";
import { localSettings } from "../../src/local/local-runner.ts";
import { WorkerPool } from "../../src/local/worker-pool.ts";
import { loadStudy } from "../../src/study/load/load.ts";
import { prepare } from "../../src/study/prepare.ts";
import { Sharder } from "../../src/sweep/schedule/shards.ts";
import { until } from "../support/cli.ts";
import { scratch } from "../support/scratch.ts";

const study = {
  records: [{ synthetic: "crustal", count: 6 }],
  analysis: "constant-ductility",
  parameters: { model: "clough", period: { from: 0.1, to: 3, count: 2000 }, ductility: [2, 4, 6] },
};
const { plan, analysis } = await prepare(await loadStudy(study), domainWith());
const sharder = new Sharder(plan, analysis);

afterEach(() => vi.restoreAllMocks());

test.each([2, 8])("the last shards shrink, so that %i jobs finish together", (jobs) => {
  const { size } = localSettings(sharder.total, { jobs });
  const ends = new Array(jobs).fill(0);
  for (const { seconds } of sharder.cut([{ start: 0, end: plan.total }], size))
    ends[ends.indexOf(Math.min(...ends))] += seconds;
  expect(Math.max(...ends) - Math.min(...ends)).toBeLessThan(size.seconds / 5);
});

test("shards hold each missing case once, however many workers they are cut for", () => {
  const bounds = fc.uniqueArray(fc.nat(plan.total), { maxLength: 8 }).map((list) => list.sort((a, b) => a - b));
  const property = fc.property(bounds, fc.integer({ min: 1, max: 64 }), (list, jobs) => {
    const missing = list.flatMap((end, i) => (i % 2 === 1 ? [{ start: list[i - 1], end }] : []));
    const joined = [];
    for (const { start, end } of sharder.cut(missing, localSettings(sharder.total, { jobs }).size)) {
      if (joined.at(-1)?.end === start) joined.at(-1).end = end;
      else joined.push({ start, end });
    }
    expect(joined).toEqual(missing);
  });
  fc.assert(property, { seed: 8, numRuns: 100 });
});

test("a thread that dies between two tasks is replaced", async () => {
  const folder = scratch({
    "plugin.mjs": `
      import { existsSync, writeFileSync } from "node:fs";
      setInterval(() => {
        if (!existsSync(new URL("die", import.meta.url))) return;
        writeFileSync(new URL("dead", import.meta.url), "");
        throw new Error("late");
      }, 5);
      export default [];`,
  });
  const executor = new WorkerPool(folder, 1, [join(folder, "plugin.mjs")]);
  const answer = () => executor.invoke({ kind: "shard", engine: "0.0.1" }, new AbortController().signal);
  try {
    await expect(answer()).rejects.toThrow(/engine 0.0.1/);
    writeFileSync(join(folder, "die"), "");
    await until(() => existsSync(join(folder, "dead")));
    rmSync(join(folder, "die"));
    await setTimeout(200);
    // On a busy machine the news may come late, which costs one attempt.
    await expect(answer().catch(answer)).rejects.toThrow(/engine 0.0.1/);
  } finally {
    await executor.close();
  }
}, 20_000);

test("a plan counts all the time that reading took, on a simulated clock", async () => {
  const now = performance.now.bind(performance);
  let calls = 0;
  vi.spyOn(performance, "now").mockImplementation(() => now() + (calls++ > 0 ? 3_600_000 : 0));
  expect((await planStudy(study)).local.seconds).toBeGreaterThanOrEqual(3600);
});
