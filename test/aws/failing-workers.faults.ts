import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { beforeAll, expect, test } from "vitest";
import { functionError, throttleReply } from "../../emulator/calls.ts";
import { FAULT_KINDS, seededFaults } from "../../local/emulator/faults.ts";
import { cliJson, launch, until } from "../support/cli.ts";
import { taskOf, useEmulator } from "../support/emulated.ts";
import { fingerprint, recordFolder, scratch } from "../support/scratch.ts";
import { describeShared, shared } from "../support/shared.ts";

const aws = useEmulator();
const records = recordFolder(9);
let wanted = [];
let runs = 0;

/** A run of 1,080 cases that the bucket has not seen. Its name is in no CSV file. */
function fresh() {
  const folder = scratch();
  const parameters = {
    model: "takeda",
    period: { from: 0.2, to: 2, count: 10 },
    postYieldRatio: { from: -0.05, to: 0.06, count: 12 },
    ductility: 4,
  };
  const tables = {
    t: { summarize: "residualRatio", by: ["postYieldRatio"], percentiles: [50] },
    f: { fit: "yieldCoefficient", terms: { a: "period", b: 1 } },
  };
  writeFileSync(
    join(folder, "study.json"),
    JSON.stringify({ name: `run${runs++}`, records, analysis: "constant-ductility", parameters, tables }),
  );
  const out = join(folder, "out");
  return { out, args: (...more) => ["run", join(folder, "study.json"), "--no-report", "--out", out, ...more] };
}

const csvOf = (out) => Object.entries(fingerprint(out)).filter(([name]) => name.endsWith(".csv"));
const finished = (run) =>
  until(() => [...aws.plane.executions.values()].every(({ status }) => status !== "RUNNING")).then(() =>
    aws.json(["fetch", run, "--no-report"]),
  );
const SMALL = ["--shard-size", 20, "--reduce-size", 200];

beforeAll(async () => {
  const { out, args } = fresh();
  await cliJson(args());
  wanted = csvOf(out);
});

test.each([...FAULT_KINDS.map((kind) => [kind, [kind]]), ["all of those", FAULT_KINDS]])(
  "a fifth of calls failing with %s changes no byte",
  async (_, kinds) => {
    const [{ out, args }, tally] = [fresh(), {}];
    aws.gateway.intercept = seededFaults(runs, 0.2, kinds, tally);
    await aws.json(args(...SMALL));
    expect(csvOf(out)).toEqual(wanted);
    expect(Object.values(tally).reduce((a, b) => a + b, 0)).toBeGreaterThan(3);
  },
);

test("nor do they through the state machine", async () => {
  const { out, args } = fresh();
  aws.gateway.intercept = seededFaults(99, 0.2, FAULT_KINDS, {});
  await aws.json(args(...SMALL, "--detach"));
  expect((await finished(out)).status).toBe("complete");
  expect(csvOf(out)).toEqual(wanted);
});

test("status and fetch print the notices of a detached run", async () => {
  const { out, args } = fresh();
  let failures = 0;
  aws.gateway.intercept = async (call, forward) =>
    taskOf(call)?.range?.start === 240 && failures++ === 0 ? functionError("out of memory") : forward(call);
  await aws.json(args("--shard-size", 120, "--detach", "--xlsx"));
  await until(() => [...aws.plane.executions.values()].every(({ status }) => status !== "RUNNING"));
  for (const command of ["status", "fetch"])
    expect(await aws.cli([command, out])).toMatchObject({
      code: 0,
      stderr: expect.stringMatching(/rows 241 to 360.*out of memory/),
    });
  expect(existsSync(join(out, "tables.xlsx"))).toBe(true);
});

test("nor does a killed orchestrator, whose successor solves only the rest", async () => {
  const { out, args } = fresh();
  const { child, done } = aws.start(args(...SMALL));
  let replies = 0;
  aws.gateway.intercept = async (call, forward) => {
    const reply = await forward(call);
    if (taskOf(call) && ++replies === 20) child.kill("SIGKILL");
    return reply;
  };
  await done;
  aws.gateway.intercept = seededFaults(7, 0.2, ["429", "503", "409"], {});
  expect((await aws.json(["resume", out, "--no-report"])).work.solved).toBeLessThanOrEqual(1080 - 400);
  expect(csvOf(out)).toEqual(wanted);
});

test("nor do two orchestrators at once, with different shards", async () => {
  const [{ out, args }, other] = [fresh(), scratch()];
  aws.gateway.intercept = seededFaults(8, 0.2, FAULT_KINDS, {});
  await Promise.all([aws.json(args(...SMALL)), aws.json(args("--shard-size", 33, "--out", other))]);
  expect([csvOf(out), csvOf(other)]).toEqual([wanted, wanted]);
});

test("nor do 1,080 shards, with more than 50 invokes in flight", async () => {
  const { out, args } = fresh();
  let most = 0;
  aws.plane.quota = 1000;
  aws.gateway.intercept = (call, forward) => {
    most = Math.max(most, aws.gateway.inFlight);
    return forward(call);
  };
  const { cost } = await aws.json(args("--shard-size", 1, "--jobs", 120));
  expect([cost.invokes > 1080, most > 100]).toEqual([true, true]);
  expect(csvOf(out)).toEqual(wanted);
});

test("on a quota of 10 it backs off, and throttles use up no attempts", async () => {
  const { out, args } = fresh();
  let refusals = 0;
  aws.gateway.intercept = async (call, forward) =>
    taskOf(call)?.range?.start === 0 && refusals++ < 15 ? throttleReply(call) : forward(call);
  const { cost } = await aws.json(args("--shard-size", 4, "--jobs", 100));
  expect(cost).toMatchObject({ retries: 0, throttles: expect.toSatisfy((count) => count > 20 && count < 5 * 270) });
  expect(csvOf(out)).toEqual(wanted);
});

test("a straggler gets a second invoke", async () => {
  const { out, args } = fresh();
  aws.gateway.intercept = (call, forward) =>
    taskOf(call)?.range?.start === 100 && !taskOf(call).repeat
      ? setTimeout(130_000, undefined, { ref: false })
      : forward(call);
  expect((await aws.json(args("--shard-size", 100))).cost).toMatchObject({
    retries: 0,
    hedges: expect.toSatisfy((count) => count >= 1),
  });
  expect(csvOf(out)).toEqual(wanted);
});

test.each([[[]], [["--detach"]]])(
  "a shard that always fails is named, the rest finish, and the run is incomplete %j",
  async (flags) => {
    const { out, args } = fresh();
    aws.gateway.intercept = async (call, forward) =>
      taskOf(call)?.range?.start === 240 ? functionError("out of memory") : forward(call);
    let ended = await aws.cli(args("--shard-size", 120, ...flags));
    if (flags.length > 0) ended = await finished(out).catch((error) => ({ code: 1, stderr: error.message }));
    expect(ended).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/shard of rows 241 to 360 failed: out of memory\nThe run is incomplete/),
    });
    expect(JSON.parse((await aws.cli(["status", out, "--json"])).stdout)).toMatchObject({
      status: "incomplete",
      solved: 960,
    });
    aws.gateway.intercept = undefined;
    expect((await aws.json(["resume", out, "--no-report"])).work.solved).toBe(120);
    expect(csvOf(out)).toEqual(wanted);
  },
);

test("a large reduction fans out, and no function reads more than its limit", async () => {
  const [{ out, args }, tasks] = [fresh(), []];
  aws.gateway.intercept = (call, forward) => {
    if (taskOf(call)?.kind === "reduce" && !taskOf(call).repeat) tasks.push(taskOf(call));
    return forward(call);
  };
  await aws.json(args("--shard-size", 40, "--reduce-size", 120));
  expect(tasks.map(({ node, from }) => `${node.level} ${from.shards?.length ?? "sums"}`)).toEqual([
    ...new Array(9).fill("0 3"),
    "2 sums",
    "2 sums",
    "2 sums",
    "4 sums",
  ]);
  expect(csvOf(out)).toEqual(wanted);
});

describeShared("the 7,560 cases on 63 real records", () => {
  test("give the same bytes locally, attached, and through the state machine", async () => {
    const [local, attached, detached] = [scratch(), scratch(), scratch()];
    const args = (out) => [
      "run",
      "residual-displacement",
      "--records",
      shared("records/peer-63"),
      "--no-report",
      "--out",
      out,
    ];
    await cliJson(args(local));
    // The script has a bucket of its own, so neither run finds the other's results.
    const script = await launch("npm", ["run", "--silent", "emulate", "--", ...args(detached), "--detach", "--json"])
      .done;
    expect([script.code, JSON.parse(script.stdout)]).toMatchObject([
      0,
      { status: "complete", cases: 7560, cost: { emulated: true } },
    ]);
    expect((await aws.json(args(attached))).work.solved).toBe(7560);
    expect([fingerprint(attached), fingerprint(detached)]).toEqual([fingerprint(local), fingerprint(local)]);
  });
});
