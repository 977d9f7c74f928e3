// Runs that meet a signal, a case that never ends, a damaged folder, or a file that must not be replaced.

import {
  appendFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { cli, cliJson, start, until } from "../support/cli.ts";
import { useEmulator } from "../support/emulated.ts";
import { asCsv, fingerprint, noise, scratch } from "../support/scratch.ts";
import { fixture, ROOT, readCsv } from "../support/shared.ts";

/** A copy of the studies and plugins of fixtures/runs, with records, where a plugin can import the library. */
function workFolder() {
  const cwd = scratch(Object.fromEntries([1, 2, 3].map((seed) => [`motions/r${seed}.csv`, asCsv(noise(seed))])));
  cpSync(fixture("runs"), cwd, { recursive: true });
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(ROOT, join(cwd, "node_modules/quakesweep"));
  return cwd;
}

const textOf = (cwd, name) => readFileSync(join(cwd, name), "utf8");

describe("a signal", () => {
  test.each([
    ["SIGINT", ["slow.yaml", "--jobs", 1, "--set", "period=0.02,0.021,0.022,0.023,0.024,0.025,0.026,0.027"]],
    ["SIGINT", ["hang.yaml", "--plugin", "hang.mjs"]],
    ["SIGTERM", ["hang.yaml", "--plugin", "hang.mjs", "--jobs", 1]],
  ])("one %s ends run %j", async (signal, args) => {
    const cwd = workFolder();
    const { child, done } = start(["run", ...args, "--out", "out"], { cwd });
    await until(() => existsSync(join(cwd, "out/store/drafts")));
    await setTimeout(1000);
    child.kill(signal);
    expect(await done).toMatchObject({ code: 130, stderr: expect.stringContaining("quakesweep resume out") });
  });

  test("and it ends a check that never returns", async () => {
    const cwd = workFolder();
    writeFileSync(
      join(cwd, "hang.mjs"),
      textOf(cwd, "hang.mjs").replace("solve:", 'check() { console.log("in"); for (;;); }, solve:'),
    );
    const { child, done, output } = start(["run", "hang.yaml", "--plugin", "hang.mjs"], { cwd });
    await until(() => output.stderr.includes("in\n"));
    child.kill("SIGINT");
    expect((await done).code).toBe(130);
  });
});

describe("a case that ends its worker", () => {
  const cwd = workFolder();
  const args = (mode, out, ...more) => [
    "run",
    "bad.yaml",
    "--plugin",
    "bad.mjs",
    "--set",
    `mode=${mode}`,
    "--no-report",
    "--out",
    out,
    ...more,
  ];
  function expectAlone({ code, stderr }, out, reason) {
    const rows = readCsv(join(out, "cases.csv"));
    expect([code, stderr]).toEqual([0, expect.stringMatching(/The case of row 7 fails/)]);
    expect(rows.filter(({ x, y }) => x !== y)).toMatchObject([
      { x: 7, status: "failed", reason: expect.stringMatching(reason) },
    ]);
  }

  test.each([
    ["oom", 1, /^stopped: .*memory/],
    ["oom", 2, /^stopped: .*memory/],
    ["exit", 1, /^stopped: .*exit code 3/],
    ["hang", 2, /^stopped: it ran for more than 1 s/],
  ])("a case that meets %s fails alone, with %i jobs", async (mode, jobs, reason) => {
    const [out, env] = [scratch(), { NODE_OPTIONS: "--max-old-space-size=300" }];
    const limit = mode === "hang" ? ["--case-timeout", 1] : [];
    expectAlone(await cli(args(mode, out, "--jobs", jobs, ...limit), { cwd, env }), out, reason);
  });

  test("--reuse tries a stopped case again", async () => {
    const [first, second] = [scratch(), scratch()];
    await cliJson(args("exit", first), { cwd });
    expect((await cliJson(args("exit", second, "--reuse", first), { cwd })).work).toMatchObject({
      solved: 1,
      reused: 19,
    });
  });

  describe("emulated", () => {
    const aws = useEmulator({ plugins: [join(cwd, "bad.mjs")] });
    test.each([
      ["exit", [], /^stopped: Runtime exited with error: exit status 3/],
      ["hang", ["--case-timeout", 1], /^stopped: it ran for more than 1 s/],
    ])("a case that meets %s fails alone", async (mode, flags, reason) => {
      const out = scratch();
      const ended = await aws.cli(args(mode, out, "--shard-size", 5, "--jobs", 2, "--json", ...flags), { cwd });
      expectAlone(ended, out, reason);
      expect([ended.stderr, JSON.parse(ended.stdout).cost.dollars < 0.002]).toEqual([
        expect.stringMatching(/rows 6 to 10 is split/),
        true,
      ]);
    });
  });
});

describe("a run of hours", () => {
  test("plan and run give the time and the disk", async () => {
    const cwd = workFolder();
    expect((await cli(["plan", "huge.yaml"], { cwd })).stdout).toMatch(/Disk: +about [12]\d\d GB/);
    const { child, done, output } = start(["run", "huge.yaml", "--jobs", 1, "--out", "out"], { cwd });
    await until(() => /This will|cases/.test(output.stderr));
    child.kill("SIGINT");
    expect((await done).stderr).toMatch(
      /This will take about [\d.]+ h with 1 job, and need about [12]\d\d GB of disk in out/,
    );
  });
});

describe("a run's folder", () => {
  const cwd = workFolder();
  const run = (out, ...more) => ["run", "small.yaml", "--no-report", "--out", out, ...more];

  test("a damaged record is named by resume, and stored anew by run", async () => {
    await cliJson(run("r"), { cwd });
    const [wanted, records] = [fingerprint(join(cwd, "r")), join(cwd, "r/store/records")];
    const record = join(records, readdirSync(records)[0]);
    writeFileSync(record, readFileSync(record).fill("X", 800, 808));
    rmSync(join(cwd, "r/store/shards"), { recursive: true });
    expect(await cli(["resume", "r"], { cwd })).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/record r\d.csv is missing or damaged/),
    });
    await cliJson(run("r"), { cwd });
    expect(fingerprint(join(cwd, "r"))).toEqual(wanted);
  });

  test("damaged runs are marked, and hide no other", async () => {
    await cliJson(run("p/a"), { cwd });
    for (const name of ["b", "c", "d"]) cpSync(join(cwd, "p/a"), join(cwd, "p", name), { recursive: true });
    truncateSync(join(cwd, "p/b/run.json"), 100);
    writeFileSync(join(cwd, "p/c/run.json"), '{ "formatVersion": 2 }');
    rmSync(join(cwd, "p/d/run.json"));
    expect((await cliJson(["runs", "p"], { cwd })).runs.map(({ status }) => status)).toEqual([
      "complete",
      "damaged",
      "damaged",
      "damaged",
    ]);
    for (const name of ["b", "c", "d"]) expect((await cliJson(run(`p/${name}`), { cwd })).work.solved).toBe(0);
  });

  test.each([
    ["ENOSPC", "store/shards", /store.shards.* cannot be written: the disk is full.*keeps what is solved/],
    ["ENOSPC", "a descriptor", /cases.csv cannot be written: the disk is full/],
    ["EROFS", "", / cannot be written: the disk is read-only/],
  ])("a simulated %s at %j names the path and the way on", async (code, place, message) => {
    const out = scratch();
    // Threads take this from the environment too.
    const failing = scratch({
      "disk.cjs": `const fs = require("node:fs"), write = fs.writeFileSync;
        fs.writeFileSync = (path, ...rest) => {
          if ((typeof path === "number" ? "a descriptor" : path).includes(${JSON.stringify(place)})) throw Object.assign(new Error("raw"), { code: "${code}" });
          return write(path, ...rest);
        };`,
    });
    const env = { NODE_OPTIONS: `--require ${join(failing, "disk.cjs")}` };
    expect(await cli(run(out), { cwd, env })).toMatchObject({ code: 1, stderr: expect.stringMatching(message) });
    expect((await cliJson(run(out), { cwd })).status).toBe("complete");
  });

  test("of two studies at once, one is refused and leaves no trace", async () => {
    for (let i = 0; i < 8; i++) {
      const out = join(scratch(), "o");
      const ended = await Promise.all([[], ["--set", "damping=0.02"]].map((more) => cli(run(out, ...more), { cwd })));
      expect([ended.map(({ code }) => code).sort(), (await cli(["reduce", out, "--no-report"])).code]).toEqual([
        [0, 2],
        0,
      ]);
    }
  });
});

describe("a file of the user's", () => {
  const cwd = workFolder();
  const correct = (...more) => cli(["design", "correction", "--damping", 0.02, ...more], { cwd });

  test.each([
    ["spec.csv", "--out", "book.xlsx", /end its name with .csv/],
    ["link.csv", "--out", "spec.csv", /would overwrite the spectrum/],
    ["spec.csv", "--out", "mine.csv", /left alone/],
    ["spec.csv", "--plot", "mine.svg", /left alone/],
  ])("--spectrum %s %s %s is refused", async (spectrum, flag, name, message) => {
    if (!existsSync(join(cwd, "link.csv"))) symlinkSync("spec.csv", join(cwd, "link.csv"));
    if (name.endsWith("xlsx")) cpSync(fixture("workbooks/sites-two-sheets.xlsx"), join(cwd, name));
    if (name.startsWith("mine")) appendFileSync(join(cwd, name), "<svg>period,mine\n1,2\n");
    const before = readFileSync(join(cwd, name));
    expect(await correct("--spectrum", spectrum, flag, name)).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(message),
    });
    expect(readFileSync(join(cwd, name)).equals(before)).toBe(true);
  });

  test("earlier outputs are replaced", async () => {
    for (const _ of [1, 2])
      expect((await correct("--spectrum", "spec.csv", "--out", "new.csv", "--plot", "new.svg")).code).toBe(0);
  });

  test("inspect replaces its own history.csv, and not the user's", async () => {
    await cliJson(["run", "demand-spectrum", "--set", "period=1", "--no-report", "--out", "run"], { cwd });
    const [own, mine] = [scratch(), scratch({ "history.csv": "time,mine\n" })];
    for (const row of [1, 2]) await cliJson(["inspect", "run", "--row", row, "--out", own], { cwd });
    expect((await cli(["inspect", "run", "--row", 1, "--out", mine], { cwd })).code).toBe(2);
    expect([readdirSync(mine), textOf(mine, "history.csv")]).toEqual([["history.csv"], "time,mine\n"]);
  });
});
