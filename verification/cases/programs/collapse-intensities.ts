import { type Case, type Comparison, percent } from "../../support/case.ts";
import { type Cells, lineLabel, readData } from "../../support/data.ts";
import { solveOnData, without } from "../../support/study.ts";

/** Each has its tolerance in percent. */
const SETTINGS: readonly (readonly [string, Cells, number])[] = [
  ["default step", {}, 0.5],
  ["fine step", { stepsPerPeriod: 2000 }, 0.1],
  ["exhaustive search", { search: "exhaustive" }, 0.5],
];

export const collapseIntensities: Case = {
  name: "collapse-intensities",
  model:
    "The lowest pseudo-acceleration that collapses each of 12 piers, on two made-up motions. The fine step is T / 2000.",
  source: "OpenSees, scanned in steps of 0.2%, in data/collapse-intensities.csv.",
  async run() {
    const reference = readData("collapse-intensities.csv");
    const comparisons: Comparison[] = [];
    for (const [name, setting, limit] of SETTINGS) {
      const inputs = reference.map((row) => ({ ...without(row, "intensity", "scaleFactor"), ...setting }));
      const solved = await solveOnData("limit-intensity", inputs);
      const rows = reference.flatMap((row, i) =>
        ["intensity", "scaleFactor"].map((column) => ({
          label: `${column}, ${lineLabel(row, i)}`,
          expected: row[column],
          computed: solved[i][column],
        })),
      );
      comparisons.push({ quantity: `Intensity and scale, ${name}`, tolerance: percent(limit), rows });
    }
    return comparisons;
  },
};
