// A solver's file and its templates, without running any program.

import { join } from "node:path";
import { expect, test } from "vitest";
import { readResultFile } from "../../src/analyses/solver/result-file.ts";
import { readSolver } from "../../src/analyses/solver/solver.ts";
import { parseTemplate } from "../../src/analyses/solver/template.ts";
import { textOf } from "../../src/diagnostics/diagnostic.ts";
import { scratch } from "../support/scratch.ts";

const BASE = { name: "a", command: ["python3", "a.py"], files: ["a.py", "lib/"], outputs: { v: "m" } };
const read = (change = {}, files = {}) =>
  readSolver(
    join(scratch({ "a.yaml": JSON.stringify({ ...BASE, ...change }), "a.py": "", "lib/b.py": "", ...files }), "a.yaml"),
  );

test.each([
  [{ command: "python3 a.py" }, /command .* must be a list of words/],
  [{ command: ["a", "{{k}}"] }, /never put into the command/],
  [{ command: ["python3 a.py"] }, /put a comma between/],
  [{ command: ["python3", "a.py", ">", "log"] }, /no shell reads the command/],
  [{ files: [] }, /will not have a.py; list it in files/],
  [{ files: ["a.py", "gone.py"] }, /files: gone.py: there is no such file/],
  [{ files: ["a.py", "../x"] }, /outside this file's folder/],
  [{ files: ["."] }, /the whole folder/],
  [{ files: ["a.py", "result.json"] }, /each case has a result.json of its own/],
  [{ keep: ["../x"] }, /keep: ..\/x is outside/],
  [{ stdin: "in.txt" }, /stdin in.txt is not among/],
  [{ parameters: { h: "mm" } }, /"mm" is not an SI unit; write m,/],
  [{ outputs: { drift: "%" } }, /not an SI unit; write "" for a ratio/],
  [{ parameters: { h: { min: 1, default: 0 } } }, /h 0 must be at least 1/],
  [{ parameters: { h: { default: "modern" } } }, /h "modern" must be a number/],
  [{ parameters: { intensity: {} } }, /every solver has intensity already/],
  [{ outputs: {} }, /at least one output/],
  [{ timeOut: 3 }, /timeOut is not a known key; did you mean timeout/],
  [{ lambda: { timeout: 901 } }, /timeout 901 must be at most 900/],
  [{ templates: ["t.inp"] }, /t.inp:2: \{\{hieght\}\}: the solver has no parameter hieght/],
])("%j is refused", (change, error) => {
  expect(() => read(change, { "result.json": "{}", "t.inp": "\n{{hieght}}" })).toThrow(error);
});

test("the version changes with all that can change a result, and with nothing else", () => {
  const { version } = read();
  const others = [
    read({}, { "lib/b.py": "x" }),
    read({}, { "lib/c.py": "" }),
    read({ command: ["python3", "-O", "a.py"] }),
    read({ env: { A: "1" } }),
    read({ templates: ["a.py"] }),
    read({ version: 2 }),
  ];
  expect(new Set([version, ...others.map((each) => each.version)]).size).toBe(7);
  const same = read({ timeout: 9, limits: { folder: 1 }, lambda: { memory: 512 } }, { "lib/__pycache__/b.pyc": "" });
  expect(same.version).toBe(version);
});

const filled = (text, values = {}) =>
  Buffer.from(
    parseTemplate({ name: "t", bytes: Buffer.from(text, "latin1") }, ["x", "d"], ["d"]).fill(values).bytes,
  ).toString("latin1");

test.each([
  ["{{x}} {{ 1000 * x }}", { x: 0.25 }, "0.25 250.0"],
  ["{{x}}/{{d}} {{2 * d}} {{x:d}} {{d * x}} {{x / 5e12}}", { x: 5e5, d: 3 }, "500000.0/3 6 500000 1500000.0 1.0e-7"],
  ["{{x:10.3f}}|{{x:.2e}}|{{4 * x:3d}}", { x: -0.25 }, "    -0.250|-2.50e-01| -1"],
  ["{{d * 1.0}} {{d / 2}} {{sqrt(d)}} {{2e3 * d}} {{(d + 1) * 2}} {{2.0}}", { d: 4 }, "4.0 2.0 2.0 8000.0 10 2.0"],
  ["{{x:d}} {{0.1 * 3 * 10:d}}", { x: true }, "1 3"],
  ["{{x:5.0f}}", { x: 12 }, "  12."],
  ["{{x > 0 ? x :d}}", { x: 0, d: 7 }, "7.0"],
  ["{{1 2} {3 4}} \\{{x}} {{{x}}}", { x: "wall-1" }, "{{1 2} {3 4}} {{x}} {wall-1}"],
  ["\x8b\xb4\r\n{{x}}", { x: true }, "\x8b\xb4\r\ntrue"],
])("the template %j", (text, values, expected) => expect(filled(text, values)).toBe(expected));

test.each([
  ["{{x}}", "[exec rm a]", /has more than letters/],
  ["{{x}}", "$(id)", /has more than letters/],
  ["{{x:4.1f}}", 123.4, /123.4 is wider than its 4 columns/],
  ["{{x:.2f}}", 0.001, /would be written as zero/],
  ["{{x:3d}}", 1.5, /not a whole number/],
  ["{{x:F10.3}}", 1, /write a format as/],
  ["{{1 / x}}", 0, /no finite value/],
])("%s does not take %j", (text, x, error) => expect(() => filled(text, { x })).toThrow(error));

test.each([
  ['\ufeff{"v": 1}', "ok", { v: 1 }, ""],
  ['{"v": 1, "w": null, "note": "NaN"}', "ok", { v: 1 }, "also has note"],
  ['{"status": "collapsed", "v": Infinity, "reason": "shear"}', "collapsed", { v: Infinity }, "shear"],
  ['{"status": "collapsed"}', "collapsed", {}, "collapsed"],
  ['{"status": "collapsed", "v": NaN}', "collapsed", {}, "collapsed"],
  ['{"v": -nan}', "failed", undefined, "v came out as NaN"],
  ['{"v": 1e999}', "failed", undefined, "v came out as Infinity"],
  ['{"v": null}', "failed", undefined, "no value for v"],
  ['{"V": 1}', "failed", undefined, "no value for v, though it has V"],
  ['{"v": "1"}', "failed", undefined, 'has "1" for v'],
  ['{"v": 1.2', "failed", undefined, 'not one whole JSON object; it holds {"v": 1.2'],
  ["", "failed", undefined, "it holds nothing"],
  ['{"v": 1, "status": "Collapsed"}', "failed", undefined, "write ok, collapsed or failed"],
  ['{"v": 1, "status": "failed", "reason": "no convergence"}', "failed", undefined, "no convergence"],
])("the result %s is %s", (text, status, values, reason) => {
  const result = readResultFile(scratch({ "result.json": text }), {
    v: { unit: "m" },
    w: { unit: "m", optional: true },
  });
  expect([result.status, result.values]).toEqual([status, values]);
  expect(result.reasons.map(textOf).join()).toContain(reason);
});
