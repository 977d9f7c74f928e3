// An upper estimate of the number of rows in a table that groups a plan's cases by some columns.

import { unique } from "../../common/collections.ts";
import { sum } from "../../common/numbers.ts";
import { inputColumns, inputValue } from "../reduce/case-frame.ts";
import { type Column, combinationsOf, type Grid, isListed, offsetsOver } from "./grid.ts";
import type { Plan } from "./plan.ts";

/** Groups are counted in this many cases at most. */
const MOST_COUNTED = 500_000;

/**
 * Counts the distinct combinations of some columns' values. If most in a large sample differ, all are taken to differ.
 */
function distinctIn(grid: Grid, columns: readonly Column[]): number {
  const over = grid.dimensionsOf(columns);
  const size = combinationsOf(over);
  const isNumbered = (name: string): boolean =>
    columns.some(({ axis }) => ("drawn" in axis ? axis.follows : axis.name) === name);
  if (over.every(({ name }) => isNumbered(name))) return size;
  const seen = new Set<string>();
  for (const offset of offsetsOver(over, MOST_COUNTED)) seen.add(JSON.stringify(columns.map(({ at }) => at(offset))));
  return size > MOST_COUNTED && seen.size > MOST_COUNTED / 2 ? size : seen.size;
}

function groupsIn(plan: Plan, grid: Grid, by: readonly string[]): number {
  const others = grid.columns.filter((column) => by.includes(column.name) && !isListed(column));
  const tied = grid.dimensionsOf(others);
  const free = combinationsOf(grid.dimensions.filter((each) => by.includes(each.name) && !tied.includes(each)));
  if (others.length === 0) return free;
  const together = unique([...others, ...tied.flatMap(({ name }) => (by.includes(name) && grid.column(name)) || [])]);
  const key = JSON.stringify([plan.grids.indexOf(grid), ...together.map(({ name }) => name)]);
  plan.summary.combinations[key] ??= distinctIn(grid, together);
  return free * plan.summary.combinations[key];
}

const isSharedByVariants = (column: Column | undefined): boolean =>
  column !== undefined && ("count" in column.axis || ("inventory" in column.axis && column.axis.formula === undefined));

export function groupsBy(plan: Plan, by: readonly string[]): number {
  const properties = by.filter((name) => inputColumns(plan).includes(name) && !plan.parameterNames.includes(name));
  const [{ combinations }, key] = [plan.summary, JSON.stringify(properties)];
  combinations[key] ??= new Set(
    plan.job.inputs.map((input) => JSON.stringify(properties.map((name) => inputValue(input, name)))),
  ).size;
  const unknown = by.filter((name) => !properties.includes(name) && !plan.keyColumns.includes(name)).length;
  const perVariant = plan.grids.map((grid) => groupsIn(plan, grid, by));
  // The variants share an inventory's rows and the samples.
  const isShared =
    by.length > 0 && by.every((name) => plan.grids.every((grid) => isSharedByVariants(grid.column(name))));
  return Math.min(
    plan.total,
    (isShared ? Math.max(...perVariant) : sum(perVariant)) * combinations[key] * (1 + 7 * unknown),
  );
}
