import { type Case, type Comparison, percent } from "../../support/case.ts";
import { G, stepRecord } from "../../support/motions.ts";
import { solve } from "../../support/study.ts";

const TARGETS = ["bilinear", "clough", "takeda"].flatMap((model) =>
  [1.5, 3, 6].map((ductility) => ({ model, ductility })),
);

export const stepStrength: Case = {
  name: "step-strength",
  model: "Undamped oscillators with T = 0.5 s and r = 0, under a ground acceleration p that is suddenly 1 m/s².",
  source: "Closed form: the work of the load equals the area under the backbone, so fy = 2 p μ / (2μ − 1).",
  async run() {
    const record = stepRecord();
    const comparisons: Comparison[] = [];
    for (const search of ["fast", "exhaustive"]) {
      const list = TARGETS.map((target) => ({ ...target, search, period: 0.5, damping: 0, freeVibration: 0 }));
      const solved = await solve("constant-ductility", list, { record });
      const rows = TARGETS.map(({ model, ductility }, i) => ({
        label: `${model}, μ = ${ductility}`,
        expected: (2 * ductility) / (2 * ductility - 1) / G,
        computed: solved[i].yieldCoefficient,
      }));
      comparisons.push({ quantity: `Yield coefficient, ${search} search`, tolerance: percent(0.1), rows });
    }
    return comparisons;
  },
};
