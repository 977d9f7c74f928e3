import { builtInAnalyses } from "../../analyses/domain.ts";
import { InputError } from "../../common/errors.ts";
import { isSameUnit, NO_UNIT, parseUnit, unitText } from "../../common/units.ts";
import { inBaseUnits } from "../../files/si.ts";
import type { Plan } from "../../sweep/job/plan.ts";
import { parseExpression } from "../../tables/formulas/expression.ts";
import { type MaybeUnit, unitOf } from "../../tables/formulas/units.ts";
import type { Step } from "../../tables/spec/steps.ts";
import { TableUnits } from "../../tables/spec/units.ts";
import { PROPERTY_UNITS } from "../inputs.ts";
import type { Study } from "../load/schema.ts";

/** A number of the user's own has no known unit, unless its heading or its formula gives one. */
export function unitInCases(plan: Plan, name: string): MaybeUnit {
  const { units, analysis } = plan.job;
  // Intensities of several measures have no one unit.
  if (Object.hasOwn(units, name)) return units[name].includes(" or ") ? undefined : parseUnit(units[name]);
  const [column] = plan.columnsOf(name);
  const { parameters = {} } = builtInAnalyses.find((each) => each.name === analysis.name) ?? {};
  if (!column || "count" in column.axis || Object.hasOwn(parameters, name)) return NO_UNIT;
  const formula = "formula" in column.axis ? column.axis.formula : undefined;
  return formula === undefined ? undefined : unitOf(parseExpression(formula).term, (read) => unitInCases(plan, read));
}

/** A plugin may leave a unit out, and so may the heading of a column that is named as a record's property. */
export function sureUnitInCases(plan: Plan, name: string): MaybeUnit {
  const { analysis, inventory, outputs, units } = plan.job;
  const parameters = builtInAnalyses.find((each) => each.name === analysis.name)?.parameters;
  const isOwn = parameters && Object.hasOwn(parameters, name);
  const [column] = plan.columnsOf(name);
  if (column && !isOwn) {
    const { axis } = column;
    if ("inventory" in axis && inventory?.find((each) => each.name === name)?.unit === undefined) return undefined;
    if ("formula" in axis && !("inventory" in axis) && parameters)
      return unitOf(parseExpression(axis.formula).term, (read) => sureUnitInCases(plan, read), true);
    // The study's own parameter hides a record's property of its name, and has no known unit.
    if (!("inventory" in axis) && Object.hasOwn(PROPERTY_UNITS, name)) return undefined;
  }
  return !parameters && outputs.includes(name) && units[name] === "" ? undefined : unitInCases(plan, name);
}

/** The units on which a formula may be refused. */
export const sureUnitsOf = (plan: Plan, steps: readonly Step[], { tables }: Pick<Study, "tables">): TableUnits =>
  new TableUnits(
    steps,
    (name) => sureUnitInCases(plan, name),
    (table) => tables[table]?.unit,
    true,
  );

export const tableUnitsOf = (plan: Plan, steps: readonly Step[], { tables }: Pick<Study, "tables">): TableUnits =>
  new TableUnits(
    steps,
    (name) => unitInCases(plan, name),
    (table) => tables[table]?.unit,
  );

/** Refuses a `unit` that its writer may take for a conversion. A plain number may be in g. */
export function checkUnit(step: Step, stated: string | undefined, units: TableUnits): void {
  const derived = units.derived(step);
  if (stated === undefined || !derived || isSameUnit(inBaseUnits(derived), inBaseUnits(parseUnit(stated)))) return;
  const subject = (step.statistic ?? step.transform).inputs.at(-1);
  throw new InputError(
    `unit converts nothing, and ${subject?.text} ${derived.size > 0 ? `is in ${unitText(derived)}` : "has no unit"}; for ${stated}, multiply it in the formula`,
  );
}
