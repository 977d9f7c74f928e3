// The tables of docs/validation.md.

import type { Comparison, Result } from "./case.ts";
import { aligned, differenceText, toleranceText, valueText, worstRow } from "./format.ts";

const START = "<!-- Start of the tables that npm run verify -- --write makes. -->";
const END = "<!-- End of the tables that npm run verify -- --write makes. -->";
const HEADINGS = ["Case", "Quantity", "Rows", "Expected", "Computed", "Difference", "Tolerance"];

export interface Section {
  readonly title: string;
  readonly folder: string;
  readonly results: readonly Result[];
}

function cellsOf(comparison: Comparison): string[] {
  const { quantity, rows, tolerance } = comparison;
  const worst = worstRow(comparison);
  const values = [valueText(worst.expected), valueText(worst.computed), differenceText(worst, tolerance)];
  return [quantity, rows.length.toLocaleString("en"), ...values, toleranceText(tolerance)];
}

/** With its columns padded, as Biome formats a table. */
function sectionText({ title, folder, results }: Section): string {
  const body = results.flatMap(({ name, comparisons }) => {
    const link = `[${name}](../verification/cases/${folder}/${name}.ts)`;
    return comparisons.map((comparison, i) => [i === 0 ? link : "", ...cellsOf(comparison)]);
  });
  const [head, ...rows] = aligned([HEADINGS, ...body]);
  const lines = [head, head.map((cell) => "-".repeat(cell.length)), ...rows].map((cells) => `| ${cells.join(" | ")} |`);
  return `### ${title}\n\n${lines.join("\n")}`;
}

/** The page, with new tables between its markers. */
export function withTables(page: string, sections: readonly Section[]): string {
  const [start, end] = [page.indexOf(START), page.indexOf(END)];
  if (start < 0 || end < start) throw new Error(`the page needs the line ${START} and then the line ${END}`);
  return [page.slice(0, start) + START, ...sections.map(sectionText), page.slice(end)].join("\n\n");
}
