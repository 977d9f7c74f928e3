import { type Case, percent, single } from "../../support/case.ts";
import { tableOf } from "../../support/study.ts";

/** Each intensity in g, and how many of its 40 analyses collapsed. */
const STRIPES = [
  [0.2, 0],
  [0.3, 0],
  [0.4, 0],
  [0.6, 4],
  [0.7, 6],
  [0.8, 13],
  [0.9, 12],
  [1, 16],
];

export const bakerFragility: Case = {
  name: "baker-fragility",
  model: "A fragility is fitted to the counts of collapse at eight intensities, with 40 analyses at each.",
  source:
    "The counts are those of the example spreadsheet of Baker (2015). The expected values are a maximum-likelihood fit to them, made outside quakesweep.",
  async run() {
    const outcomes = STRIPES.flatMap(([level, count]) =>
      Array.from({ length: 40 }, (_, i) => ({ level, exceeds: Number(i < count) })),
    );
    const { median, dispersion } = await tableOf(outcomes, { fragility: "exceeds == 1", intensity: "level" });
    return [
      single("Median (g)", 1.07612, median, percent(0.01)),
      single("Dispersion", 0.42924, dispersion, percent(0.01)),
    ];
  },
};
