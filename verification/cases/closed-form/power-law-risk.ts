import { type Case, percent, type Row } from "../../support/case.ts";
import { dataPath } from "../../support/data.ts";
import { run, writeCsv } from "../../support/study.ts";

const RATE_AT_ONE = 0.01;
const CURVES = [2, 6].flatMap((median) => [0.2, 0.4, 0.7].map((dispersion) => ({ level: median, spread: dispersion })));

export const powerLawRisk: Case = {
  name: "power-law-risk",
  model:
    "Six lognormal fragilities under hazard curves H = k0 x⁻ᵏ, with k from 1.5 to 4. Each curve has 11 points, from 0.01 to 1,000 m/s².",
  source: "Closed form: k0 median⁻ᵏ exp(k² dispersion² / 2), from Cornell, Jalayer, Hamburger and Foutch (2002).",
  async run() {
    const rows: Row[] = [];
    for (const k of [1.5, 2.5, 4]) {
      const intensities = Array.from({ length: 11 }, (_, i) => 10 ** (i / 2 - 2));
      const hazard = writeCsv(
        intensities.map((x) => ({ "intensity (m/s2)": x, "annual rate": RATE_AT_ONE * x ** -k })),
      );
      const { tables } = await run({
        analysis: "elastic-spectrum",
        records: [{ path: dataPath("pulse.csv") }],
        parameters: { period: 1 },
        inventory: writeCsv(CURVES),
        tables: {
          curves: { summarize: "psa", by: ["level", "spread"], columns: { median: "level", dispersion: "spread" } },
          risk: { from: "curves", risk: hazard, unit: "m/s2" },
        },
      });
      for (const { level, spread, annualRate } of tables.risk.rows) {
        const expected = RATE_AT_ONE * Number(level) ** -k * Math.exp((k * Number(spread)) ** 2 / 2);
        rows.push({ label: `k ${k}, median ${level}, dispersion ${spread}`, expected, computed: annualRate });
      }
    }
    return [{ quantity: "Annual rate", tolerance: percent(0.01), rows }];
  },
};
