import { expect, test } from "vitest";
import { VirtualClock } from "../../bench/virtual-clock.ts";
import { Dispatcher } from "../../src/sweep/schedule/dispatcher.ts";
import { TaskError } from "../../src/sweep/schedule/executor.ts";

/** Runs one quick task and one whose invokes go as `fates` say, on a virtual clock. Each is expected to take 1 s. */
async function simulate(fates) {
  const clock = new VirtualClock();
  const invoke = async ({ runId }, signal) => {
    const fate = runId === "quick" ? 1 : fates.shift();
    await clock.sleep(typeof fate === "number" ? 1000 * fate : 10, signal);
    if (signal.aborted || typeof fate === "string") throw new TaskError(signal.aborted ? "transient" : fate, "no");
    return { milliseconds: 1000 * fate };
  };
  const dispatcher = new Dispatcher({ clock, executor: { concurrency: 8, hedges: true, invoke } });
  const done = [];
  const items = ["quick", "other"].map((runId) => ({ task: { kind: "reduce", runId }, seconds: 1 }));
  await clock.run(
    dispatcher.run(items.values(), ({ task }) => {
      done.push(task.runId);
      return [];
    }),
  );
  return { done, seconds: clock.now() / 1000, unused: fates.length };
}

test.each([
  ["needs no hedge when it is on time", [5, 1], 5, 1],
  ["is finished by a hedge", [100, 1, 1], 6.5, 1],
  ["is hedged again when the hedge is throttled", [100, "throttled", "throttled", "throttled", 1], 8, 0],
  ["is hedged again when the hedge straggles too", [100, 100, 1], 12, 0],
  ["is hedged again when the hedge fails", [100, "failed", 1], 6.5, 0],
  ["pays for two hedges at most", [100, 200, 200, 1], 100, 1],
])("a simulated task %s", async (_, fates, seconds, unused) => {
  expect(await simulate(fates)).toEqual({ done: ["quick", "other"], seconds: expect.closeTo(seconds, 0), unused });
});
