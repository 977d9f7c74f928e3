import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { replayHistory } from "../../src/analyses/oscillator/replay.ts";
import { collected } from "../../src/common/row-stream.ts";
import { history, runStudy } from "../../src/index.ts";
import { cli, cliJson } from "../support/cli.ts";
import { asCsv, noise, scratch } from "../support/scratch.ts";
import { error, readCsv } from "../support/shared.ts";

const files = { "in/a.csv": asCsv(noise(1)), "in/b.csv": asCsv(noise(2)) };

test.each([
  ["constant-strength", { yieldCoefficient: 0.05, model: "takeda" }, "peakDisplacement", 1e-9],
  ["constant-ductility", { ductility: 3 }, "peakDisplacement", 1e-9],
  ["elastic-spectrum", { damping: 0.02 }, "sd", 0.005],
])("a history has the outputs of %s, and steps that reach its peak", async (analysis, given, peak, tolerance) => {
  const cwd = scratch(files);
  const [path, parameters] = [join(cwd, "in/a.csv"), { period: 0.6, ...given }];
  const { outputs, table } = await history(path, parameters);
  await runStudy({ records: path, analysis, parameters }, { out: join(cwd, "o"), report: false });
  expect(readCsv(join(cwd, "o/cases.csv"))).toMatchObject([outputs]);
  const column = table.columns.indexOf("displacement (m)");
  expect(error(Math.max(...table.rows.map((row) => Math.abs(row[column]))), outputs[peak])).toBeLessThan(tolerance);
});

test("the command prints SI at the top level, and writes its table and plot in the output unit", async () => {
  const cwd = scratch(files);
  const args =
    "history in/a.csv --period 0.6 --yield-coefficient 0.05 --output-unit gal --out h.csv --plot h.svg".split(" ");
  await cliJson(args, { cwd });
  const { peakDisplacement, status } = await cliJson(args, { cwd });
  const peak = Math.max(...readCsv(join(cwd, "h.csv")).map((row) => Math.abs(row["displacement (cm)"])));
  expect([status, error(peak, 100 * peakDisplacement) < 1e-9, readdirSync(cwd)]).toEqual([
    "ok",
    true,
    ["h.csv", "h.svg", "in"],
  ]);
  expect(readFileSync(join(cwd, "h.svg"), "utf8").match(/Displacement \(cm\)|Acceleration \(gal\)/g)).toHaveLength(3);
});

test("a collapse is said, and has no peak", async () => {
  const options = { period: 0.6, yieldCoefficient: 0.005, stabilityCoefficient: 0.3 };
  expect(await history(join(scratch(files), "in/a.csv"), options)).toMatchObject({
    outputs: { status: "collapsed", peakDisplacement: null },
    warnings: expect.arrayContaining([expect.stringMatching(/It collapses/)]),
  });
});

test.each([
  ["in --period 1", /one record, and there are 2/],
  ["in/a.csv --period 1 --yield-coefficient 0.2 --ductility 2", /not both/],
  ["in/a.csv --period 1 --model takeda", /needs --yield-coefficient/],
  ["in/a.csv --period 1 --yield-coefficient 450", /for 450 gal/],
  ["in/a.csv --period 1 --out in/b.csv", /left alone/],
])("history %s is refused", async (args, message) => {
  expect(await cli(["history", ...args.split(" ")], { cwd: scratch(files) })).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(message),
  });
});

test("a trimmed and filtered record keeps its clock", async () => {
  const pulse = Float64Array.from({ length: 600 }, (_, i) => Math.exp(-(((i - 300) / 5) ** 2)));
  const path = join(scratch({ "a.csv": asCsv({ dt: 0.01, acceleration: pulse }) }), "a.csv");
  const { table } = await history(path, { period: 1, trim: { from: 2 }, highPass: 0.5 });
  expect(table.rows.reduce((a, b) => (b[1] > a[1] ? b : a))[0]).toBe(3);
});

test("a long history's CSV has every step of the library's table, and its plot says that it was thinned", async () => {
  const cwd = scratch({ "a.csv": asCsv(noise(3, 3000)) });
  const options = { period: 0.05, yieldCoefficient: 0.3, postYieldRatio: 0.1, stabilityCoefficient: 0.01 };
  const { table } = await history(join(cwd, "a.csv"), {
    ...options,
    out: join(cwd, "h.csv"),
    plot: join(cwd, "h.svg"),
  });
  expect(table.rows.length).toBeGreaterThan(50_000);
  const lines = [table.columns, ...table.rows].map((row) => `${row.join(",")}\n`);
  expect(readFileSync(join(cwd, "h.csv"), "utf8") === lines.join("")).toBe(true);
  expect(readFileSync(join(cwd, "h.svg"), "utf8").match(/extremes kept/g).length).toBeGreaterThanOrEqual(2);
});

test("the charts of a long history hold few points, and every peak", () => {
  const parameters = { period: 0.05, model: "bilinear", postYieldRatio: 0.1 };
  const { table, charts } = replayHistory(parameters, noise(3, 3000), { yieldCoefficient: 0.1 });
  const rows = collected(table.rows);
  expect(rows.length).toBeGreaterThan(50_000);
  const range = (values) => [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  const { ground, history: sway, loop } = charts();
  for (const [chart, axis, column] of [
    [ground, "y", "ground"],
    [sway, "x", "time"],
    [sway, "y", "displacement"],
    [loop, "x", "displacement"],
  ]) {
    const { points } = chart.series[0];
    expect(points.length).toBeLessThan(20_010);
    expect(range(points.map((point) => point[axis]))).toEqual(
      range(rows.map((row) => row[table.columns.indexOf(column)])),
    );
  }
});

test("a history that no sheet holds is refused as a workbook", async () => {
  const cwd = scratch({ "a.csv": asCsv(noise(3, 60_000)) });
  const options = { period: 0.05, yieldCoefficient: 0.1, out: join(cwd, "h.xlsx") };
  await expect(history(join(cwd, "a.csv"), options)).rejects.toThrow(/more than a sheet holds; write CSV/);
});
