// Holds every formula of a study, wherever it stands, to the descriptions of the columns that it reads.

import { median } from "d3-array";
import { vocabulary } from "../../analyses/domain.ts";
import { unique } from "../../common/collections.ts";
import { within } from "../../common/errors.ts";
import type { Path } from "../../common/parse.ts";
import { formulasIn } from "../../sweep/job/cases.ts";
import type { Plan } from "../../sweep/job/plan.ts";
import { casesOf } from "../../sweep/job/table-steps.ts";
import { type Expression, parseExpression } from "../../tables/formulas/expression.ts";
import { expanded, type OriginOf } from "../../tables/formulas/origin.ts";
import type { Term } from "../../tables/formulas/syntax.ts";
import type { MaybeUnit } from "../../tables/formulas/units.ts";
import { CASES, expandedInput, type Step } from "../../tables/spec/steps.ts";
import type { TableUnits } from "../../tables/spec/units.ts";
import { conversionWarnings, inCases } from "../inventory/check-conversions.ts";
import type { Inventory } from "../inventory/inventory.ts";
import type { LoadedStudy } from "../load/load.ts";
import { formulasOfFigure, textsOfFigure } from "../tables/figure-columns.ts";
import { publishedFormula } from "../tables/published.ts";
import { sureUnitInCases, sureUnitsOf } from "../tables/table-units.ts";
import { drawableColumns } from "./figures.ts";
import { scaleWarnings, signWarnings } from "./sign-and-scale.ts";
import { checkUnits, factorWarnings } from "./units.ts";

type Formula = Pick<Expression, "term" | "text">;

/** A formula in one of the places where one can stand. */
interface Use {
  readonly formula: Formula;
  readonly at: Path;
  /** Such as "table piers". */
  readonly owner?: string;
  unitOf(name: string): MaybeUnit;
  /** The table whose input or result it reads, unless that is the cases. */
  readonly step?: Step;
  readonly side: "input" | "result";
  /** Missing if the formula only feeds others, or reads no record. */
  readonly origin?: Term;
  /** Whether its values are shown one by one, and neither compared nor pooled. */
  readonly isShown?: boolean;
}

const named = (name: string): Formula => ({ term: { name }, text: name });

/** A formula that gives a column its values meets that column. */
const assigned = (name: string, { term, text }: Formula): Formula => ({
  text,
  term: { operator: "==", operands: [{ name }, term] },
});

function usesInStep(step: Step, plan: Plan, units: TableUnits, { tables }: LoadedStudy["study"]): Use[] {
  const place = { at: ["tables", step.name], owner: `table ${step.name}`, step };
  const ofInput = { ...place, side: "input" as const, unitOf: (name: string) => units.ofInput(step, name) };
  const ofResult = { ...place, side: "result" as const, unitOf: (name: string) => units.of(step.name, name) };
  const { inputs, model } = step.statistic ?? { ...step.transform, model: undefined };
  const read = [...(step.where ? [step.where] : []), ...(step.spec.by ?? []).map(named)];
  // A model's inputs are the bare columns that it reads, and its coefficients have no known unit.
  const fitted = model ? [model, inputs[inputs.length - 1]] : inputs;
  const isCoefficient = (name: string): boolean => Object.hasOwn(step.spec.start ?? {}, name);
  const published = Object.entries(tables[step.name]?.published?.formulas ?? {}).map(([name, text]) =>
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
      unitOf: (name: string) => (step.columns.includes(name) ? ofResult.unitOf(name) : sureUnitInCases(plan, name)),
    })),
  ];
}

function usesInFigures(steps: readonly Step[], plan: Plan, units: TableUnits, study: LoadedStudy["study"]): Use[] {
  const [columnsOf, cases] = [drawableColumns(plan, steps), casesOf(plan, vocabulary)];
  return (study.figures ?? []).flatMap((figure, i) => {
    const usesIn = (table: string, spec: typeof figure): Use[] => {
      const formulas = formulasOfFigure(spec, columnsOf.get(table) ?? [], vocabulary.formulas);
      const originOf: OriginOf | undefined = [cases, ...steps].find(({ name }) => name === table)?.originOf;
      const drawn = [spec.x, spec.y].flat();
      return textsOfFigure(spec).map((text) => {
        const formula = formulas.get(text) ?? named(text);
        return {
          formula,
          at: ["figures", i],
          owner: `figure ${i + 1}`,
          step: steps.find(({ name }) => name === table),
          side: "result",
          unitOf: (name) => units.of(table, name),
          origin: originOf && expanded(formula.term, originOf),
          isShown: drawn.includes(text),
        };
      });
    };
    const { title, mark, x, panels, where, behind } = figure;
    const ofCases = behind ? usesIn(CASES, { title, mark, table: CASES, x, panels, where, y: behind }) : [];
    return [...usesIn(figure.table, { ...figure, behind: undefined }), ...ofCases];
  });
}

function usesInParameters(plan: Plan): Use[] {
  const common = { side: "input" as const, unitOf: (name: string) => sureUnitInCases(plan, name) };
  const hasUnit = (name: string): boolean =>
    plan.job.inventory?.some((each) => each.name === name && each.unit) ?? false;
  return plan.job.variants.flatMap(({ axes, structure }) => [
    ...axes.flatMap((axis) => {
      if (!("formula" in axis) || axis.formula === undefined) return [];
      const formula = parseExpression(axis.formula);
      // A formula of parameters alone may be an empirical one, such as 1 / period.
      const isMet = formula.names.some(hasUnit);
      return { ...common, at: ["parameters", axis.name], formula: isMet ? assigned(axis.name, formula) : formula };
    }),
    ...formulasIn(structure).map(({ text, path }) => ({
      ...common,
      at: ["structure", ...path],
      formula: parseExpression(text),
    })),
  ]);
}

/** The unit of one of the cases' columns. A parameter that has none stands for its middle value. */
function unitOrFactor(plan: Plan, name: string): MaybeUnit | number {
  const isParameter = plan.parameterNames.includes(name);
  const unit = isParameter || Object.hasOwn(plan.job.units, name) ? sureUnitInCases(plan, name) : undefined;
  if (unit || !isParameter) return unit;
  return median(plan.valuesOf(name), (value) => (typeof value === "number" && value > 0 ? value : undefined));
}

/** Gives warnings, and refuses unlike units. The formulas of a stored run are never refused, so that it still opens. */
export function checkColumnUses(
  steps: readonly Step[],
  plan: Plan,
  { study, locate, stated }: Pick<LoadedStudy, "study" | "locate" | "stated">,
  conversions: Inventory["conversions"] = new Map(),
): string[] {
  const units = sureUnitsOf(plan, steps, study);
  const uses = [
    ...usesInParameters(plan),
    ...steps.flatMap((step) => usesInStep(step, plan, units, study)),
    ...usesInFigures(steps, plan, units, study),
  ];
  const warnings = uses.flatMap(({ formula, at, owner, step, side, unitOf, origin, isShown = false }) => {
    const place = [locate(at), owner].filter(Boolean).join(": ");
    const mayRefuse = stated(owner ? at.slice(0, 1) : ["analysis"]);
    const clashes = within(place, () => checkUnits(formula, unitOf, mayRefuse));
    const term = inCases(formula.term, step, side, steps);
    return [
      ...(clashes.length > 0
        ? clashes
        : factorWarnings({ term, text: formula.text }, (name) => unitOrFactor(plan, name))),
      ...conversionWarnings(term, conversions),
      ...(origin ? signWarnings(origin, vocabulary.formulas, isShown) : []),
      ...(origin ? scaleWarnings(origin, plan, vocabulary.formulas) : []),
    ].map((warning) => `${place}: ${warning}.`);
  });
  return unique(warnings);
}
