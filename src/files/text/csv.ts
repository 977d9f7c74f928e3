import { unique } from "../../common/collections.ts";
import type { Value } from "../../common/values.ts";

/** The byte-order mark, without which Excel does not read UTF-8. ASCII gets none, for the sake of scripts. */
export const bomFor = (texts: Iterable<unknown>): string =>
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
  return bomFor(lines.flat()) + lines.map(csvLine).join("");
}

export function csvOfObjects(rows: readonly object[], synthetic: boolean): string {
  const names = unique(rows.flatMap(Object.keys));
  const cellsOf = (row: object): Value[] => names.map((name) => (row as Record<string, Value>)[name]);
  return csvOf(names, rows.map(cellsOf), synthetic ? "synthetic" : undefined);
}

type Column = ArrayLike<Value>;

/**
 * JSON.stringify formats numbers as String does, but skips V8's number-to-string cache. Results rarely repeat, so
 * that cache would only add work for the garbage collector.
 */
function resultCells(columns: readonly Column[], from: number, to: number): string[] {
  const rows: Value[][] = [];
  for (let row = from; row < to; row++) {
    const values: Value[] = [];
    for (let i = 0; i < columns.length; i++) values.push(columns[i][row]);
    rows.push(values);
  }
  return JSON.stringify(rows).slice(2, -2).replaceAll("null", "").split("],[");
}

/** Neighbouring rows share most parameters, so a row is formatted only from its first changed cell. */
function repeatingCells(columns: readonly Column[], from: number, to: number): string[] {
  const cells = columns.map((column) => csvCell(column[from]));
  const rows = [cells.join(",")];
  let [shared, head] = [0, ""];
  for (let row = from + 1; row < to; row++) {
    let first = 0;
    while (first < columns.length && columns[first][row] === columns[first][row - 1]) first++;
    if (first !== shared) [shared, head] = [first, cells.slice(0, first).join(",")];
    let text = head;
    for (let i = first; i < columns.length; i++) {
      if (columns[i][row] !== columns[i][row - 1]) cells[i] = csvCell(columns[i][row]);
      text += i > 0 ? `,${cells[i]}` : cells[i];
    }
    rows.push(text);
  }
  return rows;
}

/** Rows `from` to `to` of some columns. Neighbouring columns of one kind are written together. */
export function csvRows(columns: readonly Column[], from: number, to: number): string {
  const isResult = columns.map((column) => column instanceof Float64Array);
  const starts = [...columns.keys()].filter((i) => i === 0 || isResult[i] !== isResult[i - 1]);
  const parts = starts.map((start, i) =>
    (isResult[start] ? resultCells : repeatingCells)(columns.slice(start, starts[i + 1]), from, to),
  );
  let text = "";
  for (let row = 0; row < to - from; row++) {
    for (let i = 0; i < parts.length; i++) text += parts[i][row] + (i + 1 < parts.length ? "," : "\n");
  }
  return text;
}
