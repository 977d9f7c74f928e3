// The ways of a real account, as the gateway emulates them.

import dns from "node:dns";
import { once } from "node:events";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { createServer, request } from "node:http";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { afterEach, describe, expect, test, vi } from "vitest";
import { errorReply } from "../../emulator/calls.ts";
import { BUCKET } from "../../emulator/names.ts";
import { lambdaExecutor } from "../../src/aws/lambda-executor.ts";
import { proxyFor } from "../../src/aws/network.ts";
import { s3Store } from "../../src/aws/s3-store.ts";
import { COMMAND, cli, launch } from "../support/cli.ts";
import { taskOf, useEmulator } from "../support/emulated.ts";
import { recordFolder, scratch } from "../support/scratch.ts";

const aws = useEmulator();
const records = recordFolder(2);
let runs = 0;
const fresh = (...more) => [
  "run",
  "residual-displacement",
  "--records",
  records,
  "--set",
  `period=${++runs}`,
  "--no-report",
  "--out",
  scratch(),
  ...more,
];

function useEnvironment(changes = {}) {
  for (const [name, value] of Object.entries({ ...aws.env, ...changes }))
    if (name.startsWith("AWS_")) vi.stubEnv(name, value);
}
afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

async function listening(server, use) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  return use(server.address().port).finally(() => server.close().closeAllConnections());
}

describe("deploy, with a stand-in for the CDK's command", () => {
  const home = scratch({
    credentials:
      "[default]\naws_access_key_id=admin111111111111\naws_secret_access_key=x\n[work]\naws_access_key_id=admin222222222222\naws_secret_access_key=x\n",
    "cdk.cjs": `if (/bin.cdk$/.test(process.argv[1])) {
      const { appendFileSync, readFileSync } = require("node:fs");
      const args = process.argv.slice(2);
      const { environment } = JSON.parse(readFileSync(args[args.indexOf("--app") + 1] + "/manifest.json")).artifacts.Quakesweep;
      appendFileSync("steps", JSON.stringify({ line: args.join(" "), environment, key: process.env.AWS_ACCESS_KEY_ID }) + "\\n");
      process.exit(0);
    }`,
  });
  async function deploy(...flags) {
    const cwd = scratch({ steps: "" });
    const env = {
      ...aws.env,
      AWS_ACCESS_KEY_ID: "admin111111111111",
      AWS_SHARED_CREDENTIALS_FILE: join(home, "credentials"),
      NODE_OPTIONS: `--require ${join(home, "cdk.cjs")}`,
    };
    const ended = await cli(["deploy", ...flags], { cwd, env });
    return { ...ended, steps: readFileSync(join(cwd, "steps"), "utf8").split("\n").filter(Boolean).map(JSON.parse) };
  }

  test.each([[["--profile", "work"]], [["--", "--profile=work"]]])(
    "%j holds for every step, and the account is named first",
    async (flags) => {
      const before = aws.calls.length;
      const { code, stderr, steps } = await deploy("--yes", ...flags);
      const environment = "aws://222222222222/us-east-1";
      expect([code, stderr]).toEqual([0, expect.stringContaining("to account 222222222222 in us-east-1")]);
      expect(steps).toEqual([
        { line: expect.stringMatching(/^bootstrap aws:..222222222222.us-east-1 .*--profile work/), environment },
        { line: expect.stringMatching(/^deploy --require-approval never .*--profile work/), environment },
      ]);
      expect(new Set(aws.calls.slice(before).map(({ caller }) => caller))).toEqual(new Set(["admin222222222222"]));
    },
  );

  test.each([
    ["ROLLBACK_COMPLETE", 2],
    ["REVIEW_IN_PROGRESS", 2],
    ["UPDATE_ROLLBACK_COMPLETE", 1],
  ])("a toolkit in %s takes %i steps", async (status, count) => {
    aws.plane.account.toolkit = status;
    expect((await deploy("--yes")).steps).toHaveLength(count);
  });

  test("without a terminal it asks for --yes before it does anything", async () => {
    expect(await deploy()).toMatchObject({ code: 2, stderr: expect.stringContaining("--yes"), steps: [] });
  });

  test("under umask 027 the bundles can be read by all, and --synth replaces no file of the user's", async () => {
    const out = scratch();
    await launch("sh", ["-c", 'umask 027; exec "$@"', "sh", process.execPath, COMMAND, "deploy", "--synth", out]).done;
    const bundles = readdirSync(out).filter((name) => name.startsWith("asset."));
    expect(bundles.map((name) => statSync(join(out, name, "index.mjs")).mode & 0o777)).toEqual([0o644, 0o644, 0o644]);
    expect((await cli(["deploy", "--synth", scratch({ "manifest.json": "mine" })])).code).toBe(2);
  });
});

describe("functions that have been idle for weeks", () => {
  test("are waited for, each apart, with no attempt used and nothing charged", async () => {
    let billable = 0;
    aws.plane.account.asleep = { shard: 16_000, reduce: 1000 };
    aws.gateway.intercept = (call, forward) => {
      billable += Number(taskOf(call) !== undefined);
      return forward(call);
    };
    const { code, stdout, stderr } = await aws.cli(fresh("--json"));
    expect([code, stderr.match(/being woken/g).length]).toEqual([0, 2]);
    expect(JSON.parse(stdout).cost).toMatchObject({ retries: 0, invokes: billable });
  });

  test("are waited for by doctor", async () => {
    aws.plane.account.asleep = { shard: 500, reduce: 1500 };
    expect(await aws.cli(["doctor"])).toMatchObject({ code: 0, stderr: expect.stringContaining("being woken") });
    expect(aws.plane.account.asleep).toEqual({});
  });

  test("are waited for by the state machine, for over five minutes", async () => {
    aws.plane.account.asleep = { drive: 1000, shard: 1000 };
    const { id } = await aws.json(fresh("--detach"));
    await aws.idle();
    expect((await aws.json(["status", id])).status).toBe("complete");
    const { Retry } = aws.plane.stack.machine.definition.States.Drive;
    const { IntervalSeconds, BackoffRate, MaxAttempts, MaxDelaySeconds } = Retry.find(({ ErrorEquals }) =>
      ErrorEquals.includes("Lambda.CodeArtifactUserPendingException"),
    );
    const waits = Array.from({ length: MaxAttempts }, (_, i) =>
      Math.min(MaxDelaySeconds, IntervalSeconds * BackoffRate ** i),
    );
    expect(waits.reduce((a, b) => a + b)).toBeGreaterThan(300);
  });
});

describe("a proxy", () => {
  test.each([
    ["proxy:8080", "", "http://proxy:8080"],
    ["https://proxy", "other.test", "https://proxy"],
    ["http://proxy", "localhost,service.test", ""],
    ["http://proxy", ".service.test", ""],
  ])("is read from HTTPS_PROXY=%s and NO_PROXY=%s", (proxy, exempt, wanted) => {
    for (const [name, value] of Object.entries({ https_proxy: proxy, no_proxy: exempt, NO_PROXY: "" }))
      vi.stubEnv(name, value);
    expect(proxyFor({ protocol: "https:", hostname: "s3.region.service.test" })).toBe(wanted);
  });

  test("carries every call of a run, unless NO_PROXY names the host", async () => {
    let carried = 0;
    const proxy = createServer((incoming, response) => {
      carried++;
      const onward = request(incoming.url, { method: incoming.method, headers: incoming.headers }, (answer) =>
        answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
      );
      incoming.pipe(onward);
    });
    await listening(proxy, async (port) => {
      const env = { http_proxy: `http://127.0.0.1:${port}`, no_proxy: "", NO_PROXY: "" };
      const before = aws.calls.length;
      await aws.json(fresh(), { env });
      const own = aws.calls.slice(before).filter(({ caller }) => caller === "dummy").length;
      await aws.json(["doctor"], { env: { ...env, NO_PROXY: "127.0.0.1" } });
      expect([carried, own > 10]).toEqual([own, true]);
    });
  });

  test("in HTTPS_PROXY is asked for a tunnel, and its wish for a password is explained", async () => {
    const asked = [];
    const proxy = createServer().on("connect", ({ url }, socket) => {
      asked.push(url);
      socket.end("HTTP/1.1 407 Proxy Authentication Required\r\nContent-Length: 0\r\n\r\n");
    });
    await listening(proxy, async (port) => {
      const env = {
        https_proxy: "",
        HTTPS_PROXY: `127.0.0.1:${port}`,
        no_proxy: "",
        NO_PROXY: "",
        AWS_ENDPOINT_URL: "https://127.0.0.1:1",
      };
      expect((await aws.cli(["runs"], { env })).stderr).toMatch(/proxy wants a name and a password/);
      expect(asked).toContain("127.0.0.1:1");
    });
  });
});

describe("the line", () => {
  const task = { kind: "shard", runId: "", engine: "none", range: { start: 0, end: 0 } };
  const workers = { shardFunction: "f", workerTimeout: 60 };
  const invoke = (executor) => executor.invoke(task, new AbortController().signal);

  test("999 invokes at once share their look-ups", async () => {
    const lookup = vi.spyOn(dns, "lookup").mockImplementation((_host, _options, answer) => {
      void setTimeout(25).then(() => answer(null, [{ address: "127.0.0.1", family: 4 }]));
    });
    useEnvironment({
      AWS_ENDPOINT_URL: aws.env.AWS_ENDPOINT_URL.replace("127.0.0.1", "localhost"),
      AWS_ACCESS_KEY_ID: "admin000000000000",
    });
    aws.gateway.intercept = () => setTimeout(200, { status: 200, body: '{"receipt":{"milliseconds":1}}' });
    const executor = lambdaExecutor(workers, 999);
    expect(await Promise.all(Array.from({ length: 999 }, () => invoke(executor)))).toHaveLength(999);
    await executor.close();
    expect(lookup.mock.calls.length).toBeOneOf([1, 2, 3]);
  });

  test("only what reached a function is charged", async () => {
    useEnvironment({ AWS_ENDPOINT_URL: "http://127.0.0.1:1" });
    await expect(invoke(lambdaExecutor(workers, 1))).rejects.toMatchObject({ kind: "transient", billable: false });
    let [seen, billable] = [0, 0];
    aws.gateway.intercept = async (call, forward) => {
      if (taskOf(call) && seen++ < 3) return errorReply(call, 503, "ServiceException", "Try again.");
      billable += Number(taskOf(call) !== undefined);
      return forward(call);
    };
    const { stdout, stderr } = await aws.cli(fresh("--json"));
    expect([JSON.parse(stdout).cost, stderr]).toMatchObject([
      { invokes: billable, retries: 3 },
      expect.stringMatching(/rows 1 to 24 is tried again/),
    ]);
  });

  test.each([
    ["steady, it may outlast the limit", [100], 1],
    ["silent, it starts again", [60_000, 0], 2],
  ])("if a download is %s", async (_, pauses, requests) => {
    useEnvironment();
    let count = 0;
    aws.gateway.intercept = async () => ({
      status: 200,
      body: "x".repeat(30),
      drip: { bytes: 1, milliseconds: pauses[count++] },
    });
    expect([(await s3Store(BUCKET, undefined, 1.5).get("records/a")).length, count]).toEqual([30, requests]);
  });
});

describe("refusals are told apart", () => {
  test("a clock that is twenty minutes out is corrected, in the client and in the functions", async () => {
    // The functions stay warm, so the second run finds their clocks put right again.
    for (const minutes of [20, 0]) {
      aws.plane.account.skew = minutes * 60_000;
      expect(await aws.json(fresh())).toMatchObject({ status: "complete", cost: { retries: 0 } });
    }
  });

  test("one that cannot be corrected is named", async () => {
    aws.gateway.intercept = async (call) =>
      errorReply(call, 403, "SignatureDoesNotMatch", "Signature expired: too early");
    expect((await aws.cli(["runs"])).stderr).toMatch(/^This machine's clock.*AWS says: Signature expired/);
  });

  test.each(["cloudformation", "s3", "lambda"])(
    "an organisation's policy on %s gets no advice on the operator's",
    async (service) => {
      aws.plane.account.barred = [service];
      const { stderr } = await aws.cli(fresh());
      expect(stderr).toMatch(/organisation's own rules \(service control policy\).*AWS says: User: arn/);
      expect(stderr).not.toContain("operator policy");
    },
  );

  test.each([[["--stack", "Other"]], [["--region", "eu-west-1"]]])(
    "an operator who gives %j is asked to check that first",
    async (flags) => {
      expect((await aws.cli(["runs", ...flags])).stderr).toMatch(
        /denied.*If the stack has another name or region.*AWS says/,
      );
      expect(aws.denied.splice(0)).toHaveLength(1);
    },
  );
});

test("--profile signs every call of a run, whatever keys the environment has", async () => {
  const home = scratch({ credentials: "[work]\naws_access_key_id=admin000000000000\naws_secret_access_key=x\n" });
  const [env, before] = [{ AWS_SHARED_CREDENTIALS_FILE: join(home, "credentials") }, aws.calls.length];
  const { stdout, stderr } = await aws.cli(fresh("--profile", "work", "--detach"), { env });
  await aws.idle();
  await aws.json(fresh("--profile", "work"), { env });
  expect([stdout, stderr]).toEqual([
    expect.stringMatching(/fetch \S+ --profile work/),
    expect.not.stringContaining("credential"),
  ]);
  expect(aws.calls.slice(before).filter(({ caller }) => caller === "dummy")).toEqual([]);
});
