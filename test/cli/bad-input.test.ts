import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cli } from "../support/cli.ts";
import { asCsv, noise, scratch } from "../support/scratch.ts";

const STUDY =
  "name: pier\nrecords:\n  - path: motions\nanalysis: constant-ductility\nparameters:\n  period: [0.5, 1]\n  damping: 0.05\n  ductility: 2\n";
const GOOD = { "pier.yaml": STUDY, "motions/a.csv": asCsv(noise(1)) };
const edited = (from, to) => ({ ...GOOD, "pier.yaml": STUDY.replace(from, to) });
const withRecord = (text) => ({ ...GOOD, "motions/b.csv": text });
const withTable = (table) => ({ ...GOOD, "pier.yaml": `${STUDY}tables:\n  t: ${table}\n` });

test.concurrent.each([
  ["an unknown key", edited("name:", "nmae:"), [], "pier.yaml:1: nmae is not a known key; did you mean name?"],
  ["an empty item", withTable("{ summarize: period, by: [period, null] }"), [], "item 2 of by is empty"],
  ["an empty formula", withTable("{ summarize: }"), [], "summarize is empty"],
  ["an empty key of several forms", edited("name: pier", "name:"), [], "pier.yaml:1: name is empty; give it a value"],
  [
    "an unknown parameter",
    edited("damping", "dampng"),
    [],
    "pier.yaml:7: dampng is not a parameter of constant-ductility; did you mean damping?",
  ],
  ["damping of 5", edited("0.05", "5"), [], "pier.yaml:7: damping 5 is a ratio; for 5% write 0.05"],
  ["a percentage", edited("0.05", "5%"), [], 'pier.yaml:7: damping "5%" must be a number; write 0.05'],
  [
    "a negative period",
    edited("0.5,", "-0.5,"),
    [],
    "pier.yaml:6: period -0.5 must be at least 0.001; it is in seconds",
  ],
  ["a repeated value", edited("0.5,", "1,"), [], "period has the value 1 twice"],
  ["a missing parameter", edited("  ductility: 2\n", ""), [], "pier.yaml:5: ductility is missing"],
  [
    "a misspelt range",
    edited("[0.5, 1]", "{ from: 1, to: 2, cuont: 3 }"),
    [],
    "pier.yaml:6: cuont is not a known key; did you mean count?",
  ],
  ["broken YAML", edited("[0.5, 1]", "[0.5, 1"), [], "this is not valid YAML"],
  [
    "too many cases",
    edited(
      /period.*\n.*\n/,
      "period: { from: 1, to: 2, count: 99999 }\n  damping: { from: 0, to: 0.5, count: 99999 }\n",
    ),
    [],
    "the limit is 1,000,000,000",
  ],
  [
    "an unknown column",
    withTable("{ summarize: residualRato }"),
    [],
    "pier.yaml:10: table t: there is no column residualRato; did you mean residualRatio?",
  ],
  ["code in a formula", withTable('{ summarize: "process.exit(0)" }'), [], "only numbers, names"],
  [
    "a baseline off its axis",
    withTable("{ ratio: yieldCoefficient, baseline: { period: 2 } }"),
    [],
    "period = 2 is not among its values",
  ],
  ["a bad --set", GOOD, ["--set", "model=takada"], '--set model: model "takada" is not known; did you mean takeda?'],
  ["a bad flag", GOOD, ["--jobs", "0"], "jobs 0 must be at least 1"],
  ["an unknown flag", GOOD, ["--job", "1"], "unknown option"],
  ["an unknown unit", GOOD, ["--unit", "kine"], '"kine" is not a unit of acceleration'],
  ["an empty record", withRecord(""), [], "motions/b.csv: the file is empty"],
  [
    "a longer all-zero record",
    withRecord(`t,acc (g)\n${Array.from({ length: 30 }, (_, i) => `${i / 100},0\n`).join("")}`),
    [],
    "motions/b.csv: every sample is zero",
  ],
  ["an all-zero record", withRecord("t,acc (g)\n0,0\n0.01,0\n0.02,0\n"), [], "motions/b.csv: every sample is zero"],
  ["no unit", withRecord("0,1\n0.01,-2\n0.02,3\n"), [], "motions/b.csv: the file gives no unit; state it with --unit"],
  ["no records", { "pier.yaml": STUDY, "motions/notes.txt": "nothing here" }, [], "motions: no records were found"],
  ["a missing folder", { "pier.yaml": STUDY }, [], "motions: there is no such file or folder"],
  [
    "a user's file in the way",
    { ...GOOD, "out/cases.csv": "mine" },
    [],
    "it holds cases.csv, which the run would overwrite",
  ],
])("%s exits with 2 before any work", async (_, files, flags, message) => {
  const cwd = scratch(files);
  const { code, stdout, stderr } = await cli(["run", "pier.yaml", "--out", "out", ...flags], { cwd });
  expect({ code, stdout, stderr }).toEqual({ code: 2, stdout: "", stderr: expect.stringContaining(message) });
  expect(existsSync(join(cwd, "out/run.json"))).toBe(false);
});

test("--skip-bad goes on without a damaged record, and says so", async () => {
  const { code, stderr } = await cli(["run", "pier.yaml", "--skip-bad", "--no-report"], {
    cwd: scratch(withRecord("t,acc (g)\n0,1\n0.01,x\n0.02,0\n0.03,1\n")),
  });
  expect({ code, stderr }).toEqual({
    code: 0,
    stderr: expect.stringContaining('Left out motions/b.csv: line 3: "x" is not a number'),
  });
});
