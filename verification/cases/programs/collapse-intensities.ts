import type { Case } from "../../support/case.ts";
import { lineLabel, readData } from "../../support/data.ts";
import { compareAtEach, type Setting } from "../../support/reference-rows.ts";

const SETTINGS: readonly Setting[] = [
  ["default step", {}, 0.5],
  ["fine step", { stepsPerPeriod: 2000 }, 0.1],
  ["exhaustive search", { search: "exhaustive" }, 0.5],
];

export const collapseIntensities: Case = {
  name: "collapse-intensities",
  model:
    "The lowest pseudo-acceleration that collapses each of 12 piers, on two made-up motions. The fine step is T / 2000.",
  source: "OpenSees, scanned in steps of 0.2%, in data/collapse-intensities.csv.",
  run: () =>
    compareAtEach(SETTINGS, {
      quantity: "Intensity and scale",
      analysis: "limit-intensity",
      rows: readData("collapse-intensities.csv"),
      outputs: ["intensity", "scaleFactor"],
      labelOf: lineLabel,
    }),
};
