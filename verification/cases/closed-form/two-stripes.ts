import { type Case, percent, single } from "../../support/case.ts";
import { tableOf } from "../../support/study.ts";

/** The standard normal distribution has 75% of its area below this. */
const UPPER_QUARTILE = 0.6744897502;

export const twoStripes: Case = {
  name: "two-stripes",
  model: "A fragility is fitted to made-up outcomes: 5 of 20 exceed at an intensity of 2, and 15 of 20 at 8.",
  source: "Closed form: with two intensities, the curve of maximum likelihood passes through both observed shares.",
  async run() {
    const outcomes = Array.from({ length: 20 }, (_, i) => [
      { level: 2, exceeds: Number(i < 5) },
      { level: 8, exceeds: Number(i < 15) },
    ]).flat();
    const { median, dispersion } = await tableOf(outcomes, { fragility: "exceeds == 1", intensity: "level" });
    return [
      single("Median", 4, median, percent(0.001)),
      single("Dispersion", Math.log(2) / UPPER_QUARTILE, dispersion, percent(0.001)),
    ];
  },
};
