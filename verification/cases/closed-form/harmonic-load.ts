import { type Case, type Comparison, percent, single } from "../../support/case.ts";
import { recordOf } from "../../support/motions.ts";
import { solve } from "../../support/study.ts";

const DAMPING = 0.05;
const PERIODS = [0.5, 1, 2];

/** The envelope rises over 100 s, so that almost no transient is left. */
const sine = (time: number): number =>
  Math.sin(2 * Math.PI * time) * Math.sin((Math.PI / 2) * Math.min(1, time / 100)) ** 2;

export const harmonicLoad: Case = {
  name: "harmonic-load",
  model: "Linear oscillators with 5% damping, under a sine of 1 m/s² and 1 Hz that starts slowly.",
  source:
    "Closed form: with b the ratio of the frequencies, the steady displacement is 1 / √((1 − b²)² + (2hb)²) times the static one. The equivalent damping of a linear oscillator is its own.",
  async run() {
    const record = recordOf(0.005, 130, sine);
    const list = PERIODS.map((period) => ({ period, damping: DAMPING, freeVibration: 0 }));
    const solved = await solve("elastic-spectrum", list, { record });
    const comparisonOf = (quantity: string, column: string, overSd: (period: number) => number): Comparison => ({
      quantity,
      tolerance: percent(0.1),
      rows: PERIODS.map((period, i) => {
        // At 1 Hz, b equals the period in seconds.
        const sd = (period / (2 * Math.PI)) ** 2 / Math.hypot(1 - period ** 2, 2 * DAMPING * period);
        return { label: `T = ${period} s`, expected: sd * overSd(period), computed: solved[i][column] };
      }),
    });
    const [resonant] = await solve("constant-strength", [{ period: 1, yieldCoefficient: 5 }], { record });
    return [
      comparisonOf("Sd (m)", "sd", () => 1),
      comparisonOf("Sv (m/s)", "sv", () => 2 * Math.PI),
      comparisonOf("Sa (m/s²)", "sa", (period) => ((2 * Math.PI) / period) ** 2 * Math.hypot(1, 2 * DAMPING * period)),
      single("Equivalent damping", DAMPING, resonant.equivalentDamping, percent(0.1)),
    ];
  },
};
