import { builtInAnalysisOf } from "../../analyses/domain.ts";
import { InputError } from "../../common/errors.ts";
import { isSameUnit, NO_UNIT, parseUnit, unitText } from "../../common/units.ts";
import { inBaseUnits } from "../../files/si.ts";
import type { Plan } from "../../sweep/job/plan.ts";
import { parseExpression } from "../../tables/formulas/expression.ts";
import { type MaybeUnit, unitOf } from "../../tables/formulas/units.ts";
import type { Step } from "../../tables/spec/steps.ts";
import { TableUnits } from "../../tables/spec/units.ts";
import { formulaOn } from "../axes/formula-names.ts";
import { PROPERTY_UNITS } from "../inputs.ts";
import type { Study } from "../load/schema.ts";
import { isSiteProperty } from "../site-properties.ts";

/** The user's own parameter has a known unit only from its heading or its formula. */
export function unitInCases(plan: Plan, name: string): MaybeUnit {
  const { units } = plan.job;
  // Intensities of several measures have no one unit.
  if (Object.hasOwn(units, name)) return units[name].includes(" or ") ? undefined : parseUnit(units[name]);
  const [column] = plan.columnsOf(name);
  if (!column && plan.summary.properties.includes(name) && isSiteProperty(name)) return undefined;
  if (plan.job.measures?.some((each) => each.name === name)) return undefined;
  const { parameters = {} } = builtInAnalysisOf(plan.job) ?? {};
  if (!column || "count" in column.axis || Object.hasOwn(parameters, name)) return NO_UNIT;
  const formula = formulaOn(column.axis);
  return formula === undefined ? undefined : unitOf(parseExpression(formula).term, (read) => unitInCases(plan, read));
}

/** Only a unit that is certain. A plugin may omit one, and so may a column that hides a record's property. */
export function strictUnitInCases(plan: Plan, name: string): MaybeUnit {
  const { inventory, outputs, units } = plan.job;
  const parameters = builtInAnalysisOf(plan.job)?.parameters;
  const isOwn = parameters && Object.hasOwn(parameters, name);
  const [column] = plan.columnsOf(name);
  if (column && !isOwn) {
    const { axis } = column;
    if ("inventory" in axis && inventory?.find((each) => each.name === name)?.unit === undefined) return undefined;
    if ("formula" in axis && !("inventory" in axis) && parameters)
      return unitOf(parseExpression(axis.formula).term, (read) => strictUnitInCases(plan, read), true);
    // The study's own parameter hides a record's property of its name, and has no known unit.
    if (!("inventory" in axis) && Object.hasOwn(PROPERTY_UNITS, name)) return undefined;
  }
  return !parameters && outputs.includes(name) && units[name] === "" ? undefined : unitInCases(plan, name);
}

/** With `strict`, only the units that are certain enough to refuse a formula. */
export function tableUnitsOf(plan: Plan, steps: readonly Step[], { tables }: Study, strict = false): TableUnits {
  const unitOfCases = (name: string): MaybeUnit => (strict ? strictUnitInCases : unitInCases)(plan, name);
  return new TableUnits(steps, unitOfCases, (table) => tables[table]?.unit, strict);
}

/** Refuses a `unit` that the user may expect to convert the values. A plain number may be in g. */
export function checkUnit(step: Step, stated: string | undefined, units: TableUnits): void {
  const derived = units.derived(step);
  if (stated === undefined || !derived || isSameUnit(inBaseUnits(derived), inBaseUnits(parseUnit(stated)))) return;
  const subject = (step.statistic ?? step.transform).inputs.at(-1);
  throw new InputError(
    `unit converts nothing, and ${subject?.text} ${derived.size > 0 ? `is in ${unitText(derived)}` : "has no unit"}; for ${stated}, multiply it in the formula`,
  );
}
