import { formulas } from "../../analyses/formulas.ts";
import type { FigureSpec } from "../../charts/figure-schema.ts";
import { InputError, within } from "../../common/errors.ts";
import { suggest } from "../../common/words.ts";
import { at, type Diagnostic, warning } from "../../diagnostics/diagnostic.ts";
import type { Plan } from "../../sweep/job/plan.ts";
import { caseColumns, inputColumns } from "../../sweep/reduce/case-frame.ts";
import { CASES, type Step } from "../../tables/spec/steps.ts";
import type { PlannedStudy } from "../context.ts";
import { formulasOfFigure, textsOfFigure } from "../tables/figure-columns.ts";
import { checkFormula, knownValues, valueNotFound } from "./formulas.ts";

export const drawableColumns = (plan: Plan, steps: readonly Step[]): Map<string, readonly string[]> =>
  new Map([
    ["records", inputColumns(plan)],
    [CASES, [...caseColumns(plan), "case", ...inputColumns(plan)]],
    ...steps.map((step) => [step.name, step.readable] as const),
  ]);

/** The figure's own layer, and any layer of cases that it draws behind. */
export function layersOf({ behind, ...figure }: FigureSpec): FigureSpec[] {
  const { title, mark, x, panels, where } = figure;
  return behind ? [figure, { title, mark, table: CASES, x, panels, where, y: behind }] : [figure];
}

function figureWarnings(figure: FigureSpec, columns: readonly string[], plan: Plan): Diagnostic[] {
  const { table, y, where = {}, mark, along, band } = figure;
  const warnings: Diagnostic[] = [];
  for (const [column, wanted] of Object.entries(typeof where === "string" ? {} : where)) {
    const values = knownValues(plan, column);
    for (const value of [wanted].flat())
      if (values && !values.includes(value))
        warnings.push(warning("filter-never-matches", { problem: valueNotFound(column, value, values) }));
  }
  if (mark === "point" && along) warnings.push(warning("along-without-line"));
  if (band && columns.includes(band) && !columns.includes([y].flat()[0]))
    warnings.push(warning("band-not-scaled", { band }));
  if (table === CASES)
    for (const formula of formulasOfFigure(figure, columns, formulas).values())
      warnings.push(...checkFormula(formula, (name) => knownValues(plan, name), "figure"));
  return warnings;
}

function problemOf(figure: FigureSpec, plan: Plan): string | undefined {
  const { x, series, behind, swap, band, log } = figure;
  const count = [figure.y].flat().length;
  if (series && count > 1) return "several y columns take the colours; use panels in place of series";
  for (const [key, list] of Object.entries({ mark: figure.mark, labels: figure.labels })) {
    if (Array.isArray(list) && series) return `a list in ${key} does not go with series`;
    if (Array.isArray(list) && list.length !== count)
      return `${key} lists ${list.length}, and y ${count}; give one for each`;
  }
  if (swap && band) return "band does not go with swap; draw its edges as further y columns";
  const numeric = Object.entries({ swap, behind, xLimits: figure.xLimits }).find(([, value]) => value);
  if (numeric && knownValues(plan, x)?.some((value) => value !== null && typeof value !== "number"))
    return `${numeric[0]} needs an x of numbers`;
  for (const axis of ["x", "y"] as const)
    if ([axis, "both"].includes(log ?? "") && Object.values(figure[`${axis}Limits`] ?? {}).some((end) => end <= 0))
      return `${axis}Limits must be above zero on a log axis`;
  return undefined;
}

function checkColumns(layer: FigureSpec, known: readonly string[], subject: string): void {
  const parsed = formulasOfFigure(layer, known, formulas);
  const unknown = textsOfFigure(layer)
    .flatMap((text) => parsed.get(text)?.names ?? text)
    .find((name) => !known.includes(name));
  if (unknown) throw new InputError(`${subject} no column ${unknown}; ${suggest(unknown, known)}`);
}

/** Refuses a figure that cannot be drawn, and warns of others. */
export function checkFigures({ study, locate, plan, steps }: PlannedStudy): Diagnostic[] {
  const tables = drawableColumns(plan, steps);
  return (study.figures ?? []).flatMap((figure, i) => {
    const place = `${locate(["figures", i])}: figure ${i + 1}`;
    return within(place, () => {
      const { table } = figure;
      const known = tables.get(table);
      if (!known) throw new InputError(`there is no table ${table}; ${suggest(table, [...tables.keys()])}`);
      const [own, behind] = layersOf(figure);
      checkColumns(own, known, `${table} has`);
      if (behind) checkColumns(behind, tables.get(CASES) ?? [], "behind draws the cases, which have");
      const problem = problemOf(figure, plan);
      if (problem) throw new InputError(problem);
      return figureWarnings(figure, known, plan).map((each) => at(place, each));
    });
  });
}
