// Whether a table's commas and points mark decimals or thousands.

import { InputError } from "../../common/errors.ts";
import { quoted } from "../../common/words.ts";
import { parseNumber } from "../text/number.ts";
import type { Row } from "./lines.ts";

const WITH_POINT = /^[+-]?[1-9]\d{0,2}(?:[, ']\d{3})+(?:\.\d*)?$/;
const WITH_COMMA = /^[+-]?(?:[1-9]\d{0,2}(?:[. ']\d{3})+|\d*)(?:,\d+)?(?:[eEdD][+-]?\d+)?$/;
/** Such as 1,250 or 1.250. */
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;

export function withDecimalPoint(cell: string): number {
  const value = parseNumber(cell);
  return Number.isNaN(value) && WITH_POINT.test(cell) ? parseNumber(cell.replace(/[, ']/g, "")) : value;
}

function withDecimalComma(cell: string): number {
  if (WITH_COMMA.test(cell)) return parseNumber(cell.replace(/[. ']/g, "").replace(",", "."));
  // A number such as 12.0 has only one reading.
  return /^[+-]?\d+\.0$/.test(cell) ? parseNumber(cell) : Number.NaN;
}

export const showsDecimalMark = (cell: string): boolean =>
  !AMBIGUOUS.test(cell) && Number.isNaN(withDecimalComma(cell)) !== Number.isNaN(withDecimalPoint(cell));

/**
 * Chooses the decimal mark by a vote of the cells. If none decides, the delimiter may: spreadsheets write commas
 * between cells only with a decimal point, and semicolons mostly with a decimal comma.
 */
export function numberReader(rows: readonly Row[], delimiter: string | undefined): (cell: string) => number {
  let votes = 0;
  let ambiguous: { line: number; cell: string } | undefined;
  for (const { line, cells } of rows) {
    for (const cell of cells) {
      if (!cell.includes(".") && !cell.includes(",")) continue;
      if (!AMBIGUOUS.test(cell))
        votes += Number(Number.isNaN(withDecimalComma(cell))) - Number(Number.isNaN(withDecimalPoint(cell)));
      else if (delimiter === ";" || (delimiter !== "," && cell.includes(","))) ambiguous ??= { line, cell };
    }
  }
  if (votes === 0 && ambiguous)
    throw new InputError(
      `line ${ambiguous.line}: ${quoted(ambiguous.cell)} may be ${ambiguous.cell.replace(/[.,]/, "")} or have three decimals; save the numbers with no thousands mark, or with another count of decimals`,
    );
  return votes < 0 ? withDecimalComma : withDecimalPoint;
}
