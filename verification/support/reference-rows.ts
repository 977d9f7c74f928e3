// Compares an analysis with a data file, each row of which has a case's inputs and another program's outputs.

import { type Comparison, percent } from "./case.ts";
import type { Cells } from "./data.ts";
import { type Inputs, solveOnData, without } from "./study.ts";

/** Its name, the parameters that it adds, and its tolerance in percent. */
export type Setting = readonly [string, Cells, number];

interface Reference {
  readonly quantity: string;
  readonly analysis: string;
  readonly structure?: Inputs["structure"];
  readonly rows: readonly Cells[];
  /** The columns that are compared. All others are inputs. */
  readonly outputs: readonly string[];
  labelOf(row: Cells, index: number): string;
}

export async function compareRows(reference: Reference, [name, parameters, limit]: Setting): Promise<Comparison> {
  const { quantity, analysis, structure, outputs, labelOf } = reference;
  const inputs = reference.rows.map((row) => ({ ...without(row, ...outputs), ...parameters }));
  const solved = await solveOnData(analysis, inputs, structure);
  const rows = reference.rows.flatMap((row, i) =>
    outputs.map((column) => ({
      label: `${column}, ${labelOf(row, i)}`,
      expected: row[column],
      computed: solved[i][column],
    })),
  );
  return { quantity: `${quantity}, ${name}`, tolerance: percent(limit), rows };
}

export async function compareAtEach(settings: readonly Setting[], reference: Reference): Promise<Comparison[]> {
  const comparisons: Comparison[] = [];
  for (const setting of settings) comparisons.push(await compareRows(reference, setting));
  return comparisons;
}
