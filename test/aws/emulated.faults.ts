// --runner emulated, as the package has it.

import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { NODE_24 } from "../../local/emulator/emulator.ts";
import { cli, cliJson, until } from "../support/cli.ts";
import { fingerprint, scratch } from "../support/scratch.ts";
import { marked, runArgs, shellSolver, survivors } from "../support/solvers.ts";

const EMULATED = ["--runner", "emulated"];
const twenty = { parameters: { k: { from: 1, to: 20, step: 1 } }, tables: { t: { summarize: "v" } } };

test.each([process.execPath, NODE_24])(
  "it reads none of the user's AWS files, and uses no proxy or endpoint of theirs: %s",
  async (node) => {
    const spy = `const fs = require("node:fs"), append = fs.appendFileSync;
    for (const [owner, name] of [[fs, "readFile"], [fs, "readFileSync"], [fs.promises, "readFile"]]) {
      const real = owner[name];
      owner[name] = (path, ...rest) => { if (/users-aws-/.test(path)) append(__dirname + "/read.log", path + "\\n"); return real(path, ...rest); };
    }
    require("node:module").syncBuiltinESMExports();`;
    const cwd = scratch({ "spy.cjs": spy, "users-aws-config": "[default]\\n", "users-aws-keys": "" });
    const closed = "http://127.0.0.1:1";
    const env = {
      NODE_OPTIONS: `--require ${join(cwd, "spy.cjs")}`,
      AWS_CONFIG_FILE: join(cwd, "users-aws-config"),
      AWS_SHARED_CREDENTIALS_FILE: join(cwd, "users-aws-keys"),
      AWS_PROFILE: "production",
      AWS_ENDPOINT_URL: closed,
      HTTP_PROXY: closed,
      no_proxy: "",
    };
    const run = ["run", "demand-spectrum", "--no-report", "--out"];
    const result = await cliJson([...run, "there", ...EMULATED], { cwd, env, node });
    await cliJson(["doctor", ...EMULATED], { cwd, env, node });
    await cliJson([...run, "here"], { cwd });
    expect(result).toMatchObject({ runner: "emulated", cost: { emulated: true } });
    expect(fingerprint(join(cwd, "there"))).toEqual(fingerprint(join(cwd, "here")));
    expect(existsSync(join(cwd, "read.log")) && readFileSync(join(cwd, "read.log"), "utf8")).toBe(false);
    expect((await cli(["deploy", ...EMULATED], { cwd })).code).toBe(2);
    // The real runner does read them, to find its region, so the spy works.
    await cli(["doctor"], { cwd, env: { ...env, AWS_REGION: undefined }, node });
    expect(existsSync(join(cwd, "read.log"))).toBe(true);
  },
);

test("a detached run outlasts its command, is cancelled and resumed, and is fetched from another folder", async () => {
  const script = "while [ ! -e $HERE/go ]; do touch $HERE/pid-$$; sleep 0.1; done; answer $k; echo $k > k.txt";
  const { cwd, options } = shellSolver(script, { keep: ["k.txt"], timeout: 840, study: twenty });
  const { id } = await cliJson(runArgs(...EMULATED, "--detach"), options);
  await until(() => marked(cwd).length > 0);
  expect((await cliJson(["status", join(cwd, "out")], { cwd: scratch() })).status).toBe("detached");
  await cliJson(["cancel", "out"], options);
  await until(() => survivors(cwd).length === 0);
  expect((await cliJson(["status", "out"], options)).status).toBe("interrupted");

  await cliJson(["resume", "out", "--plugin", "own.yaml", "--detach"], options);
  const other = { cwd: scratch() };
  const fetch = ["fetch", id, ...EMULATED, "--emulator-dir", join(cwd, ".quakesweep-emulator"), "--out", "got"];
  const waiting = cliJson([...fetch, "--wait"], other);
  expect(await cli(["fetch", "out"], options)).toMatchObject({ code: 1, stderr: expect.stringMatching(/add --wait/) });
  writeFileSync(join(cwd, "go"), "");
  expect((await waiting).status).toBe("complete");
  await cliJson(["inspect", "got", "--row", 13], other);
  await cliJson(runArgs("--out", "here"), options);
  expect(fingerprint(join(other.cwd, "got"))).toEqual(fingerprint(join(cwd, "here")));
  expect(readFileSync(join(other.cwd, "got/inspect/row-13/k.txt"), "utf8")).toBe("13\n");
});

test("first cases that fail alike stop the run, and failed ones are retried in the bucket or here", async () => {
  const { cwd, options, rows } = shellSolver("touch $HERE/ran-$k; [ $k -le $(cat $HERE/most) ] && answer $k", {
    study: twenty,
  });
  const upTo = (most, ...more) => {
    writeFileSync(join(cwd, "most"), String(most));
    return cli([...runArgs(...more), "--json"], options).then(({ stdout }) => JSON.parse(stdout));
  };
  expect(await upTo(0, ...EMULATED, "--jobs", 100)).toMatchObject({ status: "incomplete" });
  expect(readdirSync(cwd).filter((name) => name.startsWith("ran-"))).toHaveLength(8);
  expect((await cliJson(["inspect", "out", "--row", 1], options)).files.join()).toContain("quakesweep-stderr.txt");

  const outcome = (ok, solved) => ({
    counts: { ok },
    work: { solved },
    tables: { t: { rows: [{ mean: expect.closeTo((ok + 1) / 2) }] } },
  });
  expect(await upTo(10, ...EMULATED)).toMatchObject(outcome(10, 20));
  expect(await upTo(15, ...EMULATED, "--retry-failed", "--out", "other")).toMatchObject(outcome(15, 10));
  // The first folder still has its own failures. It solves some here, and the bucket's tables must not replace them.
  expect(await upTo(18, "--retry-failed")).toMatchObject(outcome(18, 10));
  expect(await upTo(18, ...EMULATED)).toMatchObject(outcome(18, 0));
  expect(await upTo(20, ...EMULATED, "--retry-failed")).toMatchObject(outcome(20, 2));
  expect(await upTo(0, ...EMULATED, "--out", "other")).toMatchObject(outcome(20, 0));
  expect(rows("other")).toEqual(rows());
});

test("an asynchronous plugin finds its files in the function, and only those that it lists", async () => {
  const plugin = `import { defineAnalysis, z } from "quakesweep"; import { readFile } from "node:fs/promises";
    export default defineAnalysis({ name: "own", records: "none", files: ["data/a"], parameters: { k: z.string() }, outputs: { v: "" },
      solve: async ([{ parameters: { k } }]) => [{ status: "ok", values: { v: Number(await readFile(new URL("data/" + k, import.meta.url))) } }] });`;
  const cwd = scratch({
    "lib/p.mjs": plugin,
    "lib/data/a": "5",
    "lib/data/b": "6",
    "s.yaml": "analysis: own\nparameters: { k: [a, b] }",
  });
  await cliJson(["run", "s.yaml", "--plugin", "lib/p.mjs", ...EMULATED, "--out", "out", "--no-report"], { cwd });
  expect(readFileSync(join(cwd, "out/cases.csv"), "utf8")).toMatch(/,a,ok,.*5.*\n.*,b,failed,.*ENOENT/);
});

test("a case that outlasts its function, or kills it, fails alone", async () => {
  const script = "[ $k = 1 ] && sleep 600; [ $k = 2 ] && kill -9 $PPID; answer $k";
  const { options, rows } = shellSolver(script, { lambda: { timeout: 10 } });
  const { stderr } = await cli(runArgs(...EMULATED), options);
  expect(stderr).toContain("On Lambda, a case of own is stopped after about 3 s, and not 600 s");
  expect(rows().map(({ reason, v }) => reason || v)).toEqual([
    expect.stringMatching(/^stopped: it ran for more than [34] s/),
    expect.stringMatching(/^stopped: Runtime exited/),
    3,
  ]);
});
