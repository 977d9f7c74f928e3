// Holds every formula of a study, wherever it stands, to the descriptions of the columns that it reads.

import { vocabulary } from "../analyses/domain.ts";
import { unique } from "../common/collections.ts";
import { within } from "../common/errors.ts";
import type { Path } from "../common/parse.ts";
import { formulasIn } from "../sweep/cases.ts";
import type { Plan } from "../sweep/plan.ts";
import { casesOf } from "../sweep/plan-steps.ts";
import { type Expression, parseExpression } from "../tables/formulas/expression.ts";
import { expanded, type OriginOf } from "../tables/formulas/origin.ts";
import type { Term } from "../tables/formulas/syntax.ts";
import type { MaybeUnit } from "../tables/formulas/units.ts";
import { CASES, expandedInput, type Step } from "../tables/steps.ts";
import type { TableUnits } from "../tables/units.ts";
import { drawableColumns } from "./check-figures.ts";
import { scaleWarnings, signWarnings } from "./check-meaning.ts";
import { checkUnits } from "./check-units.ts";
import { formulasOfFigure, textsOfFigure } from "./figure-columns.ts";
import type { LoadedStudy } from "./load.ts";
import { publishedFormula } from "./published.ts";
import { sureUnitInCases, sureUnitsOf } from "./table-units.ts";

type Formula = Pick<Expression, "term" | "text">;

/** A formula in one of the places where one can stand. */
interface Use {
  readonly formula: Formula;
  readonly at: Path;
  /** Such as "table piers". */
  readonly owner?: string;
  unitOf(name: string): MaybeUnit;
  /** Missing if the formula only feeds others, or reads no record. */
  readonly origin?: Term;
  /** Whether its values are shown one by one, and neither compared nor pooled. */
  readonly isShown?: boolean;
}

const named = (name: string): Formula => ({ term: { name }, text: name });

function usesInStep(step: Step, plan: Plan, units: TableUnits, { tables }: LoadedStudy["study"]): Use[] {
  const place = { at: ["tables", step.name], owner: `table ${step.name}` };
  const ofInput = { ...place, unitOf: (name: string) => units.ofInput(step, name) };
  const ofResult = { ...place, unitOf: (name: string) => units.of(step.name, name) };
  const { inputs, model } = step.statistic ?? { ...step.transform, model: undefined };
  const read = [...(step.where ? [step.where] : []), ...(step.spec.by ?? []).map(named)];
  // A model's inputs are the bare columns that it reads, and its coefficients have no known unit.
  const fitted = model ? [model, inputs[inputs.length - 1]] : inputs;
  const isCoefficient = (name: string): boolean => Object.hasOwn(step.spec.start ?? {}, name);
  const published = Object.entries(tables[step.name]?.published?.formulas ?? {}).map(([name, text]): Formula => {
    const formula = publishedFormula(text);
    return { text: formula.text, term: { operator: "==", operands: [{ name }, formula.term] } };
  });
  return [
    ...[...step.inputColumns.values()].map((formula) => ({ ...ofInput, formula })),
    ...[...read, ...fitted].map((formula) => ({
      ...place,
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
      ...place,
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
  return plan.job.variants.flatMap(({ axes, structure }) => {
    const formulas = [
      ...axes.flatMap((axis) =>
        "formula" in axis && axis.formula !== undefined ? { text: axis.formula, path: ["parameters", axis.name] } : [],
      ),
      ...formulasIn(structure).map(({ text, path }) => ({ text, path: ["structure", ...path] })),
    ];
    return formulas.map(({ text, path }) => ({
      formula: parseExpression(text),
      at: path,
      unitOf: (name: string) => sureUnitInCases(plan, name),
    }));
  });
}

/** Gives warnings, and refuses unlike units. The formulas of a stored run are never refused, so that it still opens. */
export function checkColumnUses(
  steps: readonly Step[],
  plan: Plan,
  { study, locate, stated }: Pick<LoadedStudy, "study" | "locate" | "stated">,
): string[] {
  const units = sureUnitsOf(plan, steps, study);
  const uses = [
    ...usesInParameters(plan),
    ...steps.flatMap((step) => usesInStep(step, plan, units, study)),
    ...usesInFigures(steps, plan, units, study),
  ];
  const warnings = uses.flatMap(({ formula, at, owner, unitOf, origin, isShown = false }) => {
    const place = [locate(at), owner].filter(Boolean).join(": ");
    const mayRefuse = stated(owner ? at.slice(0, 1) : ["analysis"]);
    return [
      ...within(place, () => checkUnits(formula, unitOf, mayRefuse)),
      ...(origin ? signWarnings(origin, vocabulary.formulas, isShown) : []),
      ...(origin ? scaleWarnings(origin, plan, vocabulary.formulas) : []),
    ].map((warning) => `${place}: ${warning}.`);
  });
  return unique(warnings);
}
