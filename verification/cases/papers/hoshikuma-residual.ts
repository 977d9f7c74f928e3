import { designResidual } from "../../../src/index.ts";
import { type Case, percent, single } from "../../support/case.ts";
import { dataPath } from "../../support/data.ts";
import { G } from "../../support/motions.ts";
import { solve } from "../../support/study.ts";

const [BETA, YIELD_DISPLACEMENT] = [0.5, 0.05];
const CELLS = [-0.05, 0, 0.05, 0.1].flatMap((r) => [2, 4, 6].map((mu) => ({ r, mu })));

/** The paper's equation 2, over the yield displacement. */
const largestResidual = (mu: number, r: number): number => mu + (r - 1) * mu ** BETA - r * mu ** (BETA + 1);

export const hoshikumaResidual: Case = {
  name: "hoshikuma-residual",
  model:
    "The residual displacement of a Takeda pier with β = 0.5: by design residual with δy = 0.05 m, and in a study of the made-up pulse.",
  source:
    "Hoshikuma, Nagaya and Unjoh (2001): equation 2 for the largest residual, and table 2, whose mean ratio is 0.180 at r = 0 and μ = 4. The residual ratio is the residual over the largest.",
  async run() {
    const designOf = (ductility: number, postYieldRatio: number) =>
      designResidual({ ductility, postYieldRatio, yieldDisplacement: YIELD_DISPLACEMENT });
    const largest = CELLS.map(({ r, mu }) => ({
      label: `r = ${r}, μ = ${mu}`,
      expected: largestResidual(mu, r) * YIELD_DISPLACEMENT,
      computed: designOf(mu, r).largestResidual,
    }));
    const pier = { model: "takeda", unloadingExponent: BETA, period: 0.7, yieldCoefficient: 0.3, postYieldRatio: 0.05 };
    const [row] = await solve("constant-strength", [pier], { record: dataPath("pulse.csv") });
    const yieldDisplacement = pier.yieldCoefficient * G * (pier.period / (2 * Math.PI)) ** 2;
    const limit = largestResidual(Number(row.peakDisplacement) / yieldDisplacement, 0.05) * yieldDisplacement;
    const tolerance = percent(0.0001);
    return [
      { quantity: "Largest residual (m)", tolerance, rows: largest },
      single("Mean residual (m)", 0.18 * largestResidual(4, 0) * YIELD_DISPLACEMENT, designOf(4, 0).mean, tolerance),
      single(
        "Residual ratio of a history",
        Math.abs(Number(row.residualDisplacement)) / limit,
        row.residualRatio,
        tolerance,
      ),
    ];
  },
};
