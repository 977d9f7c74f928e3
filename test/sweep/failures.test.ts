// The orchestrator on a virtual clock, against simulated workers.

import { expect, test } from "vitest";
import { simulate } from "../../bench/simulated-lambda.ts";
import { VirtualClock } from "../../bench/virtual-clock.ts";
import { domainWith, vocabulary } from "../../src/analyses/domain.ts";
import { loadStudy } from "../../src/study/load/load.ts";
import { prepare } from "../../src/study/prepare.ts";
import { PagedRun, writePages } from "../../src/sweep/job/pages.ts";
import { Plan } from "../../src/sweep/job/plan.ts";
import { layoutOf } from "../../src/sweep/reduce/fan-out.ts";
import { Reducer } from "../../src/sweep/reduce/reducer.ts";
import { Dispatcher } from "../../src/sweep/schedule/dispatcher.ts";
import { TaskError } from "../../src/sweep/schedule/executor.ts";
import { runPhases } from "../../src/sweep/schedule/phases.ts";
import { folderStorage } from "../../src/sweep/store/folder-store.ts";
import { chunksOf, sizeOf } from "../../src/sweep/store/ranges.ts";
import { scratch } from "../support/scratch.ts";

const pastLimit = () => Object.assign(new TaskError("crashed", "exit status 124"), { exitCode: 124 });

/** 10,000 cases in shards of 1,000, each estimated at a millisecond. `fate` gives a task's seconds, or its error. */
async function dispatch(fate, options = { timeLimit: "auto" }) {
  const [clock, notices, stopped] = [new VirtualClock(), [], []];
  let solved = 0;
  const invoke = async (task, signal) => {
    const [seconds, error] = task.failWith ? [0.05] : fate(task, clock);
    await clock.sleep(1000 * Math.min(seconds, task.limit ?? 120, 120), signal);
    if (signal.aborted) throw new TaskError("transient", "abandoned");
    if (seconds > Math.min(task.limit ?? 120, 120))
      throw task.limit < 120 ? pastLimit() : new TaskError("crashed", "Task timed out after 120.00 seconds");
    if (error) throw error;
    return { milliseconds: 1000 * seconds };
  };
  const executor = { concurrency: 8, hedges: true, invoke };
  const dispatcher = new Dispatcher({ clock, executor, onNotice: (text) => notices.push(text), ...options });
  const items = [...chunksOf({ start: 0, end: 10_000 }, 1000)].map((range) => ({
    task: { kind: "shard", range },
    seconds: 1,
  }));
  const error = await clock
    .run(
      dispatcher.run(items.values(), ({ task }) => {
        if (task.failWith) stopped.push([task.range.start, task.failWith]);
        else solved += sizeOf(task.range);
        return [];
      }),
    )
    .catch((thrown) => thrown.message);
  return { solved, stopped, error, notices, paid: dispatcher.usage.milliseconds / 1000, usage: dispatcher.usage };
}

const usual = ({ range }) => [0.05 + sizeOf(range) / 1000];
const at = (index, fate) => (task) => (task.range.start <= index && index < task.range.end ? fate : usual(task));

test.each([
  ["hangs", [Infinity], { timeLimit: "auto" }, /more than 60 s; --case-timeout/, 150],
  ["hangs, under a stated limit", [Infinity], { timeLimit: 2 }, /more than 2 s/, 80],
  ["outlasts its function", [Infinity], {}, /timed out/, 900],
  ["exits", [0.1, new TaskError("crashed", "exit status 3")], {}, /exit status 3/, 20],
])("a case that %s fails alone, for a bounded price", async (_, fate, options, reason, seconds) => {
  const { solved, stopped, notices, paid } = await dispatch(at(4321, fate), options);
  expect([solved, stopped]).toEqual([9999, [[4321, expect.stringMatching(reason)]]]);
  expect(notices.join("\n")).toMatch(/rows 4001 to 5000 is split.*The case of row 4322 fails/s);
  expect(paid).toBeLessThan(seconds);
});

test("cases that are only far slower than their estimate are all solved, and the user hears of them", async () => {
  const { solved, stopped, notices } = await dispatch(at(4321, [45]));
  expect([solved, stopped, notices.join()]).toEqual([
    10_000,
    [],
    expect.stringMatching(/row 4322 is slow: 15 s so far/),
  ]);
});

test.each([
  ["hang", [Infinity]],
  ["exit", [0.1, new TaskError("crashed", "exit status 3")]],
])("if all cases %s, the run stops within half an hour of paid time", async (_, fate) => {
  const { error, paid, notices } = await dispatch(() => fate, { timeLimit: 30 });
  expect([error, paid < 1800, notices.length < 40]).toEqual([expect.stringMatching(/^Too many cases/), true, true]);
});

test.each([
  [120, undefined],
  [Infinity, expect.stringMatching(/did not wake in six minutes/)],
])("a function that wakes after %d s costs nothing meanwhile", async (seconds, error) => {
  const asleep = [0.02, new TaskError("waking", "initializing")];
  const ended = await dispatch((task, clock) => (clock.now() < 1000 * seconds ? asleep : usual(task)));
  expect(ended).toMatchObject({ error, usage: { retries: 0, invokes: error ? 0 : 10 } });
});

test("passes of a second go on from one another, and solve and reduce nothing twice", async () => {
  const study = {
    records: [{ synthetic: "crustal", count: 1 }],
    analysis: "constant-ductility",
    parameters: { period: { from: 0.1, to: 3, count: 100 }, ductility: [2, 4] },
    tables: { t: { summarize: "yieldCoefficient" } },
  };
  const { plan, analysis } = await prepare(await loadStudy(study), domainWith());
  const inputs = Array.from({ length: 5000 }, (_, i) => ({ ...plan.job.inputs[0], id: `${i}` }));
  const large = new Plan({ ...plan.job, inputs });
  const [whole, cut] = [
    await simulate(large, analysis, { seed: 1 }),
    await simulate(large, analysis, { seed: 1, passSeconds: 1 }),
  ];
  expect([whole.done, whole.passes, cut.done, cut.passes > 3]).toEqual([true, 1, true, true]);
  expect(cut.invokes - cut.hedges).toBe(whole.invokes - whole.hedges);
});

test("the root of a reduction is hedged if it straggles", async () => {
  const study = {
    records: [{ synthetic: "crustal", count: 3 }],
    analysis: "elastic-spectrum",
    parameters: { period: 1 },
  };
  const { id, plan } = await prepare(await loadStudy(study), domainWith());
  const [clock, storage, reducer] = [new VirtualClock(), folderStorage(scratch()), new Reducer(plan, vocabulary)];
  const layout = layoutOf(reducer.tree, 1);
  await writePages({ id, plan, storage }, reducer, layout.pageLevel);
  const invoke = ({ node, repeat }, signal) =>
    clock.sleep(node.level > 0 && !repeat ? 100_000 : 400, signal).then(() => ({ milliseconds: 400 }));
  const options = {
    clock,
    layout,
    executor: { concurrency: 8, hedges: true, invoke },
    from: { stage: "reduce", level: 0, index: 0 },
  };
  const { done } = await clock.run(runPhases(await PagedRun.open(id, storage), options));
  expect([done, clock.now() < 10_000]).toEqual([true, true]);
});

test("a case whose time runs out while the run is suspended is tried again", async () => {
  let [jump, attempts] = [0, 0];
  const virtual = new VirtualClock();
  const clock = { now: () => virtual.now() + jump, sleep: (...args) => virtual.sleep(...args) };
  const invoke = async ({ failWith }) => {
    await clock.sleep(700);
    if (failWith || attempts++ > 0) return { milliseconds: 700 };
    jump = 70_000;
    throw pastLimit();
  };
  const dispatcher = new Dispatcher({ clock, timeLimit: 60, executor: { concurrency: 1, invoke } });
  const items = [{ task: { kind: "shard", range: { start: 0, end: 1 } }, seconds: 1 }];
  await virtual.run(dispatcher.run(items.values(), () => []));
  expect(attempts).toBe(2);
});
