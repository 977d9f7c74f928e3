// Values as text, for the terminal and for the manual.

import { type Comparison, differenceOf, type Row, type Tolerance } from "./case.ts";

/** Smaller differences are rounding error, which may not be the same on every machine. */
const NEGLIGIBLE = 1e-8;

const rounded = (value: number, digits: number): number => Number(value.toPrecision(digits));

export function valueText(value: unknown): string {
  if (typeof value === "number") return String(Math.abs(value) < NEGLIGIBLE ? 0 : rounded(value, 6));
  return value === undefined || value === null || value === "" ? "missing" : String(value);
}

function amountText(amount: number, { isRelative }: Tolerance): string {
  const digits = rounded(isRelative ? 100 * amount : amount, 2).toLocaleString("en", { maximumFractionDigits: 12 });
  return isRelative ? `${digits}%` : digits;
}

export function toleranceText(tolerance: Tolerance): string {
  if (tolerance.limit === 0) return "exact";
  return amountText(tolerance.limit, tolerance) + (tolerance.of ? ` of ${tolerance.of}` : "");
}

function shownDifference(row: Row, tolerance: Tolerance): number {
  const difference = differenceOf(row, tolerance);
  return difference < NEGLIGIBLE ? 0 : rounded(difference, 2);
}

export function differenceText(row: Row, tolerance: Tolerance): string {
  const difference = shownDifference(row, tolerance);
  return difference === Infinity ? "-" : amountText(difference, tolerance);
}

/** The row with the largest difference as it is shown, and of those the largest value. There must be a row. */
export function worstRow({ rows, tolerance }: Comparison): Row {
  const differences = rows.map((row) => shownDifference(row, tolerance));
  const largest = differences.reduce((a, b) => Math.max(a, b));
  const sizeOf = ({ expected }: Row): number => rounded(Math.abs(Number(expected)), 6);
  return rows.filter((_, i) => differences[i] === largest).reduce((a, b) => (sizeOf(b) > sizeOf(a) ? b : a));
}

/** Pads each cell to the width of its column. */
export function aligned(table: readonly (readonly string[])[]): string[][] {
  const widths = table[0].map((_, i) => table.reduce((width, cells) => Math.max(width, cells[i].length), 0));
  return table.map((cells) => cells.map((cell, i) => cell.padEnd(widths[i])));
}

export function wrapped(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(" ")) {
    const last = lines.length - 1;
    if (last >= 0 && lines[last].length + word.length < width) lines[last] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}
