import { history } from "../../../src/index.ts";
import { type Case, percent, type Row } from "../../support/case.ts";
import { impulseRecord } from "../../support/motions.ts";

export const freeDecay: Case = {
  name: "free-decay",
  model: "A linear oscillator with T = 1 s vibrates freely after an impulse.",
  source: "Closed form: each peak is exp(−2πh / √(1 − h²)) times the one before it.",
  async run() {
    const record = impulseRecord();
    const rows: Row[] = [];
    for (const damping of [0.02, 0.05, 0.2]) {
      const { table } = await history(record, { period: 1, damping, yieldCoefficient: 10, freeVibration: 5 });
      const u = table.rows.map((row) => Number(row[table.columns.indexOf("displacement (m)")]));
      const peaks = u.filter((value, i) => value > 0 && value > u[i - 1] && value >= u[i + 1]);
      const expected = Math.exp((-2 * Math.PI * damping) / Math.sqrt(1 - damping ** 2));
      rows.push({ label: `h = ${damping}`, expected, computed: peaks[1] / peaks[0] });
    }
    return [{ quantity: "Ratio of two peaks", tolerance: percent(0.05), rows }];
  },
};
