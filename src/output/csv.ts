import type { Value } from "../sweep/expression.ts";

/** Excel reads a file as UTF-8 only if it starts with this. Plain ASCII goes without, for the sake of scripts. */
export const markFor = (texts: Iterable<unknown>): string =>
  [...texts].some((text) => typeof text === "string" && Buffer.byteLength(text) > text.length) ? "\ufeff" : "";

/** Text that a spreadsheet would take for a formula gets a leading apostrophe. */
export function csvCell(value: Value | undefined): string {
  if (typeof value === "number") return Number.isFinite(value) ? String(value) : "";
  if (typeof value !== "string") return String(value ?? "");
  const text = /^(?:\s*[=+\-@＝＋－＠]|[\t\r])/.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export const csvLine = (values: readonly (Value | undefined)[]): string => `${values.map(csvCell).join(",")}\n`;

export function csvOf(columns: readonly string[], rows: readonly (readonly (Value | undefined)[])[]): string {
  return markFor([...columns, ...rows.flat()]) + [columns, ...rows].map(csvLine).join("");
}

/** Rows `from` to `to` of some columns. Neighbouring cases repeat most values, so each is formatted once. */
export function csvRows(columns: readonly ArrayLike<Value>[], from: number, to: number): string {
  const cells = columns.map(() => "");
  let text = "";
  for (let row = from; row < to; row++) {
    for (let i = 0; i < columns.length; i++) {
      if (row === from || columns[i][row] !== columns[i][row - 1]) cells[i] = csvCell(columns[i][row]);
    }
    text += `${cells.join(",")}\n`;
  }
  return text;
}
