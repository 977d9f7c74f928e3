// Checks every formula of a study against the unit, sign and scaling of the columns that it reads.

import { median } from "d3-array";
import { vocabulary } from "../../analyses/domain.ts";
import { InputError } from "../../common/errors.ts";
import type { Path } from "../../common/parse.ts";
import { quoted } from "../../common/words.ts";
import { at, type Diagnostic, distinctMessages, textOf, warning } from "../../diagnostics/diagnostic.ts";
import { formulasIn } from "../../sweep/job/cases.ts";
import type { Plan } from "../../sweep/job/plan.ts";
import { casesOf } from "../../sweep/job/table-steps.ts";
import { expanded } from "../../tables/formulas/expand.ts";
import { type Expression, parseExpression } from "../../tables/formulas/expression.ts";
import type { Term } from "../../tables/formulas/syntax.ts";
import type { MaybeUnit } from "../../tables/formulas/units.ts";
import { CASES, expandedInput, type Step } from "../../tables/spec/steps.ts";
import type { TableUnits } from "../../tables/spec/units.ts";
import { formulaOn } from "../axes/formula-names.ts";
import type { PlannedStudy } from "../context.ts";
import type { Inventory } from "../inventory/inventory.ts";
import { formulasOfFigure, textsOfFigure } from "../tables/figure-columns.ts";
import { publishedFormula } from "../tables/published.ts";
import { strictUnitInCases, tableUnitsOf } from "../tables/table-units.ts";
import { conversionWarnings, inCases } from "./conversions.ts";
import { drawableColumns, layersOf } from "./figures.ts";
import { scaleWarnings, signWarnings } from "./sign-and-scale.ts";
import { unitMismatches } from "./units.ts";

type Formula = Pick<Expression, "term" | "text">;

interface Use {
  readonly formula: Formula;
  readonly path: Path;
  /** Such as "table piers". */
  readonly owner?: string;
  unitOf(name: string): MaybeUnit;
  /** The table whose input or result it reads, unless that is the cases. */
  readonly step?: Step;
  readonly side: "input" | "result";
  /** The formula written out in full. Missing if it only feeds others, or reads no record. */
  readonly origin?: Term;
  /** Whether its values are shown one by one, and neither compared nor pooled. */
  readonly isShown?: boolean;
}

const named = (name: string): Formula => ({ term: { name }, text: name });

/** A formula must have the unit of the column that it gives, as if the two were compared. */
const assigned = (name: string, { term, text }: Formula): Formula => ({
  text,
  term: { operator: "==", operands: [{ name }, term] },
});

function usesInStep(step: Step, { study, plan }: PlannedStudy, units: TableUnits): Use[] {
  const place = { path: ["tables", step.name], owner: `table ${step.name}`, step };
  const ofInput = { ...place, side: "input" as const, unitOf: (name: string) => units.ofInput(step, name) };
  const ofResult = { ...place, side: "result" as const, unitOf: (name: string) => units.of(step.name, name) };
  const { inputs, model } = step.statistic ?? { ...step.transform, model: undefined };
  const read = [
    ...(step.where ? [step.where] : []),
    ...(step.statistic?.labels ?? []),
    ...(step.spec.by ?? []).map(named),
  ];
  // A model's inputs are only the columns that it reads. Its coefficients have no known unit.
  const fitted = model ? [model, ...inputs.slice(step.spec.weights === undefined ? -1 : -2)] : inputs;
  const isCoefficient = (name: string): boolean => Object.hasOwn(step.spec.start ?? {}, name);
  const published = Object.entries(study.tables[step.name]?.published?.formulas ?? {}).map(([name, text]) =>
    assigned(name, publishedFormula(text)),
  );
  return [
    ...[...step.inputColumns.values()].map((formula) => ({ ...ofInput, formula })),
    ...[...read, ...fitted].map((formula) => ({
      ...ofInput,
      formula,
      unitOf: (name: string) => (isCoefficient(name) ? undefined : ofInput.unitOf(name)),
      origin: expandedInput(step, formula.term),
    })),
    ...[...step.outputColumns.values()].map((formula) => ({
      ...ofResult,
      formula,
      origin: expanded(formula.term, step.originOf),
      isShown: true,
    })),
    ...published.map((formula) => ({
      ...ofResult,
      formula,
      unitOf: (name: string) => (step.columns.includes(name) ? ofResult.unitOf(name) : strictUnitInCases(plan, name)),
    })),
  ];
}

function usesInFigures({ study, plan, steps }: PlannedStudy, units: TableUnits): Use[] {
  const [columnsOf, cases] = [drawableColumns(plan, steps), casesOf(plan, vocabulary)];
  return (study.figures ?? []).flatMap((figure, i) =>
    layersOf(figure).flatMap((layer) => {
      const { table, x, y } = layer;
      const formulas = formulasOfFigure(layer, columnsOf.get(table) ?? [], vocabulary.formulas);
      const step = steps.find(({ name }) => name === table);
      const originOf = (table === CASES ? cases : step)?.originOf;
      return textsOfFigure(layer).map((text): Use => {
        const formula = formulas.get(text) ?? named(text);
        return {
          formula,
          path: ["figures", i],
          owner: `figure ${i + 1}`,
          step,
          side: "result",
          unitOf: (name) => units.of(table, name),
          origin: originOf && expanded(formula.term, originOf),
          isShown: [x, y].flat().includes(text),
        };
      });
    }),
  );
}

function usesInParameters(plan: Plan): Use[] {
  const common = { side: "input" as const, unitOf: (name: string) => strictUnitInCases(plan, name) };
  const hasUnit = (name: string): boolean =>
    plan.job.inventory?.some((each) => each.name === name && each.unit) ?? false;
  return plan.job.variants.flatMap(({ axes, structure }) => [
    ...axes.flatMap((axis) => {
      const text = formulaOn(axis);
      if (text === undefined) return [];
      const formula = parseExpression(text);
      // A formula of parameters alone may be an empirical one, such as 1 / period.
      const mustMatch = formula.names.some(hasUnit);
      return {
        ...common,
        path: ["parameters", axis.name],
        formula: mustMatch ? assigned(axis.name, formula) : formula,
      };
    }),
    ...formulasIn(structure).map(({ text, path }) => ({
      ...common,
      path: ["structure", ...path],
      formula: parseExpression(text),
    })),
  ]);
}

/** The unit of a column of the cases, or the median of a parameter whose unit is unknown. */
function unitOrFactor(plan: Plan, name: string): MaybeUnit | number {
  const isParameter = plan.parameterNames.includes(name);
  const unit = isParameter || Object.hasOwn(plan.job.units, name) ? strictUnitInCases(plan, name) : undefined;
  if (unit || !isParameter) return unit;
  return median(plan.valuesOf(name), (value) => (typeof value === "number" && value > 0 ? value : undefined));
}

/** Refuses units that are certainly wrong, except in a stored run, which must still open. */
export function checkColumnUses(
  planned: PlannedStudy,
  conversions: Inventory["conversions"] = new Map(),
): Diagnostic[] {
  const { study, locate, stated, plan, steps } = planned;
  const units = tableUnitsOf(plan, steps, study, true);
  const uses = [
    ...usesInParameters(plan),
    ...steps.filter(({ fit }) => !fit).flatMap((step) => usesInStep(step, planned, units)),
    ...usesInFigures(planned, units),
  ];
  const warnings = uses.flatMap(({ formula, path, owner, step, side, unitOf, origin, isShown = false }) => {
    const place = [locate(path), owner].filter(Boolean).join(": ");
    const mayRefuse = stated(owner ? path.slice(0, 1) : ["analysis"]);
    const mismatches = unitMismatches(formula.term, unitOf);
    const certain = mismatches.find(({ isCertain }) => isCertain);
    if (certain && mayRefuse) throw new InputError(`${place}: in ${quoted(formula.text)}, ${textOf(certain.problem)}`);
    const term = inCases(formula.term, step, side, steps);
    // Taking columns of unknown unit for plain factors can still show a missing conversion.
    if (mismatches.length === 0)
      mismatches.push(
        ...unitMismatches(term, (name) => unitOrFactor(plan, name)).filter((each) => !each.isOfDimensions),
      );
    return [
      ...mismatches.map(({ problem }) => warning("unit-mismatch", { text: formula.text, problem })),
      ...conversionWarnings(term, conversions),
      ...(origin ? signWarnings(origin, vocabulary.formulas, isShown) : []),
      ...(origin ? scaleWarnings(origin, plan, vocabulary.formulas) : []),
    ].map((each) => at(place, each));
  });
  return distinctMessages(warnings);
}
