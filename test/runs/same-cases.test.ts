// reduce --study compares each input by its content.

import { cpSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { runStudy } from "../../src/api/runs.ts";
import { reduceRun } from "../../src/runs/reduce.ts";
import { cli, cliJson } from "../support/cli.ts";
import { asCsv, contentsOf, noise, scratch } from "../support/scratch.ts";
import { ROOT } from "../support/shared.ts";

const STUDY = {
  records: "2019/motions",
  sites: "sites.csv",
  inventory: "piers.csv",
  analysis: "constant-strength",
  parameters: { period: [0.5, 1], damping: [0.02, 0.05] },
  tables: { mu: { summarize: "achievedDuctility", by: ["groundType"] } },
};
const TABLES = { peak: { summarize: "peakDisplacement", by: ["groundType"] } };
const MENDED_SITES = "record,groundType\nr0.csv,2\nr1.csv,1\n";

/** A finished run, and ways to change its files and reduce it. `engine` makes it that of another release. */
async function finished({ engine, ...flags } = {}) {
  const cwd = scratch({
    "2019/motions/r0.csv": asCsv(noise(0)),
    "2019/motions/r1.csv": asCsv(noise(1)),
    "2024/motions/r0.csv": asCsv(noise(2)),
    "2024/motions/r1.csv": asCsv(noise(3)),
    "sites.csv": "record,groundType\nr0.csv,1\nr1.csv,2\n",
    "piers.csv": "id,yieldCoefficient\nP1,0.05\n",
    "s.json": JSON.stringify(STUDY),
  });
  const at = (name) => join(cwd, name);
  const write = (name, text) => writeFileSync(at(name), text);
  await runStudy(at("s.json"), { out: at("out"), report: false, ...flags });
  if (engine)
    write("out/run.json", JSON.stringify({ ...JSON.parse(readFileSync(at("out/run.json"), "utf8")), engine }));
  const reduce = async (changes = {}, base = STUDY, folder = "out") => {
    const said = [];
    write("edited.json", JSON.stringify({ ...base, tables: TABLES, ...changes }));
    const onNotice = (text) => said.push(text);
    const result = await reduceRun(at(folder), { study: at("edited.json"), report: false, onNotice });
    return { ...result, said: said.join("\n") };
  };
  const remove = (name) => rmSync(at(name), { recursive: true });
  return { at, write, remove, reduce, move: (from, to) => renameSync(at(from), at(to)) };
}

describe.each([undefined, "0.2.0+00000000"])("with the engine %s", (engine) => {
  test.each([
    [
      "other records in a folder of the same name",
      {},
      { records: "2024/motions" },
      /records \(r0.csv has other samples/,
    ],
    [
      "a mended site table",
      { "sites.csv": MENDED_SITES },
      {},
      /site table \(the groundType of r0.csv was 1, and is now 2/,
    ],
    ["no site table", {}, { sites: undefined }, /records \(the groundType of r0.csv was 1, and is now blank/],
    ["scaled records", {}, { records: { path: "2019/motions", scale: 2 } }, /r0.csv has other samples/],
    ["fewer records", {}, { select: { groundType: "1" } }, /r1.csv is no longer among them/],
    ["an edited inventory", { "piers.csv": "id,yieldCoefficient\nP1,0.06\n" }, {}, /in its inventory, and/],
    ["another period", {}, { parameters: { ...STUDY.parameters, period: [0.5, 2] } }, /in its parameters, and/],
  ])("a study with %s is refused, and changes nothing", async (_, files, changes, message) => {
    const { at, write, reduce } = await finished({ engine });
    const before = contentsOf(at("out"));
    for (const [name, text] of Object.entries(files)) write(name, text);
    await expect(reduce(changes)).rejects.toThrow(message);
    expect(contentsOf(at("out"))).toEqual(before);
  });

  test("inputs that were moved or written another way give the tables of a new run, with no warning", async () => {
    const { at, move, reduce } = await finished({ engine });
    move("2019/motions", "waves");
    move("sites.csv", "stations.csv");
    move("out", "moved");
    const parameters = { period: { from: 0.5, to: 1, count: 2 }, damping: [0.02, 0.05], postYieldRatio: 0 };
    const { said, tables } = await reduce({ records: "waves", sites: "stations.csv", parameters }, STUDY, "moved");
    const fresh = await runStudy(at("edited.json"), { out: at("fresh"), report: false });
    expect([said, tables.peak.rows]).toEqual([expect.not.stringContaining("Warning"), fresh.tables.peak.rows]);
  });
});

test.each([
  ["r0.csv", asCsv(noise(9)), /r0.csv has other samples/],
  ["r2.csv", asCsv(noise(9)), /r2.csv is new/],
  ["r2.csv", asCsv(noise(9)).replace(/\n1\.000,.*/, "\n1.000,x"), /r2.csv cannot be read/],
])("a change to %s in place is refused, or said if another release may be its cause", async (name, text, message) => {
  const [same, other] = [await finished(), await finished({ engine: "0.2.0+00000000" })];
  for (const { write } of [same, other]) write(`2019/motions/${name}`, text);
  await expect(same.reduce()).rejects.toThrow(message);
  expect((await other.reduce()).said).toMatch(new RegExp(`Warning: The records differ.*${message.source}`));
});

test.each([
  ["2019", /Warning: The records and the site table could not be compared.*motions is gone/],
  ["sites.csv", /Warning: The records and the site table could not be compared.*sites.csv is gone/],
  ["piers.csv", /Warning: The inventory could not be compared.*piers.csv is gone/],
])("it is said that %s is gone, and a file of tables alone does not need it", async (name, message) => {
  const { remove, reduce } = await finished();
  remove(name);
  expect((await reduce()).notices.join()).toMatch(message);
  const { said, notices } = await reduce({}, {});
  expect([said, ...notices].join()).not.toMatch(message);
});

test("without the records' files, their settings and the site table are still compared", async () => {
  const { at, remove, write, reduce } = await finished();
  remove("2019/motions");
  mkdirSync(at("2019/motions"));
  await expect(reduce({ records: { path: "2019/motions", scale: 2 } })).rejects.toThrow(/in its records/);
  write("sites.csv", MENDED_SITES);
  await expect(reduce()).rejects.toThrow(/in its site table/);
});

test("a file that names no analysis is compared in the keys that it gives", async () => {
  const { reduce } = await finished();
  await expect(reduce({ records: "2024/motions" }, {})).rejects.toThrow(/in its records/);
  const reordered = { damping: [0.02, 0.05], period: [0.5, 1] };
  expect((await reduce({ parameters: reordered }, {})).said).not.toContain("Warning");
});

test("the run's own flags still apply, which is said, and their files are compared", async () => {
  const own = scratch({ "r0.csv": asCsv(noise(5)), "r1.csv": asCsv(noise(6)) });
  const { reduce } = await finished({ records: [own], set: ["period=0.7"] });
  const { said } = await reduce({ records: "2024/motions" });
  expect(said).toMatch(/own flags still apply to .*: --records, --set\./);
  expect(said).not.toContain("Warning");
  writeFileSync(join(own, "r1.csv"), asCsv(noise(7)));
  await expect(reduce()).rejects.toThrow(/r1.csv has other samples/);
});

test("an edited structure file is refused", async () => {
  const frame = readFileSync(join(ROOT, "examples/viaduct.yaml"), "utf8");
  const cwd = scratch({ "f.yaml": frame, "s.yaml": "analysis: frame-modes\nstructure: f.yaml" });
  const [study, out] = [join(cwd, "s.yaml"), join(cwd, "out")];
  await runStudy(study, { out, report: false });
  await reduceRun(out, { study, report: false });
  writeFileSync(join(cwd, "f.yaml"), frame.replace("95000", "96000"));
  await expect(reduceRun(out, { study })).rejects.toThrow(/in its structure, and/);
});

test("a plugin's files are compared if it is given, and otherwise that is said", async () => {
  const cwd = scratch({
    "r.csv": asCsv(noise(0)),
    "s.yaml": "analysis: own\nrecords: r.csv",
    "p.mjs": `export default { name: "own", parameters: {}, outputs: { y: "" },
      solve: (cases) => cases.map(() => ({ status: "ok", values: { y: 1 } })) };`,
  });
  await cliJson(["run", "s.yaml", "--plugin", "p.mjs", "--out", "out", "--no-report"], { cwd });
  writeFileSync(join(cwd, "r.csv"), asCsv(noise(1)));
  const reduce = (...more) => cli(["reduce", "out", "--study", "s.yaml", "--no-report", ...more], { cwd });
  expect(await reduce("--plugin", "p.mjs")).toMatchObject({ code: 2, stderr: expect.stringMatching(/other samples/) });
  expect(await reduce()).toMatchObject({ code: 0, stderr: expect.stringMatching(/could not be compared.*--plugin/) });
});

test.each(["format-1", "format-2"])(
  "a run stored in %s takes its own study with no word of a difference",
  async (name) => {
    const [out, said] = [scratch(), []];
    cpSync(join(ROOT, "test/fixtures", name), out, { recursive: true });
    const { study } = JSON.parse(readFileSync(join(out, "run.json"), "utf8"));
    await reduceRun(out, { study, report: false, onNotice: (text) => said.push(text) });
    expect(said.join()).not.toMatch(/differ|compared/);
  },
);

test("after a site table is mended, its folder refuses the study, and --reuse groups the cases anew", async () => {
  const { at, write, reduce } = await finished();
  const means = ({ tables }) => Object.fromEntries(tables.peak.rows.map((row) => [row.groundType, row.mean]));
  const before = means(await reduce());
  write("sites.csv", MENDED_SITES);
  await expect(runStudy(at("edited.json"), { out: at("out") })).rejects.toThrow(/differs in: records/);
  const reused = await runStudy(at("edited.json"), { out: at("new"), reuse: at("out"), report: false });
  expect([reused.work.solved, means(reused)]).toEqual([0, { 1: before[2], 2: before[1] }]);
  write("2019/motions/r0.csv", asCsv(noise(9)));
  const { work } = await runStudy(at("edited.json"), { out: at("newer"), reuse: at("out"), report: false });
  expect(work).toMatchObject({ solved: 4, reused: 4 });
});

test("a published file is read again", async () => {
  const { write, reduce } = await finished();
  const tables = { peak: { ...TABLES.peak, published: { file: "paper.csv" } } };
  for (const mean of [0.1, 0.2]) {
    write("paper.csv", `groundType,mean\n1,${mean}\n`);
    expect((await reduce({ tables })).tables.peak.published.rows[0].mean).toBe(mean);
  }
});
