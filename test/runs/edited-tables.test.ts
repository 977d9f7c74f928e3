import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { reduceRun } from "../../src/runs/reduce.ts";
import { cli, cliJson } from "../support/cli.ts";
import { fileOf, records, runOwn } from "../support/own-studies.ts";
import { fingerprint, scratch } from "../support/scratch.ts";
import { ROOT, readCsv } from "../support/shared.ts";

const cases = {
  records,
  analysis: "constant-strength",
  parameters: { period: [0.5, 1], yieldCoefficient: [0.05, 0.2] },
};
const before = { old: { summarize: "inputEnergy", where: "period == 7" } };
const after = { each: { summarize: "peakDisplacement", by: ["record"] }, all: { from: "each", summarize: "max" } };

test("reduce --study gives the folder that a run of the edited study would, and keeps the earlier tables", async () => {
  const [first, set] = [{ ...cases, name: "s", tables: before }, ["--set", "damping=0.02,0.1"]];
  const edited = {
    ...first,
    tables: after,
    bootstrap: { seed: 5 },
    figures: [{ title: "Mine", x: "period", y: "inputEnergy" }],
  };
  const cwd = scratch({ "a.json": JSON.stringify(first), "b.json": JSON.stringify(edited) });
  const old = await cliJson(["run", "a.json", "--out", "o", "--xlsx", "--parquet", ...set], { cwd });
  const [reduced, fresh] = [
    await cliJson(["reduce", "o", "--study", "b.json"], { cwd }),
    await cliJson(["run", "b.json", "--out", "fresh", "--xlsx", "--parquet", ...set], { cwd }),
  ];
  const more = ["tables.xlsx", "cases.parquet", "job.json", "figures/01-mine.svg"];
  expect(fingerprint(join(cwd, "o"), more)).toEqual(fingerprint(join(cwd, "fresh"), more));
  expect([old.notices.length - 1, reduced.notices, reduced.id]).toEqual([
    fresh.notices.length,
    fresh.notices,
    fresh.id,
  ]);
  expect(readdirSync(join(cwd, "o/superseded", old.id)).sort()).toEqual([
    "figures",
    "records.csv",
    "report.html",
    "run.json",
    "tables",
    "tables.xlsx",
  ]);
  expect((await cliJson(["run", "b.json", "--out", "o", ...set], { cwd })).work).toMatchObject({
    solved: 0,
    resumed: 24,
  });
});

test("a study of other cases, or with a bad table, is refused and changes nothing", async () => {
  const inventory = fileOf("id,damping\na,0.02");
  const { folder } = await runOwn({ ...cases, inventory, tables: before });
  const [bytes, names] = [fingerprint(folder, ["run.json"]), readdirSync(folder)];
  const reduce = (changes) => reduceRun(folder, { study: { ...cases, inventory, tables: after, ...changes } });
  await expect(reduce({ parameters: { ...cases.parameters, period: 2 } })).rejects.toThrow(
    /in its parameters.*--reuse/,
  );
  await expect(reduce({ select: { pga: { max: 0.01 } } })).rejects.toThrow(/no records were found/);
  await expect(reduce({ tables: { t: { summarize: "peak" } } })).rejects.toThrow(/no column peak/);
  writeFileSync(inventory, "id,damping\nb,0.02");
  await expect(reduce({})).rejects.toThrow(/in its inventory/);
  expect([fingerprint(folder, ["run.json"]), readdirSync(folder)]).toEqual([bytes, names]);
});

test("a change of how a table is shown is made in place", async () => {
  const { folder, id } = await runOwn({ ...cases, tables: after });
  const tables = { ...after, all: { ...after.all, published: { rows: [{ mean: 1 }] } } };
  const result = await reduceRun(folder, { study: { tables }, report: false });
  expect([result.id, result.tables.all.published.rows, existsSync(join(folder, "superseded"))]).toEqual([
    id,
    [{ mean: 1 }],
    false,
  ]);
});

test("after reduce --study, the advice for a damaged run.json keeps every case, and a changed job gives none", async () => {
  const study = { ...cases, tables: before };
  const { folder, rows } = await runOwn(study);
  await reduceRun(folder, { study: { tables: after }, report: false });
  const [manifest, job] = [join(folder, "run.json"), join(folder, "job.json")];
  for (const damage of [
    () => writeFileSync(manifest, "{"),
    () => writeFileSync(manifest, "{}"),
    () => rmSync(manifest),
  ]) {
    damage();
    await expect(reduceRun(folder)).rejects.toThrow(/run.json (is missing or damaged|lacks).* new folder with --reuse/);
    expect(await runOwn(study, { reuse: folder })).toMatchObject({ rows, work: { solved: 0, reused: 12 } });
  }
  writeFileSync(job, readFileSync(job, "utf8").replace("[0.5,1]", "[1,0.5]"));
  expect(await runOwn(study, { reuse: folder })).toMatchObject({ rows, work: { solved: 12, reused: 0 } });
  writeFileSync(job, "{");
  await expect(runOwn(study, { reuse: folder })).rejects.toThrow(/job.json is missing.* without --reuse/);
});

test("a run of the first release takes new tables, on the cases that it solved", async () => {
  const [stored, out] = [join(ROOT, "test/fixtures/format-1"), scratch()];
  cpSync(stored, out, { recursive: true });
  const { code, stderr } = await cli([
    "reduce",
    out,
    "--study",
    fileOf("tables: { t: { summarize: yieldCoefficient } }", "t.yaml"),
  ]);
  expect([code, stderr]).toEqual([0, expect.stringMatching(/solved by version 0.1.0/)]);
  const rows = readCsv(join(stored, "cases.csv"));
  expect(readCsv(join(out, "cases.csv"))).toMatchObject(rows);
  expect(readCsv(join(out, "tables/t.csv"))[0].max).toBeCloseTo(
    Math.max(...rows.map((row) => row.yieldCoefficient)),
    10,
  );
  expect(JSON.parse(readFileSync(join(out, "run.json"), "utf8")).engine).toMatch(/^0\.1\.0/);
});
