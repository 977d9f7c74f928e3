import { type Case, percent } from "../../support/case.ts";
import { G, impulseRecord } from "../../support/motions.ts";
import { solve } from "../../support/study.ts";

const YIELD_COEFFICIENT = 0.3;
const PIERS = [
  { model: "bilinear", postYieldRatio: 0, stabilityCoefficient: 0.1 },
  { model: "bilinear", postYieldRatio: 0.05, stabilityCoefficient: 0.2 },
  { model: "bilinear", postYieldRatio: -0.1, stabilityCoefficient: 0 },
  { model: "clough", postYieldRatio: 0.02, stabilityCoefficient: 0.1 },
];

export const pDeltaCollapse: Case = {
  name: "p-delta-collapse",
  model:
    "An impulse collapses an undamped oscillator with T = 1 s and a yield coefficient of 0.3, through P–Δ or a falling backbone.",
  source:
    "Closed form: the backbone less P–Δ is a triangle, of height (1 − θ) fy and length uy (1 − r) / (θ − r). Collapse needs a kinetic energy equal to its area.",
  async run() {
    const common = { period: 1, damping: 0, yieldCoefficient: YIELD_COEFFICIENT, freeVibration: 10 };
    const list = PIERS.map((pier) => ({ ...pier, ...common }));
    const solved = await solve("limit-intensity", list, { record: impulseRecord() });
    const rows = PIERS.map(({ model, postYieldRatio: r, stabilityCoefficient: theta }, i) => ({
      label: `${model}, r = ${r}, θ = ${theta}`,
      expected: ((YIELD_COEFFICIENT * G) / (2 * Math.PI)) * Math.sqrt(((1 - theta) * (1 - r)) / (theta - r)),
      computed: solved[i].scaleFactor,
    }));
    return [{ quantity: "Velocity of collapse (m/s)", tolerance: percent(0.05), rows }];
  },
};
