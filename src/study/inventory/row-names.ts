import { shortened } from "../../common/words.ts";
import { type Message, message } from "../../diagnostics/diagnostic.ts";
import type { InventoryColumn } from "../../sweep/job/job.ts";
import type { Plan } from "../../sweep/job/plan.ts";

const MOST_NAMED = 10;

/** The first text column whose values are unique. */
export const namingColumn = ({ job }: Plan): InventoryColumn | undefined =>
  job.inventory?.find(
    ({ values }) => values.some((value) => typeof value === "string") && new Set(values).size === values.length,
  );

export function namesOfRows(plan: Plan, rows: readonly number[]): Message {
  const column = namingColumn(plan);
  const { shown, more } = shortened(rows, MOST_NAMED);
  const names = shown.map((row) => column?.values[row] ?? message("inventory-row", { number: row + 1 }));
  return message("inventory-rows", { count: rows.length, names, more });
}
