import { type Case, percent, type Row } from "../../support/case.ts";
import type { Cells } from "../../support/data.ts";
import { stepOvershoot, stepRecord } from "../../support/motions.ts";
import { solve } from "../../support/study.ts";

const DAMPINGS = [0, 0.02, 0.05, 0.2];

export const stepLoad: Case = {
  name: "step-load",
  model: "A linear oscillator with T = 0.37 s, under a ground acceleration that is suddenly 1 m/s².",
  source: "Closed form: the peak is 1 + exp(−πh / √(1 − h²)) times the static displacement.",
  async run() {
    const record = stepRecord();
    const list = DAMPINGS.map((damping) => ({ period: 0.37, damping, freeVibration: 0 }));
    const staticDisplacement = (0.37 / (2 * Math.PI)) ** 2;
    const rowsOf = (solved: Cells[], column: string): Row[] =>
      DAMPINGS.map((damping, i) => ({
        label: `h = ${damping}`,
        expected: stepOvershoot(damping) * staticDisplacement,
        computed: solved[i][column],
      }));
    const spectra = await solve("elastic-spectrum", list, { record });
    const tooStrongToYield = list.map((each) => ({ ...each, yieldCoefficient: 1 }));
    const histories = await solve("constant-strength", tooStrongToYield, { record });
    return [
      { quantity: "Sd (m)", tolerance: percent(0.01), rows: rowsOf(spectra, "sd") },
      { quantity: "Peak of a history (m)", tolerance: percent(0.1), rows: rowsOf(histories, "peakDisplacement") },
    ];
  },
};
