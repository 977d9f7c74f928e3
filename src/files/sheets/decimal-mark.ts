// Whether a table's commas and points mark decimals or thousands.

import { InputError } from "../../common/errors.ts";
import { quoted } from "../../common/words.ts";
import { parseNumber } from "../text/number.ts";
import type { Row } from "./lines.ts";

const WITH_POINT = /^[+-]?[1-9]\d{0,2}(?:[, ']\d{3})+(?:\.\d*)?$/;
const WITH_COMMA = /^[+-]?(?:[1-9]\d{0,2}(?:[. ']\d{3})+|\d*)(?:,\d+)?(?:[eEdD][+-]?\d+)?$/;
/** Reads both ways. */
const EITHER = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;

export function withDecimalPoint(cell: string): number {
  const value = parseNumber(cell);
  return Number.isNaN(value) && WITH_POINT.test(cell) ? parseNumber(cell.replace(/[, ']/g, "")) : value;
}

function withDecimalComma(cell: string): number {
  if (WITH_COMMA.test(cell)) return parseNumber(cell.replace(/[. ']/g, "").replace(",", "."));
  // Nothing else can be meant by these.
  return /^[+-]?\d+\.0$/.test(cell) ? parseNumber(cell) : Number.NaN;
}

/** Whether a cell is a number under one decimal mark alone. */
export const showsDecimalMark = (cell: string): boolean =>
  !EITHER.test(cell) && Number.isNaN(withDecimalComma(cell)) !== Number.isNaN(withDecimalPoint(cell));

/**
 * A reader of a table's numbers, judged from some of its rows. Where no cell tells, the delimiter may: spreadsheets
 * put commas between cells only where decimals have a point, and semicolons mostly where they have a comma.
 */
export function numberReader(rows: readonly Row[], delimiter: string | undefined): (cell: string) => number {
  let votes = 0;
  let doubt: { line: number; cell: string } | undefined;
  for (const { line, cells } of rows) {
    for (const cell of cells) {
      if (!cell.includes(".") && !cell.includes(",")) continue;
      if (!EITHER.test(cell))
        votes += Number(Number.isNaN(withDecimalComma(cell))) - Number(Number.isNaN(withDecimalPoint(cell)));
      else if (delimiter === ";" || (delimiter !== "," && cell.includes(","))) doubt ??= { line, cell };
    }
  }
  if (votes === 0 && doubt)
    throw new InputError(
      `line ${doubt.line}: ${quoted(doubt.cell)} may be ${doubt.cell.replace(/[.,]/, "")} or have three decimals; save the numbers with no thousands mark, or with another count of decimals`,
    );
  return votes < 0 ? withDecimalComma : withDecimalPoint;
}
