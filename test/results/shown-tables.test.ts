// Published values, wide tables, units and the workbook.

import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import readExcelFile from "read-excel-file/node";
import { expect, test } from "vitest";
import { PUBLISHED_DAMPING_CASES, PUBLISHED_RESIDUAL_RATIOS } from "../../src/design/published.ts";
import { readSpectrum } from "../../src/design/spectrum-file.ts";
import { lineOf } from "../../src/diagnostics/diagnostic.ts";
import { compareRuns } from "../../src/results/compare/compare.ts";
import { loadStudy } from "../../src/study/load/load.ts";
import { cli, cliJson } from "../support/cli.ts";
import { fileOf, records, runOwn } from "../support/own-studies.ts";
import { scratch } from "../support/scratch.ts";
import { readCsv } from "../support/shared.ts";

const parameters = { period: [0.5, 1], yieldCoefficient: [0.05, 0.2] };
const peaks = { summarize: "peakDisplacement", by: ["period", "yieldCoefficient"] };
const run = (more, options = {}) => runOwn({ parameters, tables: { peaks: { ...peaks, ...more } } }, options);
const OURS =
  "Our table\nperiod (s),yieldCoefficient,mean (cm),max (mm),colour\n0.50,0.05,5,70,red\n1,0.2,10,,\n2,0.2,20,300,\n";
const cellsOf = ({ tables }) => tables.peaks.map(({ key, coefficient, b }) => [key.period, coefficient, b]);

test("a published file is in the terminal, the report and compare, and is needed no more", async () => {
  const study = {
    records,
    analysis: "constant-strength",
    parameters,
    tables: { peaks: { ...peaks, published: { file: "ours.csv", source: "Ours <2019>" } } },
  };
  const cwd = scratch({ "in/s.json": JSON.stringify(study), "in/ours.csv": OURS });
  const { stdout, stderr } = await cli(["run", "in/s.json", "--out", "o"], { cwd });
  expect(stderr).toMatch(/"colour" is not in peaks/);
  expect(stdout).toMatch(/peakDisplacement, in m\n.*mean.*published.*max +published\n +0.5 +0.05 .* 0.05 .* 0.07\n/);
  expect(stdout).toMatch(/Published: Ours <2019>\.\n.*no row for 1 of the 3 published rows: period 2, /);
  expect(readFileSync(join(cwd, "o/report.html"), "utf8")).toMatch(/Published<\/th>.*Ours &#60;2019/s);
  writeFileSync(join(cwd, "in/ours.csv"), "");
  const compared = await cliJson(["compare", "o", "published"], { cwd });
  expect(cellsOf(compared)).toEqual([
    [0.5, "mean", 0.05],
    [0.5, "max", 0.07],
    [1, "mean", 0.1],
  ]);
  const [row] = readCsv(join(cwd, "o/tables/peaks.csv"));
  expect(compared.tables.peaks[0]).toMatchObject({ a: row.mean, change: row.mean - 0.05 });
  expect(compared.notes.join()).toMatch(/no value for 2 published cells/);
  expect(compared.diagnostics.map(lineOf)).toEqual(compared.notes);
  expect(compared.diagnostics[0]).toMatchObject({ code: "compare-missing-cells", values: { count: 2 } });
  expect((await compareRuns("published", join(cwd, "o"))).tables.peaks.map(({ a }) => a)).toEqual([0.05, 0.07, 0.1]);
});

test("compare gives the cause if every case of the published row collapsed", async () => {
  const collapsed = await runOwn({
    parameters: { period: 1, yieldCoefficient: 0.001, stabilityCoefficient: 0.9 },
    tables: { t: { summarize: "achievedDuctility", published: { rows: [{ mean: 2 }] } } },
  });
  const cause = /has published values, but.*\nt is not compared: .*no value \(collapsed cases are excluded/;
  await expect(compareRuns(collapsed, "published")).rejects.toThrow(cause);
  await expect(compareRuns("published", collapsed)).rejects.toThrow(cause);
});

test("compare leads from a file of values, or a misspelling, to published", async () => {
  await expect(compareRuns("published", fileOf("mean\n1"))).rejects.toThrow(/published: \{ file: .*piers.csv \}/);
  await expect(compareRuns("publised", "published")).rejects.toThrow("did you mean published?");
});

test("a negative published value is named, unless its column has a sign", async () => {
  const published = fileOf("period,yieldCoefficient,mean,sd\n0.5,0.2,1,1\n1,0.2,-1,-2");
  const namesIn = ({ diagnostics }) =>
    diagnostics
      .filter(({ code }) => code === "published-negative")
      .map(({ values, place }) => values.name + place.slice(-2));
  expect(namesIn(await run({ published }))).toEqual(["mean:3", "sd:3"]);
  expect(namesIn(await run({ published, summarize: "residualDisplacement" }))).toEqual(["sd:3"]);
});

test("rows and formulas do the same, and none of them changes the run's id", async () => {
  const rows = await run({ published: { rows: [{ period: 1, yieldCoefficient: 0.2, sd: 3 }] } });
  const formulas = await run({ published: { formulas: { mean: "= period * damping" } }, title: "Peaks" });
  expect(cellsOf(await compareRuns(rows, "published"))).toEqual([[1, "sd", 3]]);
  expect(cellsOf(await compareRuns(formulas, "published")).map((cell) => cell[2])).toEqual([0.025, 0.025, 0.05, 0.05]);
  expect([rows.id, rows.published]).toEqual([formulas.id, true]);
});

test.each([
  [{ summarize: "100 * residualRatio", unit: "%" }, "mean", "50%", 50],
  [{ summarize: "100 * residualRatio", unit: "%" }, "mean (-)", "0.5", 50],
  [{ summarize: "100 * residualRatio" }, "mean (%)", "50", 50],
  [{ summarize: "residualRatio" }, "mean", "50%", 0.5],
  [{ summarize: "100 * peakDisplacement", unit: "cm" }, "mean (mm)", "70", 7],
  [{ summarize: "100 * peakDisplacement", unit: "cm" }, "mean", "7", 7],
])("beside %j, a published %s of %s is %d", async (spec, heading, cell, wanted) => {
  const { tables } = await run({ ...spec, published: fileOf(`period,yieldCoefficient,${heading}\n1,0.2,${cell}`) });
  expect(tables.peaks.published.rows[0].mean).toBe(wanted);
});

test("the presets hold the papers' values under any name, and published: true still borrows them", async () => {
  const [residual, damping] = [await loadStudy("residual-displacement"), await loadStudy("damping-correction")];
  const { published, ...plain } = residual.study.tables["residual-ratio"];
  expect(published.rows).toEqual(PUBLISHED_RESIDUAL_RATIOS);
  expect(PUBLISHED_DAMPING_CASES).toMatchObject(damping.study.tables.coefficients.published.rows);
  const study = { analysis: "constant-ductility", parameters: { period: 1, ductility: 4 } };
  const renamed = await runOwn({ ...study, tables: { mine: { ...plain, published } } });
  const borrowed = await runOwn({ ...study, published: true, tables: { "residual-ratio": plain } });
  expect(borrowed.tables["residual-ratio"].published).toEqual(renamed.tables.mine.published);
  expect((await compareRuns(renamed, "published")).tables.mine.map(({ b }) => b)).toEqual([0.18, 0.115]);
});

test.each([
  [{ published: fileOf("period,mean\n1,2") }, /no column yieldCoefficient/],
  [
    { published: fileOf("period,yieldCoefficient,mean\n1,0.2,3\n1.0,0.2,4") },
    /piers.csv:3: an earlier row is for the same/,
  ],
  [{ published: fileOf("period,yieldCoefficient,mean\n1,0.2,3*") }, /piers.csv:2: mean "3\*" is not a number/],
  [{ published: fileOf("period,yieldCoefficient,mean (kN)\n1,0.2,3") }, /is in kN, and the table's is in m/],
  [
    { published: fileOf("period,yieldCoefficient,average\n1,0.2,3") },
    /peaks has no column "average"; change that heading .* mean or sd/,
  ],
  [{ published: { rows: [{ period: 1, yieldCoefficient: 0.2, meen: 3 }] } }, /did you mean mean/],
  [{ by: ["period"], published: { formulas: { mean: "yieldCoefficient" } } }, /it varies, so add it to the table's by/],
  [{ by: ["record"], published: { formulas: { mean: 1 } } }, /needs a table that pools records/],
  [{ pivot: { rows: [], columns: ["period"] } }, /pivot leaves out yieldCoefficient/],
  [{ pivot: { rows: ["period"], columns: ["yieldCoefficient"], value: "median" } }, /median is no value/],
  [{ summarize: "peakDisplacement > 0.05", unit: "%" }, /unit converts nothing/],
  [{ published: fileOf("period,yieldCoefficient,mean\n1 s,0.2,3") }, /piers.csv:2: period "1 s" is not a number/],
  [{ unit: "mm" }, /unit converts nothing, and peakDisplacement is in m/],
])("%j is refused", (more, message) => expect(run(more)).rejects.toThrow(message));

test("a pivot has each of the table's values in its cell, and loses none to a key that it leaves out", async () => {
  const { folder, tables } = await run({ pivot: { rows: ["period"], columns: ["yieldCoefficient"], value: "max" } });
  const [a, b, c, d] = tables.peaks.rows.map(({ max }) => max);
  expect(readFileSync(join(folder, "tables/peaks-wide.csv"), "utf8")).toBe(
    `period,yieldCoefficient=0.05,yieldCoefficient=0.2\n0.5,${a},${b}\n1,${c},${d}\n`,
  );
  await expect(readSpectrum(join(folder, "tables/peaks-wide.csv"))).rejects.toThrow(
    /holds the max of peakDisplacement/,
  );
  const binned = await run({
    with: { weak: "yieldCoefficient < 0.1" },
    by: ["weak", "period"],
    pivot: { rows: [], columns: ["period"] },
  });
  expect(binned.tables.peaks.wide.columns).toEqual(["weak", "period=0.5", "period=1"]);
  await run({}, { out: folder });
  expect(existsSync(join(folder, "tables/peaks-wide.csv"))).toBe(false);
});

test("units follow the formulas through a chain, and are not guessed", async () => {
  const of = (summarize, more = {}) => ({ summarize, by: ["period"], ...more });
  const tables = {
    energy: of("sqrt(inputEnergy)"),
    named: of("k * peakDisplacement", { with: { k: 1000 } }),
    gal: of("980.665 * yieldCoefficient"),
    speed: of("abs(residualDisplacement) / period", {
      distribution: "lognormal",
      columns: { cov: "sd / mean", twice: "mean + sd" },
    }),
    share: of("100 * (peakDisplacement > 0.1)", { unit: "%" }),
    scaled: of("100 * peakDisplacement"),
    stated: of("100 * peakDisplacement", { unit: "cm" }),
    slope: { from: "stated", fit: "mean", terms: { k: "period ^ 2" }, residuals: true },
    own: of("peakDisplacement / capacity"),
    unknown: of("peakDisplacement / limit"),
    ratios: { ratio: "pga * period", baseline: { period: 1 } },
  };
  const { folder, tables: made } = await runOwn({
    parameters,
    inventory: fileOf("damping,capacity (mm),limit\n0.05,100,3"),
    tables,
  });
  const units = Object.fromEntries(Object.entries(made).map(([name, { unit }]) => [name, unit]));
  expect(units).toEqual({
    energy: "m/s",
    named: null,
    gal: null,
    speed: "m/s",
    share: "%",
    scaled: null,
    stated: "cm",
    slope: "cm",
    "slope-residuals": "cm",
    own: "",
    unknown: null,
  });
  expect(made.speed.units).toMatchObject({ period: "s", median: "m/s", sdHigh: "m/s", twice: "m/s" });
  expect(["dispersion", "dispersionLow", "cov", "count"].filter((name) => name in made.speed.units)).toEqual([]);
  expect(made.slope.units).toMatchObject({ k: "cm/s²", kSe: "cm/s²", kLow: "cm/s²", residualSd: "cm" });
  const read = (name) => readFileSync(join(folder, name), "utf8");
  expect(JSON.parse(read("run.json")).tables.ratios).toMatchObject({ unit: "", units: { value: "m/s" } });
  expect([JSON.parse(read("tables/stated.json")).unit, read("tables/speed.md")]).toEqual([
    "cm",
    expect.stringContaining(", in m/s"),
  ]);
});

test("the workbook has the tables' numbers and units, and can be next time's published file", async () => {
  const pivot = { rows: ["period"], columns: ["yieldCoefficient"] };
  const { folder, tables } = await run({ pivot }, { xlsx: true });
  const path = join(folder, "tables.xlsx");
  const [wide, long, about] = await readExcelFile(path);
  expect([wide.sheet, long.sheet, long.data[0][0]]).toEqual(["peaks-wide", "peaks", "peaks: peakDisplacement, in m"]);
  expect(long.data[1].slice(0, 5)).toEqual(["period (s)", "yieldCoefficient", "count", "excluded", "mean (m)"]);
  expect(long.data.slice(2)).toEqual(tables.peaks.rows.map(Object.values));
  expect([wide.data.slice(-2), about.data.flat()]).toEqual([
    tables.peaks.wide.rows,
    expect.arrayContaining(["constant-strength"]),
  ]);
  const next = await compareRuns(await run({ published: path }), "published");
  expect(new Set(next.tables.peaks.map(({ change }) => change))).toEqual(new Set([0]));

  await run({ pivot, title: "Retitled" }, { out: folder });
  expect((await readExcelFile(path))[0].data[0][0]).toMatch(/Retitled/);
  writeFileSync(path, "mine");
  await expect(run({ pivot }, { out: folder, xlsx: true })).rejects.toThrow(/no run wrote it/);
  await run({ pivot }, { out: folder });
  expect(readFileSync(path, "utf8")).toBe("mine");
});
