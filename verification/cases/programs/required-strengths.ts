import type { Case } from "../../support/case.ts";
import { lineLabel, readData } from "../../support/data.ts";
import { compareAtEach, type Setting } from "../../support/reference-rows.ts";

const SETTINGS: readonly Setting[] = [
  ["default step", {}, 0.5],
  ["fine step", { stepsPerPeriod: 2000 }, 0.2],
  ["exhaustive search", { search: "exhaustive" }, 0.5],
];

export const requiredStrengths: Case = {
  name: "required-strengths",
  model:
    "The largest strength that reaches each of 28 ductilities, on two made-up motions. In the last four, some lower strengths do not reach it. The fine step is T / 2000.",
  source: "OpenSees, scanned in steps of 0.2%, in data/required-strengths.csv.",
  run: () =>
    compareAtEach(SETTINGS, {
      quantity: "Yield coefficient",
      analysis: "constant-ductility",
      rows: readData("required-strengths.csv"),
      outputs: ["yieldCoefficient"],
      labelOf: lineLabel,
    }),
};
