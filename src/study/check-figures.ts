import type { FigureSpec } from "../charts/figure-schema.ts";
import { InputError } from "../common/errors.ts";
import type { Locate } from "../common/parse.ts";
import { suggest } from "../common/words.ts";
import { caseColumns, inputColumns } from "../sweep/case-frame.ts";
import type { Plan } from "../sweep/plan.ts";
import type { Step } from "../tables/steps.ts";
import { knownValues, neverTaken } from "./check-formulas.ts";

export function columnsOf({ x, y, series, panels, along, band, where }: FigureSpec): string[] {
  return [...new Set([x, y, series ?? [], panels ?? [], along ?? [], band ?? [], Object.keys(where ?? {})].flat())];
}

function figureWarnings({ where = {}, mark, along }: FigureSpec, plan: Plan): string[] {
  const warnings = Object.entries(where).flatMap(([column, wanted]) => {
    const values = knownValues(plan, column);
    return [wanted]
      .flat()
      .flatMap((value) => (values && !values.includes(value) ? `in where, ${neverTaken(column, value, values)}` : []));
  });
  return mark === "point" && along ? [...warnings, "along has no effect: points are not joined"] : warnings;
}

function problemOf(figure: FigureSpec, cases: readonly string[], plan: Plan): string | undefined {
  const { x, series, panels, where = {}, behind, swap, band } = figure;
  const count = [figure.y].flat().length;
  if (series && count > 1) return "several y columns take the colours; use panels in place of series";
  for (const [key, list] of Object.entries({ mark: figure.mark, labels: figure.labels }))
    if (Array.isArray(list) && (series || list.length !== count))
      return series
        ? `a list in ${key} does not go with series`
        : `${key} lists ${list.length}, and y ${count}; give one for each`;
  if (swap && band) return "band does not go with swap; draw its edges as further y columns";
  if ((swap || behind) && knownValues(plan, x)?.some((value) => value !== null && typeof value !== "number"))
    return `${swap ? "swap" : "behind"} needs an x of numbers`;
  const lacking = behind && [behind, x, panels ?? [], Object.keys(where)].flat().find((name) => !cases.includes(name));
  return lacking ? `behind draws the cases, which have no column ${lacking}; ${suggest(lacking, cases)}` : undefined;
}

/** Refuses a figure that cannot be drawn, and gives warnings on the others. */
export function checkFigures(
  figures: readonly FigureSpec[],
  plan: Plan,
  steps: readonly Step[],
  locate: Locate,
): string[] {
  const tables = new Map<string, readonly string[]>([
    ["records", inputColumns(plan)],
    ["cases", [...caseColumns(plan), "case", ...inputColumns(plan)]],
    ...steps.map((step) => [step.name, step.readable] as const),
  ]);
  return figures.flatMap((figure, i) => {
    const place = `${locate(["figures", i])}: figure ${i + 1}`;
    const known = tables.get(figure.table);
    if (!known)
      throw new InputError(`${place}: there is no table ${figure.table}; ${suggest(figure.table, [...tables.keys()])}`);
    const unknown = columnsOf(figure).find((column) => !known.includes(column));
    if (unknown) throw new InputError(`${place}: ${figure.table} has no column ${unknown}; ${suggest(unknown, known)}`);
    const problem = problemOf(figure, tables.get("cases") as string[], plan);
    if (problem) throw new InputError(`${place}: ${problem}`);
    return figureWarnings(figure, plan).map((warning) => `${place}: ${warning}`);
  });
}
