import { existsSync, readdirSync, readFileSync, rmSync, statSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { progressLine } from "../../src/cli/terminal.ts";
import { cli, cliJson, start, until } from "../support/cli.ts";
import { asCsv, fingerprint, recordFolder, scratch } from "../support/scratch.ts";
import { readCsv } from "../support/shared.ts";

const shardsIn = (out) =>
  existsSync(join(out, "store/shards"))
    ? readdirSync(join(out, "store/shards")).filter((name) => !name.startsWith("."))
    : [];
const draftsIn = (out) => readdirSync(join(out, "store/drafts"));
const casesIn = (names) => names.reduce((total, name) => total + Number(name.slice(11)) - Number(name.slice(0, 10)), 0);

describe("the same bytes", () => {
  const records = recordFolder(12, 0, 3000);
  const args = (out, ...more) => [
    "run",
    "residual-displacement",
    "--records",
    records,
    "--out",
    out,
    "--no-report",
    ...more,
  ];
  const first = scratch();
  beforeAll(() => cliJson(args(first, "--jobs", 1)));

  test.each([
    [2, 1],
    [3, 50],
    [1, 100_000],
  ])("with --jobs %i and --shard-size %i", async (jobs, size) => {
    const out = scratch();
    await cliJson(args(out, "--jobs", jobs, "--shard-size", size));
    expect(fingerprint(out)).toEqual(fingerprint(first));
    expect(shardsIn(out).every((name) => casesIn([name]) % 3 === 0)).toBe(true);
  });

  test("after kill -9 and a rerun, which solves only what is missing", async () => {
    const out = scratch();
    const { child, done } = start(args(out, "--jobs", 2, "--shard-size", 3));
    await until(() => shardsIn(out).length > 20);
    child.kill("SIGKILL");
    await done;
    const kept = shardsIn(out);
    const written = () => kept.map((name) => statSync(join(out, "store/shards", name)).mtimeMs);
    const before = written();
    expect(existsSync(join(out, "cases.csv"))).toBe(false);
    expect(draftsIn(out)).not.toEqual([]);
    expect(await cliJson(["status", out])).toMatchObject({ status: "interrupted", solved: casesIn(kept) });
    const { work } = await cliJson(args(out, "--shard-size", 40));
    expect(work).toEqual({ solved: 1440 - casesIn(kept), resumed: casesIn(kept), reused: 0 });
    expect(written()).toEqual(before);
    expect(draftsIn(out)).toEqual([]);
    expect(fingerprint(out)).toEqual(fingerprint(first));
  });

  test("after Ctrl-C, which exits with 130 and says how to resume", async () => {
    const out = join(scratch(), "my run");
    const { child, done } = start(args(out, "--jobs", 1, "--shard-size", 3));
    await until(() => shardsIn(out).length > 5);
    child.kill("SIGINT");
    expect(await done).toMatchObject({ code: 130, stderr: expect.stringContaining(`quakesweep resume '${out}'`) });
    expect([draftsIn(out), readdirSync(out).sort()]).toEqual([[], ["job.json", "run.json", "store"]]);
    expect((await cli(["reduce", out])).stderr).toMatch(/lacks [\d,]+ cases; finish it with quakesweep resume/);
    await cliJson(["resume", out, "--no-report"]);
    expect(fingerprint(out)).toEqual(fingerprint(first));
  });

  test("after a stored shard is damaged, and after reduce", async () => {
    const out = scratch();
    await cliJson(args(out, "--shard-size", 120));
    truncateSync(join(out, "store/shards", shardsIn(out)[3]), 500);
    expect((await cliJson(args(out))).work.solved).toBe(120);
    for (const name of ["tables", "cases.csv"]) rmSync(join(out, name), { recursive: true });
    await cliJson(["reduce", out, "--no-report"]);
    expect(fingerprint(out)).toEqual(fingerprint(first));
  });

  test("with --reuse, which solves only ten new records, or only a new period", async () => {
    const more = ["--records", recordFolder(10, 100)];
    const [fresh, refreshed] = [scratch(), scratch()];
    await cliJson(args(fresh, ...more));
    expect((await cliJson(args(refreshed, ...more, "--reuse", first))).work).toEqual({
      solved: 1200,
      resumed: 0,
      reused: 1440,
    });
    expect(fingerprint(refreshed)).toEqual(fingerprint(fresh));

    const other = ["--set", "period=0.5,0.25,0.1", "--set", "ductility=6,2"];
    const [plain, reusing] = [scratch(), scratch()];
    await cliJson(args(plain, ...other));
    expect((await cliJson(args(reusing, ...other, "--reuse", first))).work).toEqual({
      solved: 96,
      resumed: 0,
      reused: 192,
    });
    expect(fingerprint(reusing)).toEqual(fingerprint(plain));
  });

  test("and a different study in that folder is refused, leaving it as it was", async () => {
    const before = fingerprint(first);
    expect(await cli(args(first, "--set", "damping=0.05"))).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/different study.*parameters.*--reuse/),
    });
    expect(fingerprint(first)).toEqual(before);
  });
});

test("with no records given, every output says synthetic", async () => {
  const out = scratch();
  const { stdout } = await cli(["run", "residual-displacement", "--set", "period=1", "--out", out]);
  expect(stdout).toMatch(/756 cases on 63 synthetic records/);
  const files = readdirSync(out, { recursive: true }).filter((name) => /\.(?:csv|json|md|html|svg)$/.test(name));
  expect(files.length).toBeGreaterThan(8);
  expect(files.filter((name) => !/synthetic/i.test(readFileSync(join(out, name), "utf8")))).toEqual([]);
});

test("init writes a study that plans as its preset does, and never overwrites", async () => {
  const cwd = scratch();
  expect((await cli(["init", "residual-displacement"], { cwd })).code).toBe(0);
  const [own, preset] = await Promise.all(
    ["residual-displacement.yaml", "residual-displacement"].map((study) => cliJson(["plan", study], { cwd })),
  );
  expect(own).toMatchObject({ id: preset.id, cases: 7560, records: 63, synthetic: true });
  expect(own.aws.dollars).toBeGreaterThan(0);
  expect(readdirSync(cwd).sort()).toEqual(["quakesweep.schema.json", "residual-displacement.yaml"]);
  expect((await cli(["init", "residual-displacement"], { cwd })).code).toBe(2);
});

test("a five-minute record that is mostly quiet is planned at under half of one that never lets up", async () => {
  const shaking = (i) => Math.sin(i / 7) + Math.sin(i / 3);
  const dollarsFor = async (accelerationAt) => {
    const acceleration = Float64Array.from({ length: 30_000 }, (_, i) => accelerationAt(i));
    const records = scratch({ "long.csv": asCsv({ dt: 0.01, acceleration }) });
    return (await cliJson(["plan", "damping-correction", "--records", records])).aws.dollars;
  };
  expect(await dollarsFor((i) => shaking(i) * (i < 1500 ? 1 : 0.001))).toBeLessThan((await dollarsFor(shaking)) / 2);
});

test("a failing case is a row with its reason, and enters no mean", async () => {
  const cwd = scratch({
    "odd.mjs": `import { z } from ${JSON.stringify(import.meta.resolve("zod"))};
      export default { name: "odd", records: "none", parameters: { x: z.number() }, outputs: { y: "" },
        solve: (cases) => cases.map(({ parameters: { x } }) => { if (x === 3) throw new Error("three, alas"); return { status: "ok", values: { y: x === 5 ? NaN : x } }; }) };`,
    "study.yaml": "analysis: odd\nparameters: { x: [1, 2, 3, 4, 5] }\ntables: { all: { summarize: y } }",
  });
  const result = await cliJson(
    ["run", "study.yaml", "--plugin", "odd.mjs", "--out", "out", "--jobs", 2, "--no-report"],
    { cwd },
  );
  expect(result.tables.all.rows).toMatchObject([{ count: 3, excluded: 2, mean: expect.closeTo(7 / 3, 9) }]);
  expect(readCsv(join(cwd, "out/cases.csv")).map((row) => [row.status, row.y, row.reason])).toEqual([
    ["ok", 1, null],
    ["ok", 2, null],
    ["failed", null, "three, alas"],
    ["ok", 4, null],
    ["failed", null, "y came out as NaN"],
  ]);
});

test("the progress line gives the time left", () => {
  expect(progressLine({ solved: 1890, total: 7560, share: 0.25 }, 10)).toBe(
    "[#####...............] 1,890/7,560 cases, 30 s left",
  );
});
