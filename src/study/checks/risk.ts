// A hazard curve must be of the same measure of intensity as the fragilities that are integrated over it.

import { InputError } from "../../common/errors.ts";
import { isSameUnit, parseUnit, unitText } from "../../common/units.ts";
import { type Diagnostic, warning } from "../../diagnostics/diagnostic.ts";
import type { Step } from "../../tables/spec/steps.ts";
import type { PlannedStudy } from "../context.ts";
import { tableUnitsOf } from "../tables/table-units.ts";

/** The keys whose values are different measures. */
const MEASURE_KEYS = ["measure", "intensityMeasure", "averageFrom", "averageTo"];

export function riskWarnings(step: Step, { study, plan, steps }: PlannedStudy): Diagnostic[] {
  if (!step.spec.risk) return [];
  const { parts } = (step.source as Step).statistic ?? {};
  const count = (key: string): number => (parts?.key === key ? parts.values : plan.valuesOf(key)).length;
  const mixed = MEASURE_KEYS.find(
    (key) => step.keys.includes(key) && count(key) > 1 && !step.where?.names.includes(key),
  );
  if (mixed)
    throw new InputError(
      `a hazard curve is of one measure, and ${step.source.name} has several; choose its ${mixed} with where`,
    );

  const given = step.spec.risk.unit;
  const own = tableUnitsOf(plan, steps, study, true).subject(step);
  if (!own && given)
    throw new InputError(
      `the hazard curve is converted to ${given}, and the unit of the median cannot be worked out; if it is ${given} too, state that as this table's unit, and otherwise fit the fragility in SI`,
    );
  if (!own) return [warning("hazard-unit-assumed")];
  if (given === undefined && own.size > 0)
    throw new InputError(
      `the hazard curve gives no unit, and the median is in ${unitText(own)}; give one, as in intensity (${unitText(own)})`,
    );
  if (!isSameUnit(own, parseUnit(given ?? "")))
    throw new InputError(
      `the hazard curve ${given ? `is converted to ${given}` : "has no unit"}, and the median ${own.size > 0 ? `is in ${unitText(own)}` : "has none"}; fit the fragility against the curve's own measure, in SI`,
    );
  return [];
}
