import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import readWorkbook from "read-excel-file/node";
import { describe, expect, test } from "vitest";
import { MODEL_NUMBERS } from "../../src/cli/one-shot-flags.ts";
import { elasticResponse } from "../../src/dynamics/sdof/elastic-response.ts";
import { rotatedResponse } from "../../src/dynamics/sdof/rotated-response.ts";
import { runStudy, spectrum } from "../../src/index.ts";
import { MODEL_OPTIONS } from "../../src/one-shot/cases.ts";
import { readOverlays } from "../../src/one-shot/overlay.ts";
import { cli, cliJson } from "../support/cli.ts";
import { asCsv, contentsOf, noise, recordFolder, scratch } from "../support/scratch.ts";
import { describeShared, error, readCsv, reference, shared, worst } from "../support/shared.ts";

const G = 9.80665;
const two = { "in/a.csv": asCsv(noise(1)), "in/b.csv": asCsv(noise(2)) };
const DESIGN = "周期 (s),Sa (gal)\n0,200\n0.3,1000\n1,1000\n10,100\n";

test.each([
  ["elastic-spectrum", { damping: [0.02, 0.1] }],
  ["constant-ductility", { ductility: [2, 5], model: "takeda", postYieldRatio: 0.05, stabilityCoefficient: 0.02 }],
])("a spectrum is %s to the last bit", async (analysis, given) => {
  const cwd = scratch(two);
  const [path, periods] = [join(cwd, "in"), [1, 0.3]];
  const { rows } = await spectrum(path, { periods, baseline: "mean", ...given });
  await runStudy(
    { records: { path, baseline: "mean" }, analysis, parameters: { period: periods, ...given } },
    { out: join(cwd, "o"), report: false },
  );
  const cases = readCsv(join(cwd, "o/cases.csv"));
  expect(rows).toHaveLength(8);
  for (const row of rows) expect(cases).toContainEqual(expect.objectContaining(row));
});

test("the command writes nothing unasked, and has a flag for every parameter", async () => {
  const cwd = scratch(two);
  const before = contentsOf(cwd);
  expect((await cliJson(["spectrum", "in"], { cwd })).rows).toHaveLength(202);
  expect([contentsOf(cwd), readdirSync(cwd)]).toEqual([before, ["in"]]);
  expect([...Object.keys(MODEL_NUMBERS), "model", "dampingModel", "freeVibration", "innerLoops"].sort()).toEqual(
    MODEL_OPTIONS.toSorted(),
  );
});

test.each([
  ["gal", { "sa (gal)": 100, "sd (cm)": 100 }],
  ["g", { "sa (g)": 1 / G, "sd (m)": 1 }],
  ["si", { "sa (m/s2)": 1, "sd (m)": 1 }],
])("the wide table in %s has each record and their mean", async (unit, factors) => {
  const cwd = scratch(two);
  const flags = ["spectrum", "in", "--periods", "0.5:1.5:0.5", "--quantity", "sa,sd", "--output-unit", unit, "--out"];
  const { rows, table } = await cliJson([...flags, "s.csv"], { cwd });
  const wide = readCsv(join(cwd, "s.csv"));
  expect(wide.map((row) => row["period (s)"])).toEqual([0.5, 1, 1.5]);
  for (const [heading, factor] of Object.entries(factors)) {
    const [a, b] = rows.filter(({ period }) => period === 1).map((row) => factor * row[heading.slice(0, 2)]);
    const cells = ["a.csv", "b.csv", "mean"].map(
      (name) => wide[1][`${name}: ${heading.replace(" ", " at damping 0.05 ")}`],
    );
    expect(cells).toEqual([a, b, (a + b) / 2]);
  }
  for (const _ of ["new", "again"]) await cliJson([...flags, "s.xlsx"], { cwd });
  expect((await readWorkbook(join(cwd, "s.xlsx")))[0].data).toEqual([table.columns, ...table.rows]);
});

test("the plot has every record, their mean and the design spectrum", async () => {
  const [folder, cwd] = [recordFolder(9), scratch({ "design.csv": DESIGN })];
  await cliJson(
    ["spectrum", folder, "--periods", "0.1:3", "--overlay", "design.csv", "--output-unit", "g", "--plot", "s.svg"],
    { cwd },
  );
  const svg = readFileSync(join(cwd, "s.svg"), "utf8");
  expect(/<g class="behind".*?<\/g>/s.exec(svg)[0].match(/<path/g)).toHaveLength(9);
  for (const text of [">Mean of 9<", ">design<", "Absolute acceleration (g)"]) expect(svg).toContain(text);
});

test.each([
  [DESIGN, undefined, [["d", "m/s²", 10]]],
  [
    "T\tType I (g)\tType II [cm/s^2]\n0\t1\t1\n1\t2\t300\n",
    undefined,
    [
      ["Type I", "m/s²", 2 * G],
      ["Type II", "m/s²", 3],
    ],
  ],
  ["T (s),設計震度 (%)\n0,1\n1,200\n", undefined, [["d", "", 2]]],
  ["T (s),Sa/g\n0,1\n1,2\n", undefined, [["d", "m/s²", 2 * G]]],
  ["0 1\n1 80\n", "kine", [["d", "m/s", 0.8]]],
  ["period,khc\n0,1\n1,2\n", undefined, [["d", "", 2]]],
])("an overlay is read in SI: %j", async (text, unit, wanted) => {
  const overlays = await readOverlays(join(scratch({ "d.csv": text }), "d.csv"), unit, false, expect.unreachable);
  expect(overlays.map(({ name, si, points }) => [name, si, points[1].y])).toEqual(wanted);
});

test.each([
  ["--damping 5", /for 5% write 0.05/],
  ["--periods 1,1", /--periods: period has the value 1 twice/],
  ["--periods 0.1:5:50", /FROM:TO:STEP/],
  ["--model takeda", /needs --ductility/],
  ["--ductility 4 --model imk", /needs cappingDuctility/],
  ["--ductility 4 --rotd", /for elastic spectra/],
  ["--quantity yieldCoefficient", /--quantity.*not known/],
  ["--output-unit kine", /gal, g and si/],
  ["--out design.csv", /left alone/],
  ["--out in/a.csv", /left alone/],
  ["--out s.txt", /.csv or .xlsx/],
  ["--high-pass 5 --low-pass 1", /nothing would pass/],
  ["--plot s.svg --overlay plain.csv", /gives no unit/],
  ["--plot s.svg --overlay hertz.csv", /give periods in seconds/],
])("spectrum %s is refused, and nothing is written", async (flags, message) => {
  const cwd = scratch({
    ...two,
    "design.csv": DESIGN,
    "plain.csv": "T,Sa\n0,1\n1,2\n",
    "hertz.csv": "f (Hz),Sa (g)\n1,1\n2,2\n",
  });
  const before = contentsOf(cwd);
  expect(await cli(["spectrum", "in", ...flags.split(" ")], { cwd })).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(message),
  });
  expect(contentsOf(cwd)).toEqual(before);
});

test.each([
  [{ postYieldRatio: 0.1 }, /--post-yield-ratio has no effect/],
  [{ overlay: "design.csv" }, /--overlay has no effect: there is no --plot/],
  [{ ductility: 2, outputUnit: "gal" }, /--output-unit has no effect/],
  [{ ductility: 2, peaksAt: "samples" }, /--peaks-at has no effect/],
  [{ period: 1 }, /period has no effect.*periods/],
  [{ periods: [0.02] }, /too coarse/],
  [{ ductility: 1, quantity: "residualRatio" }, /mean residualRatio .* is blank at 1 period/],
])("%j draws a warning", async (options, message) => {
  expect((await spectrum(join(scratch(two), "in"), { periods: [1], ...options })).warnings.join("\n")).toMatch(message);
});

describe("RotD", () => {
  const oscillator = { period: 0.4, damping: 0.05 };
  const mixed = (a, b, angle) => ({
    dt: a.dt,
    acceleration: a.acceleration.map((value, i) => value * Math.cos(angle) + b.acceleration[i] * Math.sin(angle)),
  });

  test.each(["samples", "any-time"])(
    "with peaks at %s is the median and the largest of 180 rotated records' spectra",
    (peaksAt) => {
      const pair = [noise(1), noise(2)];
      const rotated = Array.from({ length: 180 }, (_, i) => mixed(...pair, (Math.PI * i) / 180));
      const peaks = rotated.map((motion) => elasticResponse(motion, 0.4, 0.05, { peaksAt }).psa).sort((a, b) => a - b);
      const { rotd50, rotd100 } = rotatedResponse(pair, oscillator, peaksAt);
      expect(worst([error(rotd50, (peaks[89] + peaks[90]) / 2), error(rotd100, peaks[179])])).toBeLessThan(
        peaksAt === "samples" ? 1e-12 : 5e-4,
      );
    },
  );

  test("pairs the components of each recording, and names what has no partner", async () => {
    const names = ["a_NS", "a_EW", "a_UD", "b_EW", "b_NS", "c_NS"];
    const cwd = scratch(Object.fromEntries(names.map((name, i) => [`${name}.csv`, asCsv(noise(i))])));
    const { rows, warnings } = await spectrum(cwd, { rotd: true, periods: [1] });
    expect(rows.map(({ record }) => record)).toEqual(["a_EW.csv + a_NS.csv", "b_EW.csv + b_NS.csv"]);
    expect(warnings.join()).toMatch(/Left out c_NS.csv: no second horizontal/);
    expect(warnings.join()).toMatch(/2 pairs of files.*matched by name alone/);
    await expect(spectrum(join(cwd, "c_NS.csv"), { rotd: true })).rejects.toThrow(/no such pair/);
  });

  const tableOf = (headings, start = 0) => {
    const columns = headings.map((_, i) => noise(i + start).acceleration);
    const rows = Array.from(columns[0], (_, i) => [(start + i / 100).toFixed(2), ...columns.map((each) => each[i])]);
    return [["time (s)", ...headings.map((heading) => `${heading} (m/s2)`)], ...rows].join("\n");
  };

  test.each([
    [{ "a.csv": tableOf(["Kobe NS", "Hachinohe EW"]) }, /no such pair/],
    [{ "a_NS.csv": tableOf(["acc"]), "a_EW.csv": tableOf(["acc"], 5) }, /start at 5 s and 0 s/],
  ])("refuses components that are not of one recording: %#", async (files, message) => {
    await expect(spectrum(scratch(files), { rotd: true, periods: [1] })).rejects.toThrow(message);
  });

  test.each([
    ["Kobe NS", "Kobe EW"],
    ["ch1 NS", "ch2 EW"],
    ["南北方向加速度", "東西方向加速度"],
    ["accX", "accY"],
  ])("pairs the columns %s and %s", async (...headings) => {
    expect(await spectrum(scratch({ "a.csv": tableOf(headings) }), { rotd: true, periods: [1] })).toMatchObject({
      rows: [{ status: "ok" }],
      warnings: [],
    });
  });

  describeShared("of RSN8883", () => {
    test("is PEER's within 0.1% from 0.05 s", async () => {
      const wanted = reference("peer_rotd50.csv").filter((row) => row.T_s >= 0.05);
      const [periods, damping] = ["T_s", "h"].map((key) => [...new Set(wanted.map((row) => row[key]))]);
      const { rows } = await spectrum(shared("reference/records/RSN8883*"), { rotd: true, periods, damping });
      const errors = wanted.map(({ T_s, h, rotd50_g }) =>
        error(rows.find((row) => row.period === T_s && row.damping === h).rotd50 / G, rotd50_g),
      );
      expect([errors.length > 100, worst(errors) < 0.001]).toEqual([true, true]);
    });
  });
});

test.each(["Sd (cm)", "ω (rad/s)", "T (ms)"])("an overlay by %s is refused", async (heading) => {
  const path = join(scratch({ "d.csv": `${heading},Sa (gal)\n1,100\n2,200\n` }), "d.csv");
  await expect(readOverlays(path, undefined, false, expect.unreachable)).rejects.toThrow(/give periods in seconds/);
});
