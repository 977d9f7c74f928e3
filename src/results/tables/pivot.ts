// A table as a design standard prints it: one value in each cell, with some keys down the side and others along the top.

import { groupBy, unique } from "../../common/collections.ts";
import type { Value } from "../../common/values.ts";
import { message } from "../../diagnostics/diagnostic.ts";
import { noteText } from "../../diagnostics/stored.ts";
import { compareKeys } from "../../tables/data-frame.ts";
import type { PivotSpec } from "../../tables/spec/display-spec.ts";
import type { ResultTable, WideTable } from "./table-info.ts";
import { type Row, rounded } from "./table-info.ts";

const keyOf = (names: readonly string[], row: Row): Value[] => names.map((name) => row[name]);

/** A cell has no room for its count of excluded cases, so its row has a note that names it. */
function exclusionsOf(members: readonly Row[], headingOf: (row: Row) => string): Value {
  const excluding = members.filter((row) => Number(row.excluded) > 0);
  return noteText(
    ...excluding.map((row) => message("cell-excludes", { heading: headingOf(row), count: row.excluded })),
  );
}

/** By default a column's heading is as `damping=0.05 ductility=4`. */
export function pivoted(
  { keys, estimates, rows }: Pick<ResultTable, "keys" | "estimates" | "rows">,
  spec: PivotSpec,
  headingOf = (row: Row): string => spec.columns.map((name) => `${name}=${rounded(row[name]) ?? ""}`).join(" "),
): WideTable {
  // The table is in the order of its first key already, which may be an inventory's.
  const order = new Map(unique(rows.map((row) => row[keys[0]])).map((each, rank) => [each, rank]));
  const sortedGroups = (names: readonly string[]): Row[][] => {
    const ranks = names.map((name) => (name === keys[0] ? order : undefined));
    const groups = [...groupBy(rows, (row) => JSON.stringify(keyOf(names, row))).values()];
    return groups.sort(([a], [b]) => compareKeys(keyOf(names, a), keyOf(names, b), ranks));
  };
  const value = spec.value ?? estimates[0] ?? "ratio";
  const placed = [...spec.rows, ...spec.columns];
  // A key that was left out goes down the side too, if without it two rows would fall in one cell.
  const isUnique = sortedGroups(placed).length === rows.length;
  const side = isUnique ? spec.rows : [...keys.filter((key) => !placed.includes(key)), ...spec.rows];
  const tops = sortedGroups(spec.columns);
  const columnOf = new Map(tops.flatMap((members, i) => members.map((row) => [row, i] as const)));
  const groups = sortedGroups(side);
  const notes = groups.map((members) => exclusionsOf(members, headingOf));
  return {
    value,
    notes: notes.some(Boolean) ? notes : undefined,
    columns: [...side, ...tops.map(([row]) => headingOf(row))],
    rows: groups.map((members) => {
      const cells = tops.map((): Value => null);
      for (const row of members) cells[columnOf.get(row) as number] = row[value];
      return [...keyOf(side, members[0]), ...cells];
    }),
  };
}
