// Uses the units in an inventory's headings to find mistakes such as a weight given for a mass.

import { builtInAnalyses } from "../../analyses/domain.ts";
import { InputError } from "../../common/errors.ts";
import { isSameUnit, parseUnit, unitText } from "../../common/units.ts";
import { inBaseUnits, toSi } from "../../files/si.ts";
import type { Plan } from "../../sweep/job/plan.ts";
import { parseExpression } from "../../tables/formulas/expression.ts";
import { isFactor, unitOf } from "../../tables/formulas/units.ts";
import { formulasOfStudy } from "../axes/formula-names.ts";
import type { StudyWithAnalysis } from "../context.ts";
import { unitInCases } from "../tables/table-units.ts";

const STRUCTURE_UNITS: Readonly<Record<string, readonly string[]>> = {
  mass: ["kg", "1/s"],
  massPerLength: ["kg/m"],
  stiffness: ["N/m", "N·m", "s"],
  yieldForce: ["N"],
  yieldMoment: ["N·m"],
  height: ["m"],
  length: ["m"],
  E: ["N/m²"],
  A: ["m²"],
  I: ["m⁴"],
};

/** Only formulas that read a column with a unit are checked, and none in which a number may change the unit. */
export function checkDimensions(plan: Plan, context: StudyWithAnalysis): void {
  const { analysis, locate } = context;
  const { inventory = [] } = plan.job;
  if (!builtInAnalyses.some((each) => each === analysis)) return;
  for (const { text, at } of formulasOfStudy(context)) {
    const key = String(at.at(-1));
    const ofParameter = Object.hasOwn(analysis.parameters, key)
      ? ((key === "intensity" ? plan.job.units : analysis.units)?.[key] ?? "").split(" or ")
      : undefined;
    const wanted = at.includes("structure") ? STRUCTURE_UNITS[key] : ofParameter;
    const { term, names } = parseExpression(text);
    const read = names.flatMap((name) => plan.columnsOf(name)).flatMap((column) => [column, ...column.reads]);
    const stated = inventory.filter(
      ({ name, unit }) => unit && toSi(unit) && read.some((column) => column.name === name),
    );
    const unit = stated.length > 0 ? unitOf(term, (name) => unitInCases(plan, name)) : undefined;
    if (!wanted || !unit || isFactor(unit) || !toSi(unitText(unit))) continue;
    if (wanted.some((each) => isSameUnit(inBaseUnits(parseUnit(each)), inBaseUnits(unit)))) continue;
    throw new InputError(
      `${locate(at)}: ${key} ${wanted[0] ? `is in ${wanted[0]}` : "has no unit"}, and its formula gives ${unitText(unit) || "none"}, since ${stated.map((column) => `${column.name} is in ${column.unit}`).join(" and ")}; mend the formula or the heading. A weight is a mass times 9.80665`,
    );
  }
}
