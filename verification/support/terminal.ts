import { type Comparison, comparisonPasses, type Result, type Row, rowPasses } from "./case.ts";
import { aligned, differenceText, toleranceText, valueText, worstRow, wrapped } from "./format.ts";

const WIDTH = 100;
/** A comparison with more rows than this shows only its worst one. */
const FEW_ROWS = 6;

const paragraph = (heading: string, text: string): string[] =>
  wrapped(text, WIDTH - 10).map((line, i) => `  ${(i === 0 ? heading : "").padEnd(8)}${line}`);

function comparisonLines(comparison: Comparison, allRows: boolean): string[] {
  const { quantity, tolerance, rows } = comparison;
  if (rows.length === 0) return [`  ${quantity}: FAILED, it has no rows`];
  const failures = rows.filter((row) => !rowPasses(row, tolerance));
  const showsAll = allRows || rows.length <= FEW_ROWS;
  const shown = showsAll ? rows : [worstRow(failures.length > 0 ? { ...comparison, rows: failures } : comparison)];
  const verdict = comparisonPasses(comparison) ? "all pass" : `${failures.length.toLocaleString("en")} FAILED`;
  const count = showsAll ? "" : ` ${rows.length.toLocaleString("en")} rows, ${verdict}. The worst:`;
  const cellsOf = (row: Row): string[] => [
    rowPasses(row, tolerance) ? "ok" : "FAILED",
    `expected ${valueText(row.expected)}`,
    `computed ${valueText(row.computed)}`,
    `difference ${differenceText(row, tolerance)}`,
    row.label,
  ];
  return [
    `  ${quantity}. Tolerance: ${toleranceText(tolerance)}.${count}`,
    ...aligned(shown.map(cellsOf)).map((cells) => `    ${cells.join("  ")}`.trimEnd()),
  ];
}

export const resultText = (result: Result, allRows: boolean): string =>
  [
    `${result.name}: ${result.passed ? "passed" : "FAILED"}`,
    ...paragraph("Model", result.model),
    ...paragraph("Source", result.source),
    ...(result.error === undefined ? [] : paragraph("Error", result.error)),
    ...result.comparisons.flatMap((comparison) => comparisonLines(comparison, allRows)),
    "",
  ].join("\n");

export function summaryText(results: readonly Result[]): string {
  const failed = results.filter(({ passed }) => !passed).map(({ name }) => name);
  const values = results.flatMap(({ comparisons }) => comparisons).reduce((sum, { rows }) => sum + rows.length, 0);
  const counts = `Cases passed: ${results.length - failed.length} of ${results.length}.`;
  const compared = `Values compared: ${values.toLocaleString("en")}.`;
  return `${counts} ${compared}${failed.length > 0 ? `\nFAILED: ${failed.join(", ")}` : ""}`;
}
