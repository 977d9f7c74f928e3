// The numbers before a table's samples: a count and a step, or any lines above a Fortran format.

import { FORTRAN_FORMAT } from "../../../files/sheets/delimiter.ts";
import type { Row } from "../../../files/sheets/lines.ts";
import { rowsOf, type Sheet } from "../../../files/sheets/sheet.ts";

export interface Preamble {
  readonly lines: number;
  readonly count?: number;
  readonly dt?: number;
  /** Whether the first sample may really be a heading. */
  readonly mayBeHeaded?: boolean;
}

type NumericRow = Row & { readonly numbers: readonly number[] };

const SEARCHED_LINES = 60;
const MOST = { rows: 6, numbersOnARow: 6, numbersOnALine: 20 };
const FEWEST_SAMPLES = 16;

/** Empty if the row has any text. */
function numbersOf(sheet: Sheet, cells: readonly string[]): number[] {
  const numbers = cells.filter((cell) => cell !== "").map(sheet.number);
  return numbers.some(Number.isNaN) ? [] : numbers;
}

function totalsOf(sheet: Sheet): { rows: number; values: number } {
  const totals = { rows: 0, values: 0 };
  for (let index = 0; index < sheet.length; index++) {
    const { length } = numbersOf(sheet, sheet.cellsAt(index));
    totals.rows += Number(length > 0);
    totals.values += length;
  }
  return totals;
}

/** The shortest preamble in which one number is the count of the samples that follow. */
function countedBy(sheet: Sheet, rows: readonly NumericRow[]): Preamble | undefined {
  const mayCount = (value: number): boolean =>
    Number.isInteger(value) &&
    value >= Math.max(FEWEST_SAMPLES, (sheet.length - SEARCHED_LINES) / 3) &&
    value <= MOST.numbersOnALine * sheet.length;
  if (!rows.slice(0, MOST.rows).some(({ numbers }) => numbers.some(mayCount))) return undefined;
  const left = totalsOf(sheet);
  const seen: number[] = [];
  for (const [i, { line, numbers }] of rows.slice(0, MOST.rows).entries()) {
    if (numbers.length > MOST.numbersOnARow) break;
    seen.push(...numbers);
    left.rows--;
    left.values -= numbers.length;
    const width = rows[i + 1]?.numbers.length ?? 0;
    // Rows that look like the samples below them are a preamble only at the very start.
    const isLikeNext = width === numbers.length && rows[i + 1].line === line + 1;
    if (isLikeNext && (seen.length > 3 || seen.some((value) => value < 0))) continue;
    // A last line may be filled up with zeros.
    const isWrapped = (value: number): boolean =>
      width > numbers.length && (2 * value === left.values || (value <= left.values && value > left.values - width));
    const count = seen.find((value) => mayCount(value) && (value === left.rows || isWrapped(value)));
    if (count === undefined) continue;
    const steps = seen.filter((value) => value >= 1e-4 && value <= 0.1);
    return { lines: line, count, dt: steps.length === 1 ? steps[0] : undefined };
  }
  return undefined;
}

/** A data frame that was saved without names heads its columns 0, 1, 2. */
function isNumberedHeading([top, ...below]: readonly NumericRow[]): boolean {
  if (below.length < 2 || top.cells.length < 2 || top.cells.length !== below[0].cells.length) return false;
  const names = top.cells[0] === "" ? top.cells.slice(1) : top.cells;
  const [second, third] = below.map(({ numbers }) => numbers[0]);
  const isTimeZero = second > 0 && Math.abs(third / second - 2) < 0.1;
  return (
    names.every((name, i) => name === String(i)) &&
    !isTimeZero &&
    !below.every(({ numbers }) => numbers.every(Number.isInteger))
  );
}

/** pandas heads one unnamed column 0. That is a sample only if other whole samples are printed without ".0". */
function leadingZero(sheet: Sheet): Preamble | undefined {
  if (sheet.cellsAt(0).join() !== "0" || sheet.sample.some(({ cells }) => cells.length > 1)) return undefined;
  let isPadded = false;
  for (let index = 1; index < sheet.length; index++) {
    const [cell = ""] = sheet.cellsAt(index);
    if (/^[+-]?\d+$/.test(cell)) return undefined;
    isPadded ||= /[.,]\d*0(?:e|$)/i.test(cell);
  }
  return isPadded ? { lines: 1 } : { lines: 0, mayBeHeaded: true };
}

export function preambleOf(sheet: Sheet): Preamble {
  const head = rowsOf(sheet, 0, SEARCHED_LINES);
  const numeric = head
    .map((row) => ({ ...row, numbers: numbersOf(sheet, row.cells) }))
    .filter(({ numbers }) => numbers.length > 0);
  if (numeric[0]?.line === 1 && isNumberedHeading(numeric)) return { lines: 1 };
  const format = head.find(({ cells }) => FORTRAN_FORMAT.test(cells.join(",").slice(0, 300)));
  const counted = countedBy(sheet, numeric);
  const isHeader = format && numeric.filter(({ line }) => line < format.line).length <= MOST.rows;
  const lines = Math.max(counted?.lines ?? 0, isHeader ? format.line : 0);
  return (lines === 0 && leadingZero(sheet)) || { ...counted, lines };
}
