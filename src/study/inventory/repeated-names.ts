// Warns where a table would pool two structures that share a name, or split a group whose number is written two ways.

import { groupBy, unique } from "../../common/collections.ts";
import { quoted } from "../../common/words.ts";
import type { HeadedTable } from "../../files/headed-table/headed-table.ts";
import type { InventoryColumn } from "../../sweep/job/job.ts";
import { isIdentifier } from "./carried-columns.ts";

/** A column with this share of different values was meant to name the rows, whatever its heading. */
const NEARLY_ALL = 0.9;

/** The first row that has an earlier one's values in all these columns, and that earlier one. */
function firstRepeat(columns: readonly InventoryColumn[]): [row: number, earlier: number] | undefined {
  const rowOf = new Map<string, number>();
  for (const row of columns[0].values.keys()) {
    if (columns[0].values[row] === null) continue;
    const key = JSON.stringify(columns.map(({ values }) => values[row]));
    const earlier = rowOf.get(key);
    if (earlier !== undefined) return [row, earlier];
    rowOf.set(key, row);
  }
  return undefined;
}

/** `groupings` has each table's `by`. A bridge's name may well stand for each of its piers, if they have their own. */
export function repeatWarnings(
  { path, lines }: HeadedTable,
  carried: readonly InventoryColumn[],
  groupings: readonly (readonly string[])[],
): string[] {
  const isGrouped = (name: string): boolean => groupings.some((by) => by.includes(name));
  const naming = carried.filter(
    ({ name, values, unit }) =>
      isIdentifier(name) ||
      (!unit &&
        new Set(values).size >= NEARLY_ALL * values.length &&
        (isGrouped(name) || values.some((value) => typeof value === "string"))),
  );
  const hasKey = naming.some((column) => !firstRepeat([column]));
  return naming.flatMap((column) => {
    const { name, values } = column;
    const isId = /^id$/i.test(name);
    // In a table of bridges and their piers, the pier's name comes last.
    if (!isId && (hasKey || column !== naming.at(-1))) return [];
    const keys = groupings
      .filter((by) => by.includes(name))
      .map((by) => carried.filter((each) => by.includes(each.name)));
    const [row, earlier] = (isId ? [[]] : keys).map((others) => firstRepeat([column, ...others])).find(Boolean) ?? [];
    if (row === undefined || earlier === undefined) return [];
    return `${path}:${lines[row]}: ${name} ${quoted(String(values[row]))} is that of line ${lines[earlier]} too. A table by ${name} pools such rows.`;
  });
}

/** As names, 7.5 and 7.50 are two groups. That is seldom meant, unless the column is plainly one of names. */
export function splitGroupWarnings(
  { path, columns, number }: HeadedTable,
  grouped: readonly InventoryColumn[],
): string[] {
  return grouped.flatMap(({ name, values }) => {
    if (isIdentifier(name) || columns[0].name === name) return [];
    const texts = unique(values).filter((value) => typeof value === "string");
    if (texts.some((text) => Number.isNaN(number(text)))) return [];
    const same = [...groupBy(texts, number).values()].find((each) => each.length > 1);
    return same
      ? `${path}: its ${name} ${same.map(quoted).join(" and ")} are different names, and so different groups. If they are one number, write them alike, or give the column a unit.`
      : [];
  });
}
