import type { ResultTable } from "../../../src/index.ts";
import { absolute, type Case } from "../../support/case.ts";
import { dataPath } from "../../support/data.ts";
import { run } from "../../support/study.ts";

const [A, B] = [7, 0.1];
const SEEDS = [1, 2, 3, 4, 5];

/** The variances of x1 alone, of x2 alone, and of x1 and x3 together. */
const [FIRST, SECOND, JOINT] = [(1 + (B * Math.PI ** 4) / 5) ** 2 / 2, A ** 2 / 8, (8 * B ** 2 * Math.PI ** 8) / 225];
const VARIANCES = { firstOrder: [FIRST, SECOND, 0], total: [FIRST + JOINT, SECOND, JOINT] };

export const ishigami: Case = {
  name: "ishigami",
  model: `Sobol's indices of sin x1 + ${A} sin² x2 + ${B} x3⁴ sin x1, with each x uniform from −π to π. The count is 1,024, with five seeds.`,
  source: "Closed form: Ishigami and Homma (1990).",
  async run() {
    const drawn = { distribution: "uniform", min: -Math.PI, max: Math.PI } as const;
    const found: ResultTable["rows"][] = [];
    for (const seed of SEEDS) {
      const { tables } = await run({
        analysis: "elastic-spectrum",
        records: [{ path: dataPath("pulse.csv") }],
        parameters: { period: 1, x1: drawn, x2: drawn, x3: drawn },
        samples: { count: 1024, seed, method: "sobol" },
        tables: { indices: { sensitivity: `sin(x1) + ${A} * sin(x2)^2 + ${B} * x3^4 * sin(x1)` } },
      });
      found.push(tables.indices.rows);
    }
    return Object.entries(VARIANCES).map(([quantity, variances]) => ({
      quantity,
      tolerance: absolute(0.02),
      rows: found.flatMap((rows, i) =>
        rows.map((row, k) => ({
          label: `seed ${SEEDS[i]}, ${row.parameter}`,
          expected: variances[k] / (FIRST + SECOND + JOINT),
          computed: row[quantity],
        })),
      ),
    }));
  },
};
