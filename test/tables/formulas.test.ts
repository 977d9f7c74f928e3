import { expect, test } from "vitest";
import { vocabulary } from "../../src/analyses/domain.ts";
import { parseExpression } from "../../src/tables/formulas/expression.ts";

const ROW = { x: 3, period: 0.4, none: null, nan: Number.NaN, huge: Infinity, date: "2011-03-11", station: "0123" };
const evaluate = (text) => parseExpression(text, vocabulary.formulas).bind((name) => () => ROW[name])(0);
const blankAsNull = (value) => (Number.isNaN(value) ? null : value);

test.each([
  ["1 - 2 * x ^ 2 / 4 + (x > 2 ? max(1, 5) : 0)", 1.5],
  ["(-x) ^ 2", 9],
  ["round(-2.5)", -3],
  ["2000/10/10", 20],
  // Chains
  ["0.5 <= period <= 0.9", false],
  ["0.3 <= period <= 0.9", true],
  ["0.9 > period > 0.5", false],
  ["1 < 2 < x < 2.5", false],
  ["x == 3 == 3", true],
  ["(0.5 <= period) <= 0.9", true],
  ["(x > 2) == (period > 2)", false],
  ["(x > 2) == 1", true],
  ["period * 3 == 1.2", true],
  ["period * 3 > 1.2", false],
  // Blanks
  ["none >= 7", null],
  ["nan < 7", null],
  ["none == 7", null],
  ['none != "G2"', null],
  ["!(none > 7)", null],
  ["none > 7 ? 1 : 0", null],
  ["none > 7 && x > 5", false],
  ["none > 7 && x > 2", null],
  ["none > 7 || x > 2", true],
  ["none > 7 || x > 5", null],
  ["nan ^ 0", null],
  ["equivalentPeriod(1, none, 0)", null],
  ["isBlank(nan)", true],
  ["none == null", true],
  ["x != null", true],
  ["none ? none : 6", 6],
  ["huge > 4", true],
  ["huge == 4", false],
  // Text and dates
  ['"G2" < "G3"', true],
  ['"90" < "180"', true],
  ["station == 123", true],
  ['station == "123"', false],
  ['"sv" == 1', false],
  ['"sv" > 1', null],
  ['date >= "1995-01-01"', true],
  ['date >= "2011/3/2"', true],
  ['date == "2011/03/11 14:46"', true],
  ["date < 2011-03-12", true],
  ["2011-03-12 <= date <= 2012-01-01", false],
  ["date <= 2011", true],
  ['date > "2011-03"', false],
  // Bins
  ["bin(0.7 + 0.1, 0.8)", "0.8 and over"],
  ["bin(0.6, 0.9, 0.5)", "0.5 to 0.9"],
  ["bin(none, 1)", null],
])("%s is %s", (text, wanted) => {
  expect(blankAsNull(evaluate(text))).toBe(wanted);
});

test("resonant damping is that of the bilinear loop, and no rival lowers the damping before yield", () => {
  // The loop's area is 4 (1 − r)(μ − 1), and the strain energy μ (1 + r (μ − 1)) / 2.
  expect(evaluate("resonantDamping(0.05, 4, 0.1)")).toBeCloseTo(0.05 + (4 * 0.9 * 3) / (4 * Math.PI * 2.6), 12);
  expect(evaluate("resonantDamping(0.05, 4)")).toBeCloseTo(0.05 + 1.5 / Math.PI, 12);
  for (const rival of ["resonant", "shibata", "hwang", "iwan"])
    expect(evaluate(`${rival}Damping(0.05, 0.5, 0)`)).toBe(0.05);
});

test.each([
  "constructor(1)",
  "x.y.z",
  "x['y']",
  "a.b(1)",
  "this",
  "[1]",
  "1; 2",
  "-x ^ 2",
  "log(2)",
  "sqrt(1, 2)",
  "((",
  "()",
  "(1, 2)",
])("%s is refused", (text) => expect(() => parseExpression(text)).toThrow(/cannot be read/));
