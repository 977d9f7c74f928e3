// A carried column sets no parameter, and is passed on to the results. This finds those that hold names.

import type { HeadedColumn } from "../../files/headed-table/headed-table.ts";
import { conversionOf, isBlankMark } from "../../files/headed-table/typed-cells.ts";
import type { Usage } from "./uses.ts";

export const isIdentifier = (name: string): boolean =>
  /(?:^|_)(?:id|name|code|no|number|label|tag|ref|pier|bridge)$|番号|名称?$|記号|コード/i.test(name) ||
  /[a-z](?:Id|ID|No|Name|Code)$/.test(name);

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
