import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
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
