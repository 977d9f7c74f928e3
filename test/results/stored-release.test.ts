// test/fixtures/release-0.2.0/run was written by that release. These tests hold whether or not the analysis or the
// tables have had a new version since.

import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { limitIntensity } from "../../src/analyses/oscillator/limit-intensity.ts";
import { cli, cliJson } from "../support/cli.ts";
import { fingerprint, scratch } from "../support/scratch.ts";
import { error, ROOT, readCsv } from "../support/shared.ts";

const FIXTURE = join(ROOT, "test/fixtures/release-0.2.0");
const STORED = join(FIXTURE, "run");
const jsonIn = (folder, name) => JSON.parse(readFileSync(join(folder, name), "utf8"));
const isSolvedAnew = jsonIn(STORED, "job.json").analysis.version !== limitIntensity.version;
const cases = readCsv(join(STORED, "cases.csv"));

function copy(...removed) {
  const cwd = scratch();
  cpSync(FIXTURE, cwd, { recursive: true });
  for (const name of removed) rmSync(join(cwd, name), { recursive: true });
  return { cwd, run: join(cwd, "run") };
}
const INPUTS = ["motions", "sites.csv", "piers.csv"];

const fresh = scratch();
beforeAll(() => cliJson(["run", "study.yaml", "--out", fresh, "--no-report"], copy()));

test.each(["report", "reduce"])("%s gives its cases and tables again, with no input file", async (command) => {
  const { cwd, run } = copy(...INPUTS, "run/cases.csv", "run/tables");
  const { code, stderr } = await cli([command, "run"], { cwd });
  expect([code, /resume solves it anew/.test(stderr)]).toEqual([0, isSolvedAnew]);
  expect(readCsv(join(run, "cases.csv"))).toMatchObject(cases);
  // A later version of the tables may give other intervals and notes.
  for (const name of ["tables/capacity.csv", "tables/piers.csv"])
    expect(readCsv(join(run, name))).toMatchObject(
      readCsv(join(STORED, name)).map(({ meanLow, meanHigh, sdLow, sdHigh, note, ...rest }) => rest),
    );
  expect(readFileSync(join(run, "report.html"), "utf8")).toContain("capacity");
});

test("inspect shows a stored case, with its inventory's columns", async () => {
  const shown = await cliJson(["inspect", "run", "--row", 2], copy(...INPUTS));
  expect(shown.case).toMatchObject({ id: "P2", designPga: 0.6, chainage: 2500, intensity: cases[1].intensity });
  expect(shown.files).toContainEqual(expect.stringContaining("loop.svg"));
});

test("compare finds its means in a run of today", async () => {
  const { tables } = await cliJson(["compare", "run", fresh], copy(...INPUTS));
  const means = tables.capacity.filter(({ coefficient }) => coefficient === "mean");
  expect(means.map(({ a }) => a)).toEqual(readCsv(join(STORED, "tables/capacity.csv")).map(({ mean }) => mean));
  for (const { a, b } of means) expect(error(a, b)).toBeLessThan(0.01);
});

test("reduce --study takes its study with a new table, and refuses it once the site table is changed", async () => {
  const { cwd, run } = copy();
  const study = readFileSync(join(cwd, "study.yaml"), "utf8");
  writeFileSync(join(cwd, "study.yaml"), `${study}  near: { summarize: intensity, where: distance < 10 }\n`);
  const args = ["reduce", "run", "--study", "study.yaml", "--no-report"];
  expect(await cli(args, { cwd })).toMatchObject({ code: 0, stderr: expect.not.stringMatching(/differ|compared/) });
  expect(readCsv(join(run, "tables/near.csv"))[0].mean).toBeCloseTo((cases[4].intensity + cases[5].intensity) / 2, 9);
  writeFileSync(join(cwd, "sites.csv"), "record,groundType\nr0.csv,II\n");
  expect(await cli(args, { cwd })).toMatchObject({ code: 2, stderr: expect.stringContaining("site table") });
});

test.each([
  ["resume", ["resume", "run"], INPUTS, false],
  ["resume, when no case was stored,", ["resume", "run"], [...INPUTS, "run/store/shards"], true],
  ["running its study again", ["run", "study.yaml", "--out", "run"], [], false],
])("%s gives the results of a run of today", async (_, args, removed, lacksCases) => {
  const { cwd, run } = copy(...removed);
  const { id, work } = await cliJson([...args, "--no-report"], { cwd });
  expect(work.solved).toBe(isSolvedAnew || lacksCases ? cases.length : 0);
  expect(fingerprint(run)).toEqual(fingerprint(fresh));
  const old = jsonIn(STORED, "run.json").id;
  expect(existsSync(join(run, "superseded", old, "tables/capacity.csv"))).toBe(id !== old);
});
