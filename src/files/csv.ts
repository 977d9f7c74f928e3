import { unique } from "../common/collections.ts";
import type { Value } from "../common/values.ts";

/** Excel reads a file as UTF-8 only if it starts with this. Plain ASCII goes without, for the sake of scripts. */
export const markFor = (texts: Iterable<unknown>): string =>
  [...texts].some((text) => typeof text === "string" && Buffer.byteLength(text) > text.length) ? "\ufeff" : "";

/** Text that a spreadsheet would take for a formula gets a leading apostrophe. */
function csvCell(value: Value | undefined): string {
  if (typeof value === "number") return Number.isFinite(value) ? String(value) : "";
  if (typeof value !== "string") return String(value ?? "");
  const text = /^(?:\s*[=+\-@＝＋－＠]|[\t\r])/.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export const csvLine = (values: readonly (Value | undefined)[]): string => `${values.map(csvCell).join(",")}\n`;

/** `label` fills a last column, `input`. */
export function csvOf(
  columns: readonly string[],
  rows: readonly (readonly (Value | undefined)[])[],
  label?: string,
): string {
  const lines = label ? [[...columns, "input"], ...rows.map((row) => [...row, label])] : [columns, ...rows];
  return markFor(lines.flat()) + lines.map(csvLine).join("");
}

export function csvOfObjects(rows: readonly object[], synthetic: boolean): string {
  const names = unique(rows.flatMap(Object.keys));
  const cellsOf = (row: object): Value[] => names.map((name) => (row as Record<string, Value>)[name]);
  return csvOf(names, rows.map(cellsOf), synthetic ? "synthetic" : undefined);
}

/**
 * Results are all different, and JSON formats them as String does. String would keep each in V8's cache of numbers,
 * from where the garbage collector has to copy it.
 */
function resultCells(column: Float64Array, from: number, to: number): string[] {
  const values: number[] = [];
  for (let row = from; row < to; row++) values.push(column[row]);
  return JSON.stringify(values).slice(1, -1).replaceAll("null", "").split(",");
}

/** Neighbouring cases repeat most of their other values, so each is formatted once. */
function repeatingCells(column: ArrayLike<Value>, from: number, to: number): string[] {
  const cells = [csvCell(column[from])];
  for (let row = from + 1; row < to; row++)
    cells.push(column[row] === column[row - 1] ? cells[cells.length - 1] : csvCell(column[row]));
  return cells;
}

/** Rows `from` to `to` of some columns. */
export function csvRows(columns: readonly ArrayLike<Value>[], from: number, to: number): string {
  const cells = columns.map((column) =>
    column instanceof Float64Array ? resultCells(column, from, to) : repeatingCells(column, from, to),
  );
  const line = columns.map(() => "");
  let text = "";
  for (let row = 0; row < to - from; row++) {
    for (let i = 0; i < line.length; i++) line[i] = cells[i][row];
    text += `${line.join(",")}\n`;
  }
  return text;
}
