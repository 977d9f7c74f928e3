import { type Case, type Comparison, percent } from "../../support/case.ts";
import { type Cells, lineLabel, readData } from "../../support/data.ts";
import { solveOnData, without } from "../../support/study.ts";

/** Each has its tolerance in percent. */
const SETTINGS: readonly (readonly [string, Cells, number])[] = [
  ["default step", {}, 0.5],
  ["fine step", { stepsPerPeriod: 2000 }, 0.2],
  ["exhaustive search", { search: "exhaustive" }, 0.5],
];

export const requiredStrengths: Case = {
  name: "required-strengths",
  model:
    "The largest strength that reaches each of 28 ductilities, on two made-up motions. In the last four, some lower strengths do not reach it. The fine step is T / 2000.",
  source: "OpenSees, scanned in steps of 0.2%, in data/required-strengths.csv.",
  async run() {
    const reference = readData("required-strengths.csv");
    const comparisons: Comparison[] = [];
    for (const [name, setting, limit] of SETTINGS) {
      const inputs = reference.map((row) => ({ ...without(row, "yieldCoefficient"), ...setting }));
      const solved = await solveOnData("constant-ductility", inputs);
      const rows = reference.map((row, i) => ({
        label: lineLabel(row, i),
        expected: row.yieldCoefficient,
        computed: solved[i].yieldCoefficient,
      }));
      comparisons.push({ quantity: `Yield coefficient, ${name}`, tolerance: percent(limit), rows });
    }
    return comparisons;
  },
};
