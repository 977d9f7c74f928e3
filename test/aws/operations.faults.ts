import { existsSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { Duration } from "aws-cdk-lib";
import { expect, test } from "vitest";
import { errorReply } from "../../emulator/calls.ts";
import { cliJson, until } from "../support/cli.ts";
import { useEmulator } from "../support/emulated.ts";
import { fingerprint, recordFolder, scratch } from "../support/scratch.ts";
import { ROOT, readCsv } from "../support/shared.ts";

/** Each case takes 100 ms, and claims to take a microsecond. */
const slowFolder = scratch({
  "slow.mjs": `import { z } from ${JSON.stringify(join(ROOT, "node_modules/zod/index.js"))};
    const nap = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);
    export default { name: "slow", records: "none", parameters: { x: z.number() }, outputs: { y: "" }, cost: () => 1e-6,
      solve: (cases) => cases.map(({ parameters }) => ({ status: nap() && "ok", values: { y: 2 * parameters.x } })) };`,
  "slow.yaml": "analysis: slow\nparameters: { x: 1 }",
});
const [SLOW, EXAMPLE] = [join(slowFolder, "slow.mjs"), join(ROOT, "examples/absolute-velocity.mjs")];
const aws = useEmulator({
  plugins: [SLOW, EXAMPLE],
  workerTimeout: Duration.seconds(6),
  driverTimeout: Duration.seconds(12),
});

const slow = (out, count, ...more) => [
  "run",
  join(slowFolder, "slow.yaml"),
  "--plugin",
  SLOW,
  "--set",
  `x={from: 1, to: ${count}, step: 1}`,
  "--no-report",
  "--out",
  out,
  ...more,
];
const records = recordFolder(3);
const quick = (out, ...more) => [
  "run",
  "residual-displacement",
  "--records",
  records,
  ...["--direction", "horizontal", "--sensor-place", "surface"],
  "--no-report",
  "--out",
  out,
  ...more,
];
const invokes = () => aws.calls.filter((call) => call.action === "lambda:InvokeFunction").length;

test("a shard near its deadline saves what it has, and the rest is picked up", async () => {
  const out = scratch();
  // This warms the function: the stand-in counts a cold start against the timeout, but not against the time left.
  await aws.json(["doctor"]);
  const { cost } = await aws.json(slow(out, 70));
  expect(cost).toMatchObject({ retries: 0, invokes: expect.toSatisfy((count) => count >= 3) });
  expect(readCsv(join(out, "cases.csv")).map((row) => row.y)).toEqual(
    Array.from({ length: 70 }, (_, i) => 2 * (i + 1)),
  );
});

test("a detached run outlasts one pass of the driver, and is listed, followed and fetched by its id", async () => {
  const before = aws.calls.length;
  const { id, status } = await aws.json(slow(scratch(), 60, "--detach", "--jobs", 1, "--shard-size", 5));
  expect(status).toBe("detached");
  expect(await aws.cli(["fetch", id])).toMatchObject({ code: 1, stderr: expect.stringMatching(/of 60 cases so far/) });
  await aws.idle();
  expect(aws.calls.slice(before).filter((call) => call.caller === aws.plane.stack.machine.role).length).toBeGreaterThan(
    1,
  );
  expect((await aws.json(["runs"])).runs).toContainEqual(
    expect.objectContaining({ id, status: "complete", solved: 60 }),
  );
  const cwd = scratch();
  await aws.json(["fetch", id, "--no-report"], { cwd });
  expect(readCsv(join(cwd, "runs", id, "cases.csv"))).toHaveLength(60);
});

test.each([
  ["Ctrl-C", []],
  ["cancel", ["--detach"]],
])("%s stops the spending, and resume finishes the run", async (how, flags) => {
  const [out, count, before] = [scratch(), 100 + flags.length, invokes()];
  const { child, done } = aws.start(slow(out, count, "--jobs", 1, "--shard-size", 2, ...flags));
  await until(() => invokes() > before + 3);
  if (how === "Ctrl-C") {
    child.kill("SIGINT");
    expect(await done).toMatchObject({
      code: 130,
      stderr: expect.stringContaining(`quakesweep resume ${out} --plugin`),
    });
  } else await done.then(() => aws.json(["cancel", out]));
  await aws.idle();
  const stopped = invokes();
  expect(await aws.json(["status", out])).toMatchObject({
    status: "interrupted",
    solved: expect.toSatisfy((solved) => solved > 0 && solved < count),
  });
  await setTimeout(500);
  expect(invokes()).toBe(stopped);
  expect((await aws.json(["resume", out, "--plugin", SLOW, "--shard-size", 10, "--no-report"])).counts.ok).toBe(count);
});

test("--max-cost refuses a run that is estimated over it, and stops one that turns out so", async () => {
  const before = invokes();
  expect(await aws.cli(quick(scratch(), "--max-cost", 1e-6))).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/would cost about \$0\.0+\d+, which is over --max-cost/),
  });
  expect(invokes()).toBe(before);
  const { code, stdout } = await aws.cli(
    slow(scratch(), 200, "--max-cost", 0.0003, "--jobs", 2, "--shard-size", 10, "--json"),
  );
  const { status, failures, cost } = JSON.parse(stdout);
  expect([code, status, failures[0].message]).toEqual([
    1,
    "incomplete",
    expect.stringMatching(/not to pass --max-cost/),
  ]);
  expect(cost.dollars).toSatisfy((dollars) => dollars > 0.0001 && dollars < 0.0004);
});

test("records go up once, warm functions keep them, and cases solved locally are not paid for again", async () => {
  const [local, before] = [scratch(), aws.calls.length];
  await aws.json(quick(scratch(), "--set", "damping=0.03", "--shard-size", 3, "--jobs", 1));
  await cliJson(quick(local, "--set", "period=1,2"));
  expect((await aws.json(quick(scratch(), "--set", "period=1,2,3", "--reuse", local))).work).toMatchObject({
    solved: 36,
    reused: 72,
  });
  const touches = (method) =>
    aws.calls.slice(before).filter((call) => call.method === method && call.resource.includes("/records/")).length;
  expect([touches("PUT"), touches("GET") <= 18]).toEqual([3, true]);
});

test("a finished run opens whole after its partial results have expired", async () => {
  const [first, second] = [scratch(), scratch()];
  const { id } = await aws.json(quick(first, "--set", "damping=0.04"));
  aws.gateway.intercept = async (call, forward) =>
    /partial(?:\/|%2F)/.test(call.path) ? errorReply(call, 404, "NoSuchKey", "expired") : forward(call);
  await aws.json(["fetch", id, "--out", second, "--no-report"]);
  expect(fingerprint(second)).toEqual(fingerprint(first));
});

test("the worked example of a user's analysis gives the same bytes on both runners", async () => {
  const args = (out) => [
    "run",
    join(ROOT, "examples/absolute-velocity.yaml"),
    "--plugin",
    EXAMPLE,
    "--no-report",
    "--out",
    out,
  ];
  const [local, remote] = [scratch(), scratch()];
  const { tables } = await cliJson([...args(local), "--jobs", 2]);
  expect(tables.cav.rows.map((row) => row.mean)).toEqual(tables.cav.rows.map((row) => row.mean).sort((a, b) => b - a));
  await aws.json(args(remote));
  expect(fingerprint(remote)).toEqual(fingerprint(local));
});

const ADMINISTRATOR = { AWS_ACCESS_KEY_ID: "admin000000000000" };
const denying = (service) => async (call, forward) =>
  call.service === service ? errorReply(call, 403, "AccessDenied", "no") : forward(call);
const otherEngine = async (call, forward) =>
  forward(call).then((reply) =>
    call.service === "cloudformation"
      ? { ...reply, body: reply.body.replace(/"engine":"[^"]*"/, '"engine":"0.0.1"') }
      : reply,
  );

test.each([
  [
    "missing credentials",
    { AWS_ACCESS_KEY_ID: undefined, AWS_SECRET_ACCESS_KEY: undefined },
    [],
    undefined,
    /^No AWS credentials were found.*aws configure/,
  ],
  ["no region", { AWS_REGION: undefined }, [], undefined, /^No AWS region is set. Pass --region/],
  [
    "a missing stack",
    ADMINISTRATOR,
    ["--stack", "Other"],
    undefined,
    /^There is no stack Other in us-east-1.*quakesweep deploy/,
  ],
  [
    "the wrong region",
    ADMINISTRATOR,
    ["--region", "eu-west-1"],
    undefined,
    /^There is no stack Quakesweep in eu-west-1. If it is in another region/,
  ],
  [
    "a denied stack",
    {},
    [],
    denying("cloudformation"),
    /^Access was denied to cloudformation:DescribeStacks.*operator policy/,
  ],
  ["a denied bucket", {}, [], denying("s3"), /^Access was denied to s3:.*operator policy/],
  ["a denied function", {}, [], denying("lambda"), /^Access was denied to lambda:InvokeFunction.*operator policy/],
  ["another engine", {}, [], otherEngine, /^The stack Quakesweep runs engine 0.0.1.*never mixed/],
])("%s gives one clear message, from run and from doctor", async (_, env, flags, intercept, message) => {
  aws.gateway.intercept = intercept;
  const [out, before] = [scratch(), aws.calls.length];
  const { code, stderr } = await aws.cli(quick(out, ...flags), { env });
  expect([
    code > 0,
    stderr
      .trim()
      .split("\n")
      .filter((line) => !/^(Running|Warning: .*its baseline)/.test(line)),
  ]).toEqual([true, [expect.stringMatching(message)]]);
  // Nothing is retried at length.
  expect([aws.calls.length - before < 40, existsSync(join(out, "cases.csv"))]).toEqual([true, false]);
  const doctor = await aws.cli(["doctor", "--json", ...flags], { env });
  expect([doctor.code, JSON.parse(doctor.stdout).checks.find((check) => check.result === "failed").detail]).toEqual([
    1,
    expect.stringMatching(message),
  ]);
});

test("doctor passes a sound stack, and warns of a small quota", async () => {
  const { checks } = await aws.json(["doctor"]);
  expect(checks.map(({ name, result }) => `${name} ${result}`)).toEqual([
    "region ok",
    "credentials ok",
    "stack ok",
    "versions ok",
    "bucket ok",
    "function ok",
    "concurrency warning",
  ]);
});

test("the gateway refuses a call that its caller's policy lacks, so the other tests' calls were all allowed", async () => {
  const shard = aws.plane.stack.functions.find(({ name }) => name.includes("shard"));
  const roles = aws.plane.stack.functions.map(({ role }) => role);
  expect((await aws.cli(["runs"], { env: { AWS_ACCESS_KEY_ID: shard.role } })).stderr).toMatch(/Access was denied/);
  expect(aws.denied.splice(0)).toMatchObject([{ caller: shard.role, action: "cloudformation:DescribeStacks" }]);
  expect(
    roles.filter((role) => aws.calls.some((call) => call.caller === role && call.action === "s3:PutObject")),
  ).toEqual(roles);
});
