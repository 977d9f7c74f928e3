// Checks a table's `unit`, `pivot` and `published`, which affect only how it is shown.

import { InputError, within } from "../../common/errors.ts";
import { LIMITS } from "../../common/limits.ts";
import { grouped, suggest } from "../../common/words.ts";
import { at, type Diagnostic, message } from "../../diagnostics/diagnostic.ts";
import { noEffect } from "../../diagnostics/ignored-options.ts";
import { groupsBy } from "../../sweep/job/group-count.ts";
import type { Plan } from "../../sweep/job/plan.ts";
import type { PivotSpec } from "../../tables/spec/display-spec.ts";
import type { Step } from "../../tables/spec/steps.ts";
import type { PlannedStudy } from "../context.ts";
import type { Study } from "../load/schema.ts";
import { resolvePublished } from "./published.ts";
import { checkUnit, tableUnitsOf } from "./table-units.ts";

export const wideName = (table: string): string => `${table}-wide`;

function checkPivot(step: Step, { rows, columns, value }: PivotSpec, plan: Plan): void {
  const placed = [...rows, ...columns];
  const values = step.columns.filter((name) => !step.keys.includes(name));
  const unknown = placed.find((name) => !step.keys.includes(name));
  if (unknown)
    throw new InputError(`pivot has ${unknown}, which the table is not grouped by; ${suggest(unknown, step.keys)}`);
  const twice = placed.find((name, i) => placed.indexOf(name) !== i);
  if (twice) throw new InputError(`pivot has ${twice} twice; keep it in rows or in columns`);
  if (value !== undefined && !values.includes(value))
    throw new InputError(`pivot's value ${value} is no value of the table; ${suggest(value, values)}`);
  const omitted = step.keys.find(
    (key) =>
      !placed.includes(key) &&
      plan.keyColumns.includes(key) &&
      groupsBy(plan, [...placed, key]) > groupsBy(plan, placed),
  );
  if (omitted)
    throw new InputError(`pivot leaves out ${omitted}, so a cell would have several values; add it to rows or columns`);
  if (groupsBy(plan, columns) > LIMITS.tableColumns)
    throw new InputError(
      `pivot would have over ${grouped(LIMITS.tableColumns)} columns, the limit; swap its rows and columns`,
    );
  if (Object.keys(plan.job.tables).some((name) => name.toLowerCase() === wideName(step.name).toLowerCase()))
    throw new InputError(`pivot writes ${wideName(step.name)}, which is another table's name; rename that`);
}

/** Returns the tables as they are stored, with any published file read in. */
export async function resolveTables(planned: PlannedStudy, warnings: Diagnostic[]): Promise<Study["tables"]> {
  const { study, locate, plan, steps } = planned;
  const [tables, units] = [{ ...study.tables }, tableUnitsOf(plan, steps, study)];
  for (const step of steps.filter(({ fit }) => !fit)) {
    const { published, pivot, unit, save } = tables[step.name];
    const place = (key: string): string => `${locate(["tables", step.name, key])}: table ${step.name}`;
    within(place("unit"), () => checkUnit(step, unit, units));
    for (const key of [published && "published", pivot && "pivot"].filter((each) => each !== undefined)) {
      if (!step.pooled)
        throw new InputError(
          `${place(key)}: ${key} needs a table that pools records; summarize this one in a later table, and put it there`,
        );
      if (save === false) warnings.push(at(place(key), noEffect(key, message("table-not-saved"))));
    }
    if (pivot) within(place("pivot"), () => checkPivot(step, pivot, plan));
    if (!published) continue;
    const placeOf = (...path: (string | number)[]): string => locate(["tables", step.name, "published", ...path]);
    const resolved = await resolvePublished(step, published, { plan, units, warnings, place: placeOf });
    tables[step.name] = { ...tables[step.name], published: resolved };
  }
  return tables;
}
