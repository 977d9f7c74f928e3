import { join } from "node:path";
import { type Case, type Comparison, percent, type Row } from "../../support/case.ts";
import { type Cells, dataPath, readCsv, readData } from "../../support/data.ts";
import { run, writeCsv } from "../../support/study.ts";

const QUANTITIES = {
  Coefficients: ["a", "b", "c", "h"],
  "Standard errors": ["aSe", "bSe", "cSe"],
  "τ, φ and a group's intercept": ["tau", "phi", "firstTerm"],
  AIC: ["aic"],
  "Cross-validated error": ["cvByQuake", "cvBySite"],
};

async function fitted({ design, weighted, random, nonlinear }: Cells): Promise<Record<string, unknown>> {
  const equation = nonlinear
    ? { model: "a + b * mw + c * ln(sqrt(r^2 + h^2))", start: { a: 0, b: 1, c: -1, h: 10 } }
    : { terms: { a: 1, b: "mw", c: "ln(r)" } };
  const fit = { fit: "y", ...equation, weights: weighted ? "w" : undefined, random: random ? "quake" : undefined };
  const { tables, folder } = await run({
    analysis: "elastic-spectrum",
    records: [{ path: dataPath("pulse.csv") }],
    parameters: { period: 1 },
    inventory: writeCsv(readData("regression-rows.csv").filter((row) => row.design === design)),
    tables: { fit: { ...fit, crossValidate: "quake", residuals: true }, other: { ...fit, crossValidate: "site" } },
  });
  const [[own], [other]] = [tables.fit.rows, tables.other.rows];
  const [{ betweenResidual }] = readCsv(join(folder, "tables/fit-residuals.csv"));
  // Only the square of h is fitted.
  return {
    ...own,
    h: Math.abs(Number(own.h)),
    firstTerm: betweenResidual,
    cvByQuake: own.cvRmse,
    cvBySite: other.cvRmse,
  };
}

export const regressions: Case = {
  name: "regressions",
  model:
    "Sixteen fits to made-up rows: balanced and unbalanced, with and without weights and a random intercept, linear and nonlinear.",
  source: "R's lm and lme4's lmer by maximum likelihood, in data/regression-fits.csv.",
  async run() {
    const rows: (Row & { column: string })[] = [];
    for (const [i, reference] of readData("regression-fits.csv").entries()) {
      const computed = await fitted(reference);
      for (const [column, expected] of Object.entries(reference))
        rows.push({ column, label: `line ${i + 2}: ${column}`, expected, computed: computed[column] });
    }
    return Object.entries(QUANTITIES).map(
      ([quantity, columns]): Comparison => ({
        quantity,
        tolerance: percent(0.01),
        rows: rows.filter(({ column }) => columns.includes(column)),
      }),
    );
  },
};
