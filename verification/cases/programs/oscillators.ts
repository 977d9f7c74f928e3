import { type HistoryOptions, history } from "../../../src/index.ts";
import { type Case, type Comparison, EXACT, percent, type Row } from "../../support/case.ts";
import { type Cells, dataPath, lineLabel, readData } from "../../support/data.ts";
import { solveOnData, without } from "../../support/study.ts";

const OUTPUTS = ["status", "peakDisplacement", "endDisplacement", "residualDisplacement"];
/** The tolerances are in percent. */
const STEPS: readonly { name: string; setting: Cells; peak: number; residual: number }[] = [
  { name: "default step", setting: {}, peak: 0.5, residual: 1 },
  { name: "fine step", setting: { stepsPerPeriod: 2000 }, peak: 0.05, residual: 0.05 },
];

/** A study has no such output, so these come from the command history, which runs the plain solver. */
async function endDisplacements(reference: readonly Cells[]): Promise<Comparison> {
  const rows: Row[] = [];
  for (const [i, row] of reference.entries()) {
    if (row.status !== "ok") continue;
    const options = without(row, "record", ...OUTPUTS) as unknown as HistoryOptions;
    const { table } = await history(dataPath(String(row.record)), options);
    const computed = table.rows.at(-1)?.[table.columns.indexOf("displacement (m)")];
    rows.push({
      label: lineLabel(row, i),
      expected: row.endDisplacement,
      computed,
      scale: Number(row.peakDisplacement),
    });
  }
  return { quantity: "End displacement, default step (m)", tolerance: percent(1, "the peak"), rows };
}

export const oscillators: Case = {
  name: "oscillators",
  model:
    "118 histories on two made-up motions, with every rule but takeda-trilinear, with and without P–Δ. The fine step is T / 2000.",
  source: "OpenSees, in data/oscillators.csv.",
  async run() {
    const reference = readData("oscillators.csv");
    const comparisons: Comparison[] = [];
    for (const { name, setting, peak, residual } of STEPS) {
      const inputs = reference.map((row) => ({ ...without(row, ...OUTPUTS), ...setting }));
      const solved = await solveOnData("constant-strength", inputs);
      const rowsOf = (column: string, applies: (row: Cells) => boolean): Row[] =>
        reference.flatMap((row, i) => {
          const scale = Number(row.peakDisplacement);
          return applies(row)
            ? { label: lineLabel(row, i), expected: row[column], computed: solved[i][column], scale }
            : [];
        });
      const survives = (row: Cells): boolean => row.status === "ok";
      const residuals = rowsOf("residualDisplacement", (row) => survives(row) && row.model !== "elastic");
      comparisons.push(
        { quantity: `Collapse or not, ${name}`, tolerance: EXACT, rows: rowsOf("status", () => true) },
        { quantity: `Peak, ${name} (m)`, tolerance: percent(peak), rows: rowsOf("peakDisplacement", survives) },
        { quantity: `Residual, ${name} (m)`, tolerance: percent(residual, "the peak"), rows: residuals },
      );
    }
    return [...comparisons, await endDisplacements(reference)];
  },
};
