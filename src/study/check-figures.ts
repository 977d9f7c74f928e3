import { InputError } from "../common/errors.ts";
import type { Locate } from "../common/parse.ts";
import { suggest } from "../common/words.ts";
import type { Plan } from "../sweep/plan.ts";
import { caseColumns, inputColumns } from "../sweep/tables/case-frame.ts";
import type { Step } from "../sweep/tables/steps.ts";
import type { FigureSpec } from "./figure-schema.ts";

export function columnsOf({ x, y, series, panels, along, band, where }: FigureSpec): string[] {
  return [...new Set([x, y, series ?? [], panels ?? [], along ?? [], band ?? [], Object.keys(where ?? {})].flat())];
}

export function checkFigures(figures: readonly FigureSpec[], plan: Plan, steps: readonly Step[], locate: Locate): void {
  const tables = new Map<string, readonly string[]>([
    ["records", inputColumns(plan)],
    ["cases", [...caseColumns(plan), "case", ...inputColumns(plan)]],
    ...steps.map((step) => [step.name, step.readable] as const),
  ]);
  figures.forEach((figure, i) => {
    const place = `${locate(["figures", i])}: figure ${i + 1}`;
    const known = tables.get(figure.table);
    if (!known)
      throw new InputError(`${place}: there is no table ${figure.table}; ${suggest(figure.table, [...tables.keys()])}`);
    const unknown = columnsOf(figure).find((column) => !known.includes(column));
    if (unknown) throw new InputError(`${place}: ${figure.table} has no column ${unknown}; ${suggest(unknown, known)}`);
    if (figure.series && [figure.y].flat().length > 1)
      throw new InputError(`${place}: several y columns take the colours; use panels in place of series`);
  });
}
