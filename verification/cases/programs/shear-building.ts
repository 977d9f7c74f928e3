import type { Building } from "../../../src/index.ts";
import type { Case } from "../../support/case.ts";
import { readData } from "../../support/data.ts";
import { compareAtEach, type Setting } from "../../support/reference-rows.ts";
import { without } from "../../support/study.ts";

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
const SETTINGS: readonly Setting[] = [
  ["default step", {}, 0.1],
  ["fine step", { step: 0.001 }, 0.05],
];

export const shearBuilding: Case = {
  name: "shear-building",
  model: "Ten bilinear storeys with Rayleigh damping, on two made-up motions. The fine step is 0.001 s.",
  source: "OpenSees, in data/shear-building.csv.",
  run() {
    const rows = readData("shear-building.csv");
    return compareAtEach(SETTINGS, {
      quantity: "Period, roof and drifts",
      analysis: "shear-building",
      structure,
      rows: rows.map((row) => ({ ...row, loading: "earthquake" })),
      outputs: Object.keys(without(rows[0], ...INPUTS)),
      labelOf: ({ record }) => String(record),
    });
  },
};
