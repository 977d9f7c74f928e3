import { builtInAnalyses } from "../analyses/domain.ts";
import { InputError } from "../common/errors.ts";
import { isSameUnit, NO_UNIT, parseUnit, unitText } from "../common/units.ts";
import type { Plan } from "../sweep/plan.ts";
import { parseExpression } from "../tables/formulas/expression.ts";
import { type MaybeUnit, unitOf } from "../tables/formulas/units.ts";
import type { Step } from "../tables/steps.ts";
import { TableUnits } from "../tables/units.ts";
import type { Study } from "./schema.ts";

/** A number of the user's own has no known unit, unless its heading or its formula gives one. */
function unitInCases(plan: Plan, name: string): MaybeUnit {
  const { units, analysis } = plan.job;
  if (Object.hasOwn(units, name)) return parseUnit(units[name]);
  const [column] = plan.columnsOf(name);
  const { parameters = {} } = builtInAnalyses.find((each) => each.name === analysis.name) ?? {};
  if (!column || "count" in column.axis || Object.hasOwn(parameters, name)) return NO_UNIT;
  const formula = "formula" in column.axis ? column.axis.formula : undefined;
  const derived =
    formula === undefined ? undefined : unitOf(parseExpression(formula).term, (read) => unitInCases(plan, read));
  // A bare number in a formula may stand for any quantity.
  return derived?.size === 0 && column.reads.length === 0 ? undefined : derived;
}

export const tableUnitsOf = (plan: Plan, steps: readonly Step[], { tables }: Pick<Study, "tables">): TableUnits =>
  new TableUnits(
    steps,
    (name) => unitInCases(plan, name),
    (table) => tables[table]?.unit,
  );

/** Refuses a `unit` that its writer may take for a conversion. A plain number may be scaled into any unit, or be in g. */
export function checkUnit(step: Step, stated: string | undefined, units: TableUnits): void {
  const derived = units.derived(step);
  if (stated === undefined || !derived || isSameUnit(derived, parseUnit(stated))) return;
  const subject = (step.statistic ?? step.transform).inputs.at(-1);
  if (derived.size === 0 && (stated === "g" || /\d/.test(subject?.text ?? ""))) return;
  throw new InputError(
    `unit converts nothing, and ${subject?.text} ${derived.size > 0 ? `is in ${unitText(derived)}` : "has no unit"}; for ${stated}, multiply it in the formula`,
  );
}
