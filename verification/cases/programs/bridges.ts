import { groupBy } from "../../../src/common/collections.ts";
import { readRecords } from "../../../src/index.ts";
import { compareHistory } from "../../support/bridge-histories.ts";
import { type Case, type Comparison, percent } from "../../support/case.ts";
import { dataPath, readData } from "../../support/data.ts";

const FAMILIES = {
  a: "A pier with P–Δ",
  b: "A portal with unequal hinges",
  c: "An isolated deck",
  d: "Two decks that pound",
  e: "A viscous damper",
};

export const bridges: Case = {
  name: "bridges",
  model:
    "Fourteen small bridges with gravity, P–Δ, unequal strengths, bearings, soil dashpots, gaps, restrainers and nonlinear dampers, on two made-up motions. The values are the largest, smallest and last of every displacement, rotation and force, at a step of 0.0005 s.",
  source: "OpenSees, in data/bridges.csv.",
  async run() {
    const comparisons: Comparison[] = [];
    for (const [family, quantity] of Object.entries(FAMILIES)) {
      const data = readData("bridges.csv").filter((row) => String(row.case).startsWith(family));
      const rows = [];
      for (const history of groupBy(data, (row) => `${row.case} ${row.record}`).values()) {
        const [motion] = await readRecords(dataPath(String(history[0].record)));
        rows.push(...compareHistory(history, motion, 0.0005));
      }
      comparisons.push({ quantity, tolerance: percent(0.1, "the peak"), rows });
    }
    return comparisons;
  },
};
