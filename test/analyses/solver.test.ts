// A solver that is a program has all that a built-in analysis has.

import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { spreadOver } from "../../src/sweep/schedule/first-cases.ts";
import { cli, cliJson } from "../support/cli.ts";
import { noise, recordFolder } from "../support/scratch.ts";
import { runArgs, shellSolver } from "../support/solvers.ts";

const text = (cwd, path) => readFileSync(join(cwd, path), "utf8");

test("the program gets its values as data and its record scaled, and inspect brings back what it keeps", async () => {
  const label = `$(touch x); "a" 'b'`;
  const { cwd, options, rows } = shellSolver("answer $k", {
    parameters: { k: "m", label: { type: "text", default: "plain" } },
    keep: ["case.json", "*.txt"],
    study: { records: recordFolder(1), parameters: { k: 2, label, intensity: 3, intensityMeasure: "pga" } },
  });
  await cliJson(runArgs(), options);
  const { acceleration } = noise(0);
  const factor = 3 / Math.max(...acceleration.map(Math.abs));
  expect(rows()).toMatchObject([{ v: 2, status: "ok", scaleFactor: expect.closeTo(factor, 12) }]);
  await cliJson(["inspect", "out", "--row", 1], options);
  expect(JSON.parse(text(cwd, "out/inspect/row-1/case.json"))).toEqual({
    parameters: { k: 2, label },
    dt: 0.01,
    samples: 600,
  });
  const motion = text(cwd, "out/inspect/row-1/motion.txt").trimEnd().split("\n").map(Number);
  expect(motion).toEqual([...acceleration].map((a) => expect.closeTo(a * factor, 12)));
});

test("plan tries one case, and with no records there is no motion", async () => {
  const { options } = shellSolver("answer 7");
  expect((await cliJson(["plan", "s.yaml", "--plugin", "own.yaml"], options)).trial).toMatchObject({
    given: { case: { parameters: { k: 1 } }, files: ["case.json", "own.sh"] },
    values: { v: 7 },
  });
  const failing = shellSolver("echo half > part.txt; echo no licence >&2; exit 3");
  const { code, stdout } = await cli(["plan", "s.yaml", "--plugin", "own.yaml"], failing.options);
  expect([code, /Local:/.test(stdout), /exit code 3.*no licence/.test(stdout)]).toEqual([1, false, true]);
  expect(text(/Folder: +(.*)/.exec(stdout)[1], "part.txt")).toBe("half\n");
});

test("an inventory's units are converted, and kept files follow their cases through --reuse and reduce", async () => {
  const { cwd, options, rows } = shellSolver("answer $k; echo $k > k.txt", {
    parameters: { k: "m" },
    keep: ["k.txt"],
    study: { parameters: {}, inventory: "piers.csv" },
  });
  writeFileSync(join(cwd, "piers.csv"), "id,k (mm)\nA,500\nB,250\n");
  await cliJson(runArgs(), options);
  writeFileSync(join(cwd, "piers.csv"), "id,k (mm)\nC,125\nB,250\nA,500\n");
  expect((await cliJson(runArgs("--out", "more", "--reuse", "out"), options)).work).toMatchObject({
    solved: 1,
    reused: 2,
  });
  writeFileSync(join(cwd, "t.yaml"), "tables: { t: { summarize: v } }");
  await cliJson(["reduce", "more", "--study", "t.yaml", "--no-report"], options);
  await cliJson(["inspect", "more", "--row", 3], options);
  expect([rows("more").map(({ v }) => v), text(cwd, "more/inspect/row-3/k.txt")]).toEqual([
    [0.125, 0.25, 0.5],
    "0.5\n",
  ]);
});

test("an edit to one of its files solves every case anew, also on resume", async () => {
  const { cwd, options, rows } = shellSolver("answer $(cat lib/factor)", { files: { "lib/factor": "1" } });
  await cliJson(runArgs(), options);
  for (const [factor, args] of [
    [2, runArgs()],
    [3, ["resume", "out", "--plugin", "own.yaml"]],
  ]) {
    writeFileSync(join(cwd, "lib/factor"), String(factor));
    await cliJson(args, options);
    expect(rows().map(({ v }) => v)).toEqual([factor, factor, factor]);
  }
});

test("a study or a run's folder alone starts no program", async () => {
  const { cwd, options } = shellSolver("touch $HERE/ran-$$; answer 1");
  expect((await cli(["run", "s.yaml"], options)).stderr).toContain("--plugin");
  await cliJson(runArgs(), options);
  await cli(["resume", "out", "--retry-failed"], options);
  await cliJson(["inspect", "out", "--row", 1], options);
  expect(readdirSync(cwd).filter((name) => name.startsWith("ran-"))).toHaveLength(3);
});

const forty = { study: { parameters: { k: { from: 1, to: 40, step: 1 } } } };

test("if the first cases fail alike the run stops, and the same command solves them once that is mended", async () => {
  const script =
    'touch $HERE/ran-$k; [ -e $HERE/licence ] || { echo "$PWD/own.sh: no licence for $k" >&2; exit 1; }; answer $k';
  const { cwd, options, rows } = shellSolver(script, forty);
  const { code, stderr } = await cli(runArgs("--jobs", 2), options);
  expect([code, readdirSync(cwd).filter((name) => name.startsWith("ran-")).length]).toEqual([1, 8]);
  expect(stderr).toMatch(
    /first 8 cases.*failed alike.*exit code 1. Its standard error ends: own.sh: no licence for 1\n/s,
  );
  await cliJson(["inspect", "out", "--row", 1], options);
  expect(text(cwd, "out/inspect/row-1/quakesweep-stderr.txt")).toContain("no licence");
  writeFileSync(join(cwd, "licence"), "");
  expect((await cliJson(runArgs(), options)).counts).toMatchObject({ ok: 40, failed: 0 });
  expect(rows().every(({ k, v }) => k === v)).toBe(true);
});

test("a run goes on if only its first rows fail, or with --keep-going", async () => {
  const some = shellSolver("[ $k -gt 30 ] && answer $k", forty);
  expect((await cliJson(runArgs(), some.options)).counts).toMatchObject({ ok: 10, failed: 30 });
  const missing = shellSolver("", { ...forty, command: ["no-such-program"] });
  await cli(runArgs("--keep-going"), missing.options);
  expect(missing.rows().filter(({ reason }) => /no-such-program was not found/.test(reason))).toHaveLength(40);
});

test("the first cases are distinct, and lie in the gaps", () => {
  for (let total = 9; total < 60; total++) {
    const starts = spreadOver(
      [
        { start: 2, end: 5 },
        { start: 100, end: 97 + total },
      ],
      8,
    ).map(({ start }) => start);
    expect(new Set(starts.filter((at) => (at >= 2 && at < 5) || (at >= 100 && at < 97 + total))).size).toBe(8);
  }
});

test("--retry-failed solves only the failed cases, on resume and with --reuse", async () => {
  const { cwd, options, rows } = shellSolver("[ $((k % 7)) != 0 -o -e $HERE/licence ] && answer $k", forty);
  await cliJson(runArgs("--shard-size", 10), options);
  const resume = ["resume", "out", "--plugin", "own.yaml"];
  expect(await cliJson([...resume, "--retry-failed"], options)).toMatchObject({
    work: { solved: 5 },
    counts: { failed: 5 },
  });
  writeFileSync(join(cwd, "licence"), "");
  expect((await cliJson(resume, options)).counts.failed).toBe(5);
  const reusing = await cliJson(runArgs("--out", "b", "--reuse", "out", "--retry-failed"), options);
  expect(reusing).toMatchObject({ work: { solved: 5, reused: 35 }, counts: { ok: 40 } });
  expect((await cliJson([...resume, "--retry-failed"], options)).work).toMatchObject({ solved: 5, resumed: 35 });
  expect(rows()).toEqual(rows("b"));
});

test("the value at which a collapsed case stopped passes no check, and ifCollapsed changes without solving again", async () => {
  const script = `[ $k = 3 ] && echo '{"status": "collapsed", "v": 0}' > result.json || answer $k`;
  const tables = { t: { summarize: "v", percentiles: [50], columns: { verdict: 'max > 5 ? "NG" : "OK"' } } };
  const { cwd, options, rows } = shellSolver(script, { study: { tables } });
  expect((await cliJson(runArgs(), options)).tables.t.rows).toMatchObject([{ mean: 1.5, excluded: 1, verdict: null }]);
  expect(rows()[2]).toMatchObject({ status: "collapsed", v: 0 });
  const spec = JSON.parse(text(cwd, "own.yaml"));
  for (const [ifCollapsed, row] of [
    ["infinite", { p50: 2, verdict: "NG" }],
    ["kept", { mean: 1, verdict: "OK" }],
  ]) {
    const edited = {
      ...spec,
      parameters: { k: { type: "integer", max: 9 } },
      outputs: { v: { unit: "m", ifCollapsed } },
    };
    writeFileSync(join(cwd, "own.yaml"), JSON.stringify(edited));
    expect((await cli(["reduce", "out", "--plugin", "own.yaml"], options)).stderr).toContain("not its present one");
    expect(await cliJson(runArgs(), options)).toMatchObject({ work: { solved: 0 }, tables: { t: { rows: [row] } } });
  }
});

test.runIf(process.platform === "linux")("a file that is named in Shift_JIS is kept, and so is a link", async () => {
  const { cwd, options } = shellSolver(
    "answer 1; echo 7 > $(printf '\\214\\213\\211\\312.out'); echo 8 > a; ln -s a link.out; ln -s . here.out",
    { keep: ["*.out"] },
  );
  expect((await cliJson(runArgs(), options)).cautions).toMatchObject([
    { reason: expect.stringMatching(/^here.out is not kept/) },
  ]);
  await cliJson(["inspect", "out", "--row", 1, "--plugin", "own.yaml"], options);
  expect(text(cwd, "out/inspect/row-1/link.out")).toBe("8\n");
  expect(["", "quakesweep-rerun/"].map((inner) => text(cwd, `out/inspect/row-1/${inner}結果.out`))).toEqual([
    "7\n",
    "7\n",
  ]);
});

test("an output that is +∞ in a collapse draws a warning if it is negative", async () => {
  const { options } = shellSolver(`[ $k = 3 ] && echo '{"status": "collapsed", "v": -1}' > result.json || answer -$k`, {
    outputs: { v: { unit: "m", ifCollapsed: "infinite" } },
    study: { tables: { t: { summarize: "v", columns: { verdict: 'min < -5 ? "NG" : "OK"' } } } },
  });
  expect(await cliJson(runArgs(), options)).toMatchObject({
    tables: { t: { rows: [{ verdict: null }] } },
    cautions: [{ reason: expect.stringMatching(/^v is negative/), cases: 2 }],
  });
});

test("a failed case's folder has its links to files too", async () => {
  const { cwd, options } = shellSolver("echo 8 > a; ln -s a link; [ $k != 1 ] && answer 1");
  await cliJson(runArgs(), options);
  await cliJson(["inspect", "out", "--row", 1, "--plugin", "own.yaml"], options);
  expect(["link", "quakesweep-rerun/link"].map((name) => text(cwd, `out/inspect/row-1/${name}`))).toEqual([
    "8\n",
    "8\n",
  ]);
});

test("resume checks an edited solver as run does, and a plugin cannot take its name in either order", async () => {
  const { cwd, options } = shellSolver("answer 1", { files: { "model.inp": "" } });
  await cliJson(runArgs(), options);
  writeFileSync(join(cwd, "model.inp"), "{{k}}");
  expect((await cli(["resume", "out", "--plugin", "own.yaml"], options)).stderr).toContain(
    "model.inp has placeholders",
  );
  writeFileSync(join(cwd, "p.mjs"), 'export default { name: "own", parameters: {}, outputs: {}, solve() {} };');
  for (const [first, second] of [
    ["own.yaml", "p.mjs"],
    ["p.mjs", "own.yaml"],
  ])
    expect((await cli(["plan", "s.yaml", "--plugin", first, "--plugin", second], options)).stderr).toContain(
      "is called own too",
    );
});
