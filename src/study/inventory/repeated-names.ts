// Warns where a table would pool two structures that share a name, or split a group whose number is written two ways.

import { groupBy, unique } from "../../common/collections.ts";
import { at, type Diagnostic, warning } from "../../diagnostics/diagnostic.ts";
import type { HeadedTable } from "../../files/headed-table/headed-table.ts";
import type { InventoryColumn } from "../../sweep/job/job.ts";
import { isIdentifier } from "./carried-columns.ts";

/** A column with this fraction of distinct values is taken to name the rows. */
const NEARLY_ALL = 0.9;

/** The first row that repeats an earlier row in all these columns. */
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

/** `groupings` has each table's `by`. A bridge's name may repeat if its piers have unique names. */
export function repeatWarnings(
  { path, lines }: HeadedTable,
  carried: readonly InventoryColumn[],
  groupings: readonly (readonly string[])[],
): Diagnostic[] {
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
    return at(
      `${path}:${lines[row]}`,
      warning("duplicate-row-name", { name, value: values[row], line: lines[earlier] }),
    );
  });
}

/** As names, 7.5 and 7.50 are two groups. That is seldom meant, unless the column is plainly one of names. */
export function splitGroupWarnings(
  { path, columns, number }: HeadedTable,
  carried: readonly InventoryColumn[],
  grouped: readonly string[],
): Diagnostic[] {
  return carried.flatMap(({ name, values }) => {
    if (!grouped.includes(name) || isIdentifier(name) || columns[0].name === name) return [];
    const texts = unique(values).filter((value) => typeof value === "string");
    if (texts.some((text) => Number.isNaN(number(text)))) return [];
    const same = [...groupBy(texts, number).values()].find((each) => each.length > 1);
    return same ? at(path, warning("group-split", { name, texts: same })) : [];
  });
}
