// Made-up studies whose right answers are from an independent integrator and independent fits.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { planStudy, runStudy } from "../../src/index.ts";
import { scratch } from "../support/scratch.ts";
import { ROOT, readCsv } from "../support/shared.ts";

const fixture = (path) => join(ROOT, "test/fixtures/results", path);
const run = (study) => runStudy(study, { out: join(scratch(), "out"), jobs: 1 });
const warningsOf = ({ notices }) => notices.filter((notice) => notice.startsWith("Warning"));

/** A fixture's study, with some keys replaced. */
function edited(path, keys) {
  const study = parse(readFileSync(fixture(path), "utf8"));
  const near = (name) => name && join(fixture(path), "..", name);
  const records = study.records.map((source) => ({ path: near(source.path) }));
  return { ...study, records, inventory: near(study.inventory), sites: near(study.sites), ...keys };
}

test.each([
  ["study.yaml", "stabilityCoefficient"],
  ["limit.yaml", "ductility"],
])("%s is refused at the row where %s cannot be worked out", async (file, name) => {
  await expect(planStudy(fixture(`blank-drops-parameter/${file}`))).rejects.toThrow(
    `piers.csv:3: ${name} has no value`,
  );
});

const IMK = { cappingDuctility: 4, postCappingRatio: -0.1, residualStrengthRatio: 0.2, ultimateDuctility: 12 };
const piers = (text, parameters) =>
  edited("blank-drops-parameter/study.yaml", {
    inventory: join(scratch({ "piers.csv": text }), "piers.csv"),
    parameters: { period: 0.5, yieldCoefficient: 0.2, ...parameters },
  });

test.each([
  ["energyCapacity", "= 100 * x", { model: "imk", ...IMK }],
  ["intensity", "= x", {}],
  ["unloadingExponent", "= x / 2", { model: "takeda" }],
  ["stabilityCoefficient", "= sqrt(id - 3)", {}],
  ["stabilityCoefficient", "= 0.1 / (id - 1)", {}],
  ["stabilityCoefficient", "= x > 0 ? 0.1 : null", {}],
])("%s %s never becomes a default", async (name, formula, more) => {
  await expect(planStudy(piers("id,x\n1,1\n2,\n", { [name]: formula, ...more }))).rejects.toThrow(
    `${name} has no value`,
  );
});

test("a blank may stand where the formula says null, or where the row's rule has no such parameter", async () => {
  const parameters = { unloadingExponent: "= x / 2", stabilityCoefficient: "= isBlank(x) ? null : x / 10" };
  expect(warningsOf(await planStudy(piers("model,x\ntakeda,1\nbilinear,\n", parameters)))).toEqual([]);
  expect(warningsOf(await planStudy(piers("model,unloadingExponent\ntakeda,0.5\nbilinear,\n")))).toEqual([]);
});

test("a blank cell of a parameter's own column is named, with what is solved instead", async () => {
  const text = "model,unloadingExponent,stabilityCoefficient\ntakeda,0.5,0.1\ntakeda,,n/a\nbilinear,,\n";
  expect(warningsOf(await planStudy(piers(text)))).toEqual([
    expect.stringMatching(/piers.csv:3: unloadingExponent is blank, .* default, here 0.4/),
    expect.stringMatching(
      /piers.csv:3: stabilityCoefficient is blank here and at .*piers.csv:4, .* with no stabilityC/,
    ),
  ]);
});

test("a pier that collapses is not OK, in the table, its wide form or a figure, and the piers keep their order", async () => {
  const { tables } = parse(readFileSync(fixture("collapse-reads-ok/s.yaml"), "utf8"));
  const result = await run(
    edited("collapse-reads-ok/s.yaml", {
      tables: {
        ...tables,
        wide: { summarize: "achievedDuctility", by: ["id", "model"], pivot: { rows: "id", columns: "model" } },
      },
      figures: [{ title: "Failing", table: "check", x: "id", y: "mean", where: "mean > 6", mark: "point" }],
    }),
  );
  expect(result.tables.check.rows.map(({ id, verdict }) => `${id} ${verdict}`)).toEqual([
    "P1 NG",
    "P2 NG",
    "P10 OK",
    "P100 NG",
  ]);
  const lost = "model=takeda excludes 1 case";
  expect(readCsv(join(result.folder, "tables/wide-wide.csv")).map(({ note }) => note)).toEqual([
    lost,
    lost,
    null,
    lost,
  ]);
  const drawn = /<svg.*?<\/svg>/s.exec(readFileSync(join(result.folder, "report.html"), "utf8"))[0];
  expect(drawn.match(/>P\d+</g)).toEqual([">P1<", ">P2<", ">P100<"]);
});

test("a fragility leaves out the whole of a row whose limit is blank", async () => {
  const [row] = (await run(fixture("fragility-with-a-blank-limit/study.yaml"))).tables.curve.rows;
  expect(row).toMatchObject({ median: expect.closeTo(5.99, 2), dispersion: expect.closeTo(0.422, 3), excluded: 240 });
});

test("a route is not OK while one of its piers has no limit or no record, and a note says why", async () => {
  const text =
    "id,route,yieldCoefficient,capacity,wave\nA,N,3,1,st1.csv\nB,N,0.02,,st9.csv\nC,S,3,1,st1.csv\nD,W,3,,st2.csv\nE,W,3,1,st2.csv\n";
  const columns = { verdict: 'mean > 0.9 ? "NG" : "OK"' };
  const tables = {
    falls: { summarize: 'status == "collapsed" || peakDisplacement > capacity', by: ["route"], columns },
    ratio: { summarize: "peakDisplacement / capacity", by: ["route"], columns },
    each: { summarize: "peakDisplacement", by: ["route", "id", "capacity"] },
    later: { from: "each", summarize: "mean / capacity", by: ["route"], columns },
    own: { summarize: "achievedDuctility / 100", where: "record == wave", by: ["route", "id"] },
    matched: { from: "own", summarize: "mean", by: ["route"], columns },
    direct: { summarize: "achievedDuctility / 100", where: "record == wave", by: ["route"], columns },
    pairs: { summarize: "period", by: ["id", "wave", "record"] },
    paired: { from: "pairs", where: "record == wave", summarize: "mean" },
    safety: { summarize: "1 / peakDisplacement", by: ["route"] },
  };
  const inventory = join(scratch({ "piers.csv": text }), "piers.csv");
  const parameters = { period: 0.5, stabilityCoefficient: 0.1 };
  const result = await run(edited("row-vanishes/s.yaml", { inventory, parameters, tables }));
  const valuesOf = (name, column) => result.tables[name].rows.map((row) => row[column]);
  for (const name of ["falls", "ratio", "later"]) {
    expect(valuesOf(name, "verdict"), name).toEqual([null, "OK", null]);
    expect(valuesOf(name, "note")[0]).toMatch(/value in the inventory is blank/);
  }
  for (const name of ["matched", "direct"]) expect(valuesOf(name, "verdict")).toEqual([null, "OK", "OK"]);
  expect(warningsOf(result)).toContainEqual(expect.stringMatching(/table paired: .*\(B\)/));
  expect(valuesOf("safety", "note").map((note) => /collapsed cases enter/.test(note))).toEqual([true, false, false]);
});

test("a row of the inventory that ends with no cases is named, unless it is passed over on purpose", async () => {
  const own = { summarize: "achievedDuctility", where: "record == wave", by: ["id"] };
  const tables = {
    own,
    pooled: { ...own, by: [] },
    chosen: { ...own, where: "period < 0.85 && record == wave" },
    byOutcome: { ...own, where: "achievedDuctility > 100" },
  };
  const result = await run(edited("row-vanishes/s.yaml", { tables }));
  const countsOf = (name) => result.tables[name].rows.map(({ id, count }) => `${id} ${count}`).join();
  expect(["own", "chosen", "byOutcome"].map(countsOf)).toEqual([
    "P1 1,P2 1,P10 0,P100 1",
    "P1 1,P2 1",
    "P1 0,P2 0,P10 0,P100 0",
  ]);
  expect(warningsOf(result)).toEqual(
    ["own", "pooled"].map((name) => expect.stringMatching(`table ${name}: .*\\(P10\\)`)),
  );
});

test("each table of a signed residual is warned of, and its size gives the right values", async () => {
  const path = "signed-residual-in-tables/study.yaml";
  expect(warningsOf(await planStudy(fixture(path)))).toEqual(new Array(3).fill(expect.stringMatching(/write abs\(/)));
  const text = JSON.stringify(edited(path)).replaceAll("residualDisplacement", "abs(residualDisplacement)");
  const { curve, share, size } = (await run(JSON.parse(text))).tables;
  expect([curve, share, size].map(({ rows }) => rows[0])).toMatchObject([
    { median: expect.closeTo(6.77, 1), dispersion: expect.closeTo(0.853, 2) },
    { mean: 0.625 },
    { mean: expect.closeTo(0.0812, 3), p84: expect.closeTo(0.145, 2) },
  ]);
});

test("g is not compared with m/s², nor km with m, and the advised conversions give the right values", async () => {
  const path = "units-compared-unconverted/study.yaml";
  await expect(planStudy(fixture(path))).rejects.toThrow("write siteSa * 9.80665");
  const first = JSON.stringify(edited(path)).replace("< siteSa", "< siteSa * 9.80665");
  await expect(planStudy(JSON.parse(first))).rejects.toThrow("write faultDistance / 1000");
  const { failing, near } = (await run(JSON.parse(first.replace("<= faultDistance", "<= faultDistance / 1000"))))
    .tables;
  expect([failing.rows[0], near.rows[0]]).toMatchObject([{ mean: 1 }, { count: 2, mean: expect.closeTo(10.89, 1) }]);
});

test("each table of an unscaled measure is warned of, and the advised formulas give the right values", async () => {
  const path = "unscaled-measure-unwarned/study.yaml";
  expect(warningsOf(await planStudy(fixture(path)))).toEqual(
    new Array(3).fill(expect.stringMatching(/before scaling/)),
  );
  const text = JSON.stringify(edited(path))
    .replace('"jmaIntensity"', '"jmaIntensity + 2 * log10(scaleFactor)"')
    .replace(/(?<=["(])pga/g, "scaleFactor * pga");
  const result = await run(JSON.parse(text));
  expect(warningsOf(result)).toEqual([]);
  expect([result.tables.jma.rows[0], result.tables.weak.rows[0]]).toMatchObject([
    { median: expect.closeTo(6.31, 1), dispersion: expect.closeTo(0.034, 2) },
    { count: 6, mean: 0 },
  ]);
});

test.each([
  [
    "interval-of-a-chained-table",
    "chained",
    { meanLow: null, clusters: 12, note: expect.stringMatching(/too few earthq/) },
  ],
  ["derived-interval-blank", "cloud", { betaLow: expect.any(Number), twiceBHigh: expect.any(Number), note: null }],
  ["derived-interval-blank", "beta", { meanLow: expect.any(Number) }],
  ["no-interval-no-note", "between", { meanLow: expect.any(Number), sdHigh: expect.any(Number), clusters: 8 }],
  ["failed-fit-bootstrapped", "eq", { c: null, note: expect.stringMatching(/did not converge: c grows/) }],
])("%s: the table %s has its interval, or says why not", async (name, table, wanted) => {
  expect((await run(fixture(`${name}/study.yaml`))).tables[table].rows).toMatchObject([wanted]);
});
