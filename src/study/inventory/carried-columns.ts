// Whether a column of an inventory that sets no parameter holds numbers or text.

import type { Value } from "../../common/values.ts";
import type { HeadedColumn, HeadedTable } from "../../files/headed-table/headed-table.ts";
import { conversionOf, isBlankMark, numberReaderOf } from "../../files/headed-table/typed-cells.ts";
import { namesUsed, namesUsedAsNumbers, type Use } from "./uses.ts";

export const isIdentifier = (name: string): boolean =>
  /(?:^|_)(?:id|name|code|no|number|label|tag|ref|pier|bridge)$|番号|名称?$|記号|コード/i.test(name) ||
  /[a-z](?:Id|ID|No|Name|Code)$/.test(name);

/** Such as 007, or more digits than a number keeps. */
const CODE = /^0\d|^\d{16,}$/;

/** As a spreadsheet saves measurements: 30.0 and 9.5. No two of them can then be one number. */
function haveEqualDecimals({ cells }: HeadedColumn): boolean {
  const decimals = new Set(
    cells.filter((cell) => !isBlankMark(cell)).map((cell) => /^-?\d+[.,](\d+)$/.exec(cell)?.[1].length),
  );
  return decimals.size === 1 && !decimals.has(undefined);
}

/** The columns with no unit that tell the rows apart, or that a table groups by, and of which no number is needed. */
export function nameColumns(carried: readonly HeadedColumn[], uses: readonly Use[]): HeadedColumn[] {
  const [numbers, grouped] = [namesUsedAsNumbers(uses), namesUsed(uses, "grouped")];
  const plain = carried.filter((column) => !conversionOf(column) && !column.cells.some((cell) => /[%％]$/.test(cell)));
  const free = plain.filter(
    (column) => !numbers.includes(column.name) && (column.place === 0 || !haveEqualDecimals(column)),
  );
  const key = free.find(({ cells, bracket }) => bracket === undefined && new Set(cells).size === cells.length);
  return plain.filter(
    (column) =>
      (isIdentifier(column.name) && column.bracket === undefined) ||
      (free.includes(column) && (column === key || grouped.includes(column.name))),
  );
}

/**
 * Numbers, unless any cell is text or a code. Then the first such cell is given too. Names are numbers only if that
 * keeps each as it was typed, as it does 12 but not 1.10 or 2E1.
 */
export function carriedColumn(
  table: HeadedTable,
  column: HeadedColumn,
  isName: boolean,
): { values: Value[]; text?: number } {
  const numberIn = numberReaderOf(table, column);
  const { cells } = column;
  const numbers = cells.map((cell) => (isBlankMark(cell) ? null : numberIn(cell)));
  const text = numbers.findIndex(
    (number, row) =>
      number !== null && (Number.isNaN(number) || CODE.test(cells[row]) || (isName && String(number) !== cells[row])),
  );
  return text < 0 ? { values: numbers } : { values: cells.map((cell) => cell || null), text };
}
