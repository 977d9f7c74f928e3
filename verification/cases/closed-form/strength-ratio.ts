import { type Case, percent } from "../../support/case.ts";
import { impulseRecord } from "../../support/motions.ts";
import { solve } from "../../support/study.ts";

const RATIOS = [1.5, 2, 4];

export const strengthRatio: Case = {
  name: "strength-ratio",
  model:
    "An impulse strikes an undamped, elastic-perfectly-plastic oscillator. Its strength is 1 / R of the elastic force.",
  source: "Closed form: equal energy gives μ = (R² + 1) / 2, so the peak is μ / R times the elastic peak.",
  async run() {
    const list = RATIOS.map((strengthRatio) => ({ strengthRatio, period: 1, damping: 0, freeVibration: 3 }));
    const solved = await solve("constant-strength-ratio", list, { record: impulseRecord() });
    const rows = RATIOS.map((R, i) => ({
      label: `R = ${R}`,
      expected: (R ** 2 + 1) / (2 * R),
      computed: solved[i].displacementRatio,
    }));
    return [{ quantity: "Displacement ratio", tolerance: percent(0.05), rows }];
  },
};
