// A carried column sets no parameter, and is passed on to the results. This decides whether it is numbers or text.

import type { Value } from "../../common/values.ts";
import type { HeadedColumn, HeadedTable } from "../../files/headed-table/headed-table.ts";
import { conversionOf, isBlankMark, numberReaderOf } from "../../files/headed-table/typed-cells.ts";
import type { Usage } from "./uses.ts";

export const isIdentifier = (name: string): boolean =>
  /(?:^|_)(?:id|name|code|no|number|label|tag|ref|pier|bridge)$|番号|名称?$|記号|コード/i.test(name) ||
  /[a-z](?:Id|ID|No|Name|Code)$/.test(name);

/** Such as 007, or more digits than a number keeps. */
const CODE = /^0\d|^\d{16,}$/;

/** Cells such as 30.0 and 9.5 are measurements: no two different ones are the same number. */
function haveEqualDecimals({ cells }: HeadedColumn): boolean {
  const decimals = new Set(
    cells.filter((cell) => !isBlankMark(cell)).map((cell) => /^-?\d+[.,](\d+)$/.exec(cell)?.[1].length),
  );
  return decimals.size === 1 && !decimals.has(undefined);
}

/** The columns that hold names: identifiers, and unique or grouping columns that no formula needs as numbers. */
export function nameColumns(carried: readonly HeadedColumn[], { numeric, grouped }: Usage): HeadedColumn[] {
  const plain = carried.filter((column) => !conversionOf(column) && !column.cells.some((cell) => /[%％]$/.test(cell)));
  const free = plain.filter(
    (column) => !numeric.includes(column.name) && (column.place === 0 || !haveEqualDecimals(column)),
  );
  const key = free.find(({ cells, bracket }) => bracket === undefined && new Set(cells).size === cells.length);
  return plain.filter(
    (column) =>
      (isIdentifier(column.name) && column.bracket === undefined) ||
      (free.includes(column) && (column === key || grouped.includes(column.name))),
  );
}

/** `textRow` is the first cell that makes the column text. Among names 12 is a number, but 1.10 and 2E1 are text. */
export function carriedColumn(
  table: HeadedTable,
  column: HeadedColumn,
  isName: boolean,
): { values: Value[]; textRow?: number } {
  const numberIn = numberReaderOf(table, column);
  const { cells } = column;
  const numbers = cells.map((cell) => (isBlankMark(cell) ? null : numberIn(cell)));
  const textRow = numbers.findIndex(
    (number, row) =>
      number !== null && (Number.isNaN(number) || CODE.test(cells[row]) || (isName && String(number) !== cells[row])),
  );
  return textRow < 0 ? { values: numbers } : { values: cells.map((cell) => cell || null), textRow };
}
