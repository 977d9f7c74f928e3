import { designCorrection } from "../../../src/index.ts";
import { type Case, percent } from "../../support/case.ts";

/** The paper's table 2, and the mean duration of each suite in seconds. */
const CASES = [
  { case: 1, r: 0.1, c1: 1.53, c2: -0.028, c3: 0.177, duration: 16.5 },
  { case: 2, r: 0.01, c1: 2.14, c2: -0.039, c3: 0.251, duration: 16.5 },
  { case: 3, r: 0.1, c1: 1.51, c2: -0.04, c3: 0.213, duration: 68 },
];
const [PERIOD, DUCTILITY] = [0.5, 2];

function spectrumRatio({ r, c1, c2, c3, duration }: (typeof CASES)[number], h: number): number {
  const equivalentDamping = h + (c1 * h + c2 * Math.log(PERIOD) + c3) * (1 - 1 / Math.sqrt(DUCTILITY));
  const equivalentPeriod = PERIOD * Math.sqrt(DUCTILITY / (1 + r * (DUCTILITY - 1)));
  const x = (4 * Math.PI * equivalentDamping * duration) / equivalentPeriod;
  return Math.sqrt(((1 - Math.exp(-x)) / x) * (0.424 + Math.log(x + 1.78)));
}

export const tanakaCorrection: Case = {
  name: "tanaka-correction",
  model: "The factor of design correction from 5% damping, at T = 0.5 s and μ = 2, in the paper's three cases.",
  source: `Tanaka and Murono (2013): equations 1 and 9 to 13, which docs/methods/papers.md writes out, with our reading of 12 and 13. Table 2 gives r, c1, c2, c3 and the duration: ${CASES.map((each) => `Case ${each.case} has ${[each.r, each.c1, each.c2, each.c3, each.duration].join(", ")} s`).join("; ")}.`,
  run() {
    const ordinates = [{ period: PERIOD, ductility: DUCTILITY }];
    const rows = CASES.flatMap((each) =>
      [0.01, 0.1, 0.2].map((damping) => ({
        label: `Case ${each.case}, h = ${damping}`,
        expected: spectrumRatio(each, damping) / spectrumRatio(each, 0.05),
        computed: designCorrection({ damping, case: each.case, ordinates }).ordinates[0].factor,
      })),
    );
    return [{ quantity: "Correction factor", tolerance: percent(0.0001), rows }];
  },
};
