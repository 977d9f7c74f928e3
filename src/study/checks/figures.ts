import type { FigureSpec } from "../../charts/figure-schema.ts";
import { InputError, within } from "../../common/errors.ts";
import type { Locate } from "../../common/parse.ts";
import { suggest } from "../../common/words.ts";
import type { Plan } from "../../sweep/job/plan.ts";
import { caseColumns, inputColumns } from "../../sweep/reduce/case-frame.ts";
import type { Formulas } from "../../tables/formulas/operations.ts";
import { CASES, type Step } from "../../tables/spec/steps.ts";
import { formulasOfFigure } from "../tables/figure-columns.ts";
import { checkFormula, knownValues, neverTaken } from "./formulas.ts";

/** The columns of each table that a figure can draw. */
export const drawableColumns = (plan: Plan, steps: readonly Step[]): Map<string, readonly string[]> =>
  new Map([
    ["records", inputColumns(plan)],
    [CASES, [...caseColumns(plan), "case", ...inputColumns(plan)]],
    ...steps.map((step) => [step.name, step.readable] as const),
  ]);

function figureWarnings({ where = {}, mark, along }: FigureSpec, plan: Plan): string[] {
  const warnings = Object.entries(typeof where === "string" ? {} : where).flatMap(([column, wanted]) => {
    const values = knownValues(plan, column);
    return [wanted]
      .flat()
      .flatMap((value) => (values && !values.includes(value) ? `in where, ${neverTaken(column, value, values)}` : []));
  });
  return mark === "point" && along ? [...warnings, "along has no effect: points are not joined"] : warnings;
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

function checkColumns(figure: FigureSpec, known: readonly string[], formulas: Formulas, lacks: string): void {
  const { x, y, series, panels, along, band, where = {} } = figure;
  const parsed = formulasOfFigure(figure, known, formulas);
  const texts = [x, y, series, panels, along, band, typeof where === "string" ? where : Object.keys(where)];
  const unknown = texts
    .flatMap((each) => each ?? [])
    .flatMap((text) => parsed.get(text)?.names ?? text)
    .find((name) => !known.includes(name));
  if (unknown) throw new InputError(`${lacks} no column ${unknown}; ${suggest(unknown, known)}`);
}

/** Refuses a figure that cannot be drawn, and gives warnings on the others. */
export function checkFigures(
  figures: readonly FigureSpec[],
  plan: Plan,
  steps: readonly Step[],
  locate: Locate,
  formulas: Formulas,
): string[] {
  const tables = drawableColumns(plan, steps);
  return figures.flatMap((figure, i) => {
    const place = `${locate(["figures", i])}: figure ${i + 1}`;
    const warnings = within(place, () => {
      const { table, x, panels, where, behind } = figure;
      const known = tables.get(table);
      if (!known) throw new InputError(`there is no table ${table}; ${suggest(table, [...tables.keys()])}`);
      checkColumns(figure, known, formulas, `${table} has`);
      if (behind)
        checkColumns(
          { title: "", table: CASES, mark: "line", x, panels, where, y: behind },
          tables.get(CASES) ?? [],
          formulas,
          "behind draws the cases, which have",
        );
      const problem = problemOf(figure, plan);
      if (problem) throw new InputError(problem);
      const ofFormulas = table === CASES ? [...formulasOfFigure(figure, known, formulas).values()] : [];
      return [
        ...figureWarnings(figure, plan),
        ...(figure.band && known.includes(figure.band) && !known.includes([figure.y].flat()[0])
          ? [
              `its y is a formula, and its band is ${figure.band} as it stands; if that should be scaled too, write it as a formula`,
            ]
          : []),
        ...ofFormulas.flatMap((each) => checkFormula(each, (name) => knownValues(plan, name), formulas)),
      ];
    });
    return warnings.map((warning) => `${place}: ${warning}`);
  });
}
