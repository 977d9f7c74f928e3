import type { Building } from "../../../src/index.ts";
import { type Case, type Comparison, percent } from "../../support/case.ts";
import { type Cells, readData } from "../../support/data.ts";
import { solveOnData, without } from "../../support/study.ts";

const structure: Building = {
  storeys: Array.from({ length: 10 }, (_, i) => ({
    mass: 1e5,
    stiffness: 2e8 - 1.2e7 * i,
    yieldForce: 2.5e6 - 1.8e5 * i,
    postYieldRatio: 0.05,
  })),
  rayleigh: { mass: 0.4, stiffness: 0.004 },
};

const INPUTS = ["record", "freeVibration", "intensity"];
/** Each has its tolerance in percent. */
const SETTINGS: readonly (readonly [string, Cells, number])[] = [
  ["default step", {}, 0.1],
  ["fine step", { step: 0.001 }, 0.05],
];

export const shearBuilding: Case = {
  name: "shear-building",
  model: "Ten bilinear storeys with Rayleigh damping, on two made-up motions. The fine step is 0.001 s.",
  source: "OpenSees, in data/shear-building.csv.",
  async run() {
    const reference = readData("shear-building.csv");
    const outputs = Object.keys(without(reference[0], ...INPUTS));
    const comparisons: Comparison[] = [];
    for (const [name, setting, limit] of SETTINGS) {
      const inputs = reference.map((row) => ({ ...without(row, ...outputs), loading: "earthquake", ...setting }));
      const solved = await solveOnData("shear-building", inputs, structure);
      const rows = reference.flatMap((row, i) =>
        outputs.map((column) => ({
          label: `${column}, ${row.record}`,
          expected: row[column],
          computed: solved[i][column],
        })),
      );
      comparisons.push({ quantity: `Period, roof and drifts, ${name}`, tolerance: percent(limit), rows });
    }
    return comparisons;
  },
};
