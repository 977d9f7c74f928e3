// How an inventory's rows are named to the user.

import type { Value } from "../../common/values.ts";
import { counted, grouped } from "../../common/words.ts";
import type { InventoryColumn } from "../../sweep/job/job.ts";
import type { Plan } from "../../sweep/job/plan.ts";

const MOST_NAMED = 10;

const tellsApart = (values: readonly Value[]): boolean =>
  values.some((value) => typeof value === "string") && new Set(values).size === values.length;

/** The first column of text that tells the rows apart. */
export const namingColumn = ({ job }: Plan): InventoryColumn | undefined =>
  job.inventory?.find(({ values }) => tellsApart(values));

export function namesOfRows(plan: Plan, rows: readonly number[]): string {
  const column = namingColumn(plan);
  const names = rows.slice(0, MOST_NAMED).map((row) => column?.values[row] ?? `row ${row + 1}`);
  const more = rows.length > MOST_NAMED ? ` and ${grouped(rows.length - MOST_NAMED)} more` : "";
  return `${counted(rows.length, "row")} of the inventory (${names.join(", ")}${more})`;
}
