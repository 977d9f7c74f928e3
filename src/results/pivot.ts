// A table as a design standard prints it: one value in each cell, with some keys down the side and others along the top.

import { groupBy } from "../common/collections.ts";
import { significant } from "../common/numbers.ts";
import type { Value } from "../common/values.ts";
import { compareKeys } from "../tables/frame.ts";
import type { PivotSpec } from "../tables/shown-spec.ts";
import type { ResultTable, WideTable } from "./shown-table.ts";

type Row = ResultTable["rows"][number];

const keyOf = (names: readonly string[], row: Row): Value[] => names.map((name) => row[name]);

function sortedGroups(rows: readonly Row[], names: readonly string[]): Row[][] {
  const groups = [...groupBy(rows, (row) => JSON.stringify(keyOf(names, row))).values()];
  return groups.sort(([a], [b]) => compareKeys(keyOf(names, a), keyOf(names, b)));
}

export function pivoted(
  { keys, estimates, rows }: Pick<ResultTable, "keys" | "estimates" | "rows">,
  spec: PivotSpec,
): WideTable {
  const value = spec.value ?? estimates[0] ?? "ratio";
  const placed = [...spec.rows, ...spec.columns];
  // A key that was left out goes down the side too, if without it two rows would fall in one cell.
  const isWhole = sortedGroups(rows, placed).length === rows.length;
  const side = isWhole ? spec.rows : [...keys.filter((key) => !placed.includes(key)), ...spec.rows];
  const tops = sortedGroups(rows, spec.columns);
  const placeOf = new Map(tops.flatMap((members, i) => members.map((row) => [row, i] as const)));
  const spelled = (each: Value): string => String(typeof each === "number" ? significant(each, 12) : (each ?? ""));
  return {
    value,
    columns: [...side, ...tops.map(([row]) => spec.columns.map((name) => `${name}=${spelled(row[name])}`).join(" "))],
    rows: sortedGroups(rows, side).map((members) => {
      const cells = tops.map((): Value => null);
      for (const row of members) cells[placeOf.get(row) as number] = row[value];
      return [...keyOf(side, members[0]), ...cells];
    }),
  };
}
