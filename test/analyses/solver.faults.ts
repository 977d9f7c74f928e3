// A program that misbehaves fails its own case, and leaves nothing behind.

import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cli, cliJson, start, until } from "../support/cli.ts";
import { marked, runArgs, shellSolver, survivors } from "../support/solvers.ts";

const CHILDREN = "sleep 600 & touch $HERE/pid-$!; setsid sleep 600 & touch $HERE/pid-$!";

const FAULTS = [
  [`${CHILDREN}; trap '' TERM; wait`, /stopped: it ran for more than 3 s/],
  ["yes", /printed more than 2 MB/],
  ["yes >&2", /printed more than 2 MB/],
  ["yes > big", /wrote more than 4 MB into its folder/],
  ["i=0; while :; do i=$((i+1)); : > f$i; done", /wrote more than 4 MB/],
  [`${CHILDREN}; answer 1`, /left processes running/],
  ["for i in $(seq 40); do sleep 600 & touch $HERE/pid-$!; done; wait", /more than 20 processes/],
  ["true", /wrote no result.json/],
  ["mkfifo result.json", /not an ordinary file/],
  ["printf '{\"v\": 1.' > result.json", /not one whole JSON object/],
  ["echo '{}' > result.json", /no value for v/],
  ["answer NaN", /v came out as NaN/],
  ["answer 1; seq 1000 >&2; exit 4", /exit code 4. Its standard error ends: \.\.\..* 999 \| 1000$/],
  ["kill -SEGV $$", /signal SIGSEGV/],
  ["no-such-program", /exit code 127.*not found/],
  ['rm -rf "$(dirname "$PWD")"', /wrote no result.json/],
];

test.each(["local", "emulated"])("each fault fails its own case with its cause, on the %s runner", async (runner) => {
  const cases = FAULTS.map(([script], i) => `${2 * i}) ${script};;`).join("\n");
  const { cwd, options, rows } = shellSolver(`case $k in\n${cases}\n*) answer $k;;\nesac`, {
    timeout: 3,
    limits: { output: 2, folder: 4, processes: 20, keep: 1 },
    study: { parameters: { k: { from: 0, to: 2 * FAULTS.length - 1, step: 1 } } },
  });
  await cliJson(runArgs("--runner", runner, "--shard-size", 4), options);
  expect(rows()).toMatchObject(
    FAULTS.flatMap(([, reason], i) => [
      { status: "failed", reason: expect.stringMatching(reason) },
      { status: "ok", v: 2 * i + 1 },
    ]),
  );
  expect([marked(cwd).length > 20, survivors(cwd)]).toEqual([true, []]);
  await cliJson(["inspect", "out", "--row", 7], options);
  expect(readFileSync(join(cwd, "out/inspect/row-7/quakesweep-left-out.txt"), "utf8")).toContain("big");
  await until(() => readdirSync(options.env.TMPDIR).length === 0);
});

test.each([
  ["SIGINT", runArgs()],
  ["SIGHUP", runArgs()],
  ["SIGKILL", runArgs()],
  ["SIGKILL", ["plan", "s.yaml", "--plugin", "own.yaml"]],
  ["SIGINT", runArgs("--runner", "emulated")],
  ["SIGKILL", runArgs("--runner", "emulated")],
])("after %s to the whole of %j, no process or folder is left", async (signal, args) => {
  const { cwd, options } = shellSolver(`touch $HERE/pid-$$; ${CHILDREN}; wait`);
  const { child, done } = start(args, { ...options, detached: true });
  await until(() => marked(cwd).length >= 3);
  process.kill(-child.pid, signal);
  expect((await done).code).not.toBe(0);
  await until(() => survivors(cwd).length === 0 && readdirSync(options.env.TMPDIR).length === 0);
});

test("a longer time limit and --retry-failed solve a case that was stopped", async () => {
  const { options, rows } = shellSolver("[ $k = 2 ] && sleep 2; answer $k");
  await cli(runArgs("--case-timeout", 1), options);
  expect(rows()[1].reason).toBe("stopped: it ran for more than 1 s; --case-timeout allows more");
  expect((await cliJson(runArgs("--retry-failed"), options)).work.solved).toBe(1);
  expect(rows().map(({ v }) => v)).toEqual([1, 2, 3]);
});

test.each([
  ["local", "execFile"],
  ["local", "execFileSync"],
  ["emulated", "execFileSync"],
])("a plugin that is stopped leaves no child: %s, in %s", async (runner, call) => {
  const { cwd, options, rows } = shellSolver("");
  writeFileSync(
    join(cwd, "p.mjs"),
    `import { ${call} } from "node:child_process"; import { z } from "quakesweep";
    export default { name: "own", records: "none", parameters: { k: z.number() }, outputs: { v: "" },
      async solve([{ parameters: { k } }]) {
        if (k === 2) await new Promise(() => ${call}("sh", ["-c", "touch $HERE/pid-$$; exec sleep 600"]));
        return [{ status: "ok", values: { v: k } }];
      } };`,
  );
  const args = ["run", "s.yaml", "--plugin", "p.mjs", "--runner", runner, "--case-timeout", 2, "--shard-size", 1];
  await cliJson([...args, "--out", "out"], options);
  expect(rows()).toMatchObject([{ v: 1 }, { reason: expect.stringContaining("ran for more than 2 s") }, { v: 3 }]);
  await until(() => marked(cwd).length > 0 && survivors(cwd).length === 0);
});
