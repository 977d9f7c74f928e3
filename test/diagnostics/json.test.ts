// What a command prints as a warning is also data in its --json.

import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { nearestTo } from "../../src/common/words.ts";
import { provenanceOf } from "../../src/design/coefficients.ts";
import { message, warning } from "../../src/diagnostics/diagnostic.ts";
import { reasonsIn, reasonText, resamplingIn } from "../../src/diagnostics/stored.ts";
import { readRun } from "../../src/results/read-run.ts";
import { countReasons } from "../../src/sweep/reduce/reason-counts.ts";
import { cli } from "../support/cli.ts";
import { asCsv, noise, recordFolder, scratch } from "../support/scratch.ts";

test("every line that a run prints on standard error is among its diagnostics, with a code", async () => {
  const study = {
    records: recordFolder(2),
    analysis: "constant-strength",
    parameters: { period: 1, yieldCoefficient: 0.01, stabilityCoefficient: 0.9 },
    tables: { mean: { summarize: "peakDisplacement" } },
  };
  const folder = scratch({ "study.json": JSON.stringify(study) });
  const flags = ["--out", join(folder, "a"), "--out", join(folder, "b"), "--max-cost", "1", "--json"];
  const { stdout, stderr } = await cli(["run", join(folder, "study.json"), ...flags]);
  const { diagnostics, tables } = JSON.parse(stdout);
  const lines = diagnostics.map(({ severity, text }) => (severity === "warning" ? `Warning: ${text}` : text));
  expect(lines).toEqual(expect.arrayContaining(stderr.trim().split("\n")));
  const codes = [...diagnostics, ...tables.mean.diagnostics].map(({ code }) => code);
  expect(codes).toEqual(expect.arrayContaining(["repeated-flag", "ignored-flag", "cases-collapsed", "all-excluded"]));
  expect(codes).not.toContain("verbatim");
});

test("the notices that an earlier release stored keep their severity", async () => {
  const folder = scratch();
  cpSync("test/fixtures/format-2", folder, { recursive: true });
  const path = join(folder, "run.json");
  writeFileSync(path, JSON.stringify({ ...JSON.parse(readFileSync(path, "utf8")), notices: ["Warning: a.", "B."] }));
  expect((await readRun(folder)).diagnostics.slice(0, 2)).toMatchObject([
    { code: "verbatim", severity: "warning", text: "a." },
    { code: "verbatim", severity: "notice", text: "B." },
  ]);
});

test("a full stop in a part's name does not split a reason", () => {
  const hinge = message("past-ultimate-rotation", { part: "hinge at No. 1; top", ratio: 2 });
  const reason = reasonText(hinge, message("peak-cut-short"));
  const counts = countReasons({ start: 0, statuses: [0, 0], reasons: { 0: reason, 1: reason } });
  expect(counts.map(({ reason, cases }) => [reasonsIn(reason)[0].code, cases])).toEqual([
    ["past-ultimate-rotation", 2],
    ["peak-cut-short", 2],
  ]);
});

test("a stored sentence on resampling has its code", () => {
  expect(resamplingIn("Intervals for type I resample 5 records.")).toMatchObject([
    { code: "intervals-resample", values: { suite: "type I", units: "5 records" } },
  ]);
});

test("a design command's diagnostics have those of reading its record", async () => {
  const record = join(scratch({ "wave.csv": asCsv(noise(1)) }), "wave.csv");
  const structure = ["--period", "0.8", "--yield-coefficient", "0.1", "--amplitude-ratio", "0.5"];
  const { stdout, stderr } = await cli(["design", "response", "--record", record, ...structure, "--json"]);
  const printed = stderr.trim().replaceAll("Warning: ", "").split("\n");
  expect(stderr).toContain("horizontal");
  expect(JSON.parse(stdout).diagnostics.map(({ text }) => text)).toEqual(expect.arrayContaining(printed));
});

test("a plugin's reason stays whole, beside a reason of ours", () => {
  const own = message("verbatim", { text: "Flag. one; two" });
  const found = reasonsIn(reasonText(own, message("peak-cut-short"), own));
  expect(found.map(({ code, values }) => values.text ?? code)).toEqual([
    "Flag. one; two",
    "peak-cut-short",
    "Flag. one; two",
  ]);
});

test("each command that shows a run's results prints the run's warnings, once", async () => {
  const tables = { ratio: { summarize: "residualRatio", published: { rows: [{ mean: 1 }] } } };
  const study = {
    records: [{ path: recordFolder(2) }, { path: "empty.csv" }, { path: "./empty.csv" }],
    analysis: "constant-strength",
    parameters: { period: [0.03, 1], yieldCoefficient: 0.01, freeVibration: 0 },
    tables,
  };
  const cwd = scratch({ "s.json": JSON.stringify(study), "empty.csv": "" });
  for (const command of [
    "run s.json --out o --skip-bad",
    "resume o",
    "reduce o",
    "report o",
    "reduce o --study s.json",
    "compare o published",
    "inspect o --row 1",
  ]) {
    const { stdout, stderr } = await cli(command.split(" "), { cwd });
    for (const text of [
      /^Warning: .*35% low/gm,
      /^Warning: .*In \d cases?: freeVibration may end before the peak/gm,
      /^Warning: .*--skip-bad left out 1 record file/gm,
    ])
      expect((stderr + stdout).match(text), `${command}: ${text}`).toHaveLength(1);
  }
  expect(readFileSync(join(cwd, "o/report.html"), "utf8")).toContain("Warning: --skip-bad left out 1");
});

test.each([
  [{ diagnostics: [{}] }, /run.json lacks some of its keys/],
  [{ cases: 999 }, /run.json has a wrong number of cases/],
  [{ id: "other" }, /or the id in its run.json/],
])("a run.json with %j is refused", async (damage, expected) => {
  const folder = scratch();
  cpSync("test/fixtures/format-2", folder, { recursive: true });
  const path = join(folder, "run.json");
  writeFileSync(path, JSON.stringify({ ...JSON.parse(readFileSync(path, "utf8")), ...damage }));
  await expect(readRun(folder)).rejects.toThrow(expected);
});

test.each([
  [["design", "waves"], /--records/],
  [["run", "residual-displacement", "--plugin", "q.mjs"], /npm install mathjs$/],
  [["run", "residual-displacement", "--plugin", "r.mjs"], /to see the line, run node r.mjs$/],
  [
    ["run", "residual-displacement", "--plugin", "s.cjs"],
    /'@a\/b\/c'; in the plugin's folder, run npm install .?@a\/b.?$/,
  ],
  [["run", "residual-displacement", "--plugin", "t.py"], /a plugin is a JavaScript file/],
  [["run", "residual-displacement", "--plugin", "v.mjs"], /v.mjs: its parameter k must be a zod schema/],
  [["run", "residual-displacement", "--plugin", "u.mjs"], /use import and export default/],
  [["run", "residual-displacement", "--plugin", "p.mjs"], /its default export must be an analysis/],
])("%j gives its error as JSON", async (args, expected) => {
  const { code, stdout } = await cli([...args, "--json"], {
    cwd: scratch({
      "p.mjs": 'import "quakesweep";',
      "q.mjs": 'import "mathjs";',
      "r.mjs": "f(1，2);",
      "s.cjs": 'require("@a/b/c");',
      "v.mjs": 'export default { name: "a", parameters: { k: 1 }, outputs: {}, solve() {} };',
      "t.py": "pass",
      "u.mjs": "module.exports = {};",
    }),
  });
  expect([code, JSON.parse(stdout).error]).toEqual([2, expect.stringMatching(expected)]);
});

test("a design from a run's coefficients has the run's warnings, but for collapses, which its tables note", () => {
  const diagnostics = [
    warning("cases-failed", { cases: 3 }),
    warning("cases-collapsed", { cases: 2 }),
    warning("cases-with-reason", { cases: 8, reason: message("residual-cut-short") }),
  ];
  const { warnings } = provenanceOf({ folder: "o", synthetic: false, fixed: {}, tables: {}, diagnostics }, []);
  expect(warnings).toEqual([
    expect.stringMatching(/^In the run o: 3 cases failed/),
    expect.stringMatching(/In 8 cases: freeVibration/),
  ]);
});

test("a short name in another script is no misspelling of a short choice", () => {
  expect([nearestTo("備考", ["mean", "sd"]), nearestTo("sx", ["mean", "sd"])]).toEqual([undefined, "sd"]);
});

test.each(["process.exit(0);", "await new Promise(() => {});"])("a plugin that has %s is an error", async (source) => {
  const { code, stderr } = await cli(["plan", "residual-displacement", "--plugin", "p.mjs"], {
    cwd: scratch({ "p.mjs": source }),
  });
  expect([code, stderr]).toEqual([2, expect.stringMatching(/p.mjs: the process ended while this plugin loaded/)]);
});
