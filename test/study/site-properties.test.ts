import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { reduceRun, runStudy } from "../../src/index.ts";
import { readCsv } from "../../verification/support/data.ts";
import { recordFolder, scratch } from "../support/scratch.ts";

const records = { path: recordFolder(4), direction: "horizontal", sensorPlace: "surface" };

async function run(sites, more = {}, out = join(scratch(), "out")) {
  const notices = [];
  const study = { records, sites: join(scratch({ "s.csv": sites }), "s.csv"), analysis: "elastic-spectrum" };
  const options = { out, report: false, onNotice: (text) => notices.push(text) };
  const result = await runStudy({ ...study, parameters: { period: 1 }, ...more }, options);
  const [cases, listed] = ["cases.csv", "records.csv"].map((name) => readCsv(join(out, name)));
  return { ...result, cases, listed, said: notices.join("\n") };
}

const FLATFILE = `record,event,magnitude,station,Rjb (km),mechanism,Tp,PGV (cm/s),longitude,code
r0,a,6,S1,4,SS,2.1,30,-118,007
r1,a,6,S2,13,SS,-999,20,-117,008
r2,b,7,S1,5,RV,1.5,10,-116,009
r3,b,7,S2,40,RV,,5,-119,010`;

test("a flatfile's other columns reach formulas, by, cases.csv and records.csv", async () => {
  const tables = { near: { summarize: "Rjb", where: "Tp > period", by: ["mechanism", "station"] } };
  const { cases, listed, tables: made, said } = await run(FLATFILE, { tables });
  const second = { event: "a", magnitude: 6, station: "S2", Rjb: 13, mechanism: "SS", PGV: 0.2 };
  expect([cases[1], listed[1]]).toMatchObject([second, { ...second, record: "r1.csv", dt: 0.01 }]);
  expect(made.near.units.mean).toBe("km");
  expect(made.near.rows.map(({ mean, excluded }) => [mean, excluded])).toEqual([
    [5, 0],
    [null, 1],
    [4, 0],
    [null, 1],
  ]);
  expect(said).toContain("station, Rjb (km), mechanism, Tp, PGV (m/s), longitude, code.");
});

test("a column may be negative, and so may its interval", async () => {
  const [row] = (await run(FLATFILE, { tables: { t: { summarize: "longitude" } } })).tables.t.rows;
  expect(row.meanHigh).toBeGreaterThan(row.mean);
  expect(row.meanLow).toBeLessThan(row.mean);
});

test("a column sets no parameter, and one whose name is taken is renamed", async () => {
  const { cases, said } = await run("record,period,psa,pga,x,x\nr0,5,6,7,8,9");
  expect(cases[0]).toMatchObject({ period: 1, site_period: 5, site_psa: 6, site_pga: 7, x_5: 8, x_6: 9 });
  expect(said).toContain("column period is named site_period");
});

test("a table that makes a column of the same name keeps its own", async () => {
  const tables = {
    a: { with: { Tp: 7 }, summarize: "Tp" },
    b: { summarize: "psa", by: ["record"], columns: { Rjb: "2 * count" } },
    c: { from: "b", summarize: "Rjb" },
    d: { fit: "psa", by: ["record"], model: "Tp * period", start: { Tp: 1 } },
  };
  const made = (await run(FLATFILE, { tables })).tables;
  expect([made.a.rows[0].mean, made.c.rows[0].mean]).toEqual([7, 2]);
});

test("rows for one record that differ only in another column leave it blank, and say so", async () => {
  const { cases, said } = await run("record,avs30,x,y\nr0,300,1,5\nr0,300,2,5\nr1,400,3,6");
  expect(cases.slice(0, 2).map(({ avs30, x, y }) => [avs30, x || null, y])).toEqual([
    [300, null, 5],
    [400, 3, 6],
  ]);
  expect(said).toContain("differ in x");
});

test("a formula that converts a column again draws a warning", async () => {
  expect((await run(FLATFILE, { tables: { t: { summarize: "PGV / 100" } } })).said).toMatch(/Warning.*PGV \(cm\/s\)/);
});

test("recordColumns chooses what cases.csv has, also after the run", async () => {
  const after = (cases) => Object.keys(cases[0]).slice(Object.keys(cases[0]).indexOf("inputEnergy") + 1);
  const { cases, folder } = await run(FLATFILE, { recordColumns: ["pga", "cav", "Rjb"] });
  expect(after(cases)).toEqual(["pga", "cav", "Rjb"]);
  await reduceRun(folder, { study: { recordColumns: "all" }, parquet: true });
  expect(after(readCsv(join(folder, "cases.csv")))).toEqual(expect.arrayContaining(["pgv", "event", "code"]));
  await expect(run(FLATFILE, { recordColumns: ["Rjd"] })).rejects.toThrow(/no property Rjd; did you mean Rjb/);

  const wide = `record,magnitude,${Array.from({ length: 21 }, (_, i) => `c${i}`)}\nr0,6,${Array(21).fill(1)}`;
  const many = await run(wide);
  expect([after(many.cases), many.listed[0].c20]).toEqual([["magnitude"], 1]);
  expect(many.said).toContain("list them under recordColumns");
});

test("a records.csv of the user's is left alone", async () => {
  const out = scratch();
  writeFileSync(join(out, "records.csv"), FLATFILE);
  expect((await run(FLATFILE, {}, out)).said).toContain("is left alone");
  expect(readFileSync(join(out, "records.csv"), "utf8")).toBe(FLATFILE);
});
