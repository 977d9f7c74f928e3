// Before the run, builds and checks the cases whose values come from an inventory, a formula or a distribution.

import { display } from "../../common/display.ts";
import { InputError } from "../../common/errors.ts";
import { warning } from "../../diagnostics/diagnostic.ts";
import { quantileFunction } from "../../stats/distributions.ts";
import { BadParameter, caseMaker, solvedColumns } from "../../sweep/job/cases.ts";
import { type Column, combinationsOf, Grid, indexOn, isListed, offsetsOver } from "../../sweep/job/grid.ts";
import type { Axis } from "../../sweep/job/job.ts";
import { SAMPLE_AXIS, supportOf } from "../axes/parameter-axis.ts";
import type { VariantContext } from "../axes/variant-context.ts";
import { ROW_AXIS } from "../inventory/inventory.ts";

/** A structure is slow to build. Every row of an inventory is checked, whatever these limits. */
const [MOST_CASES, MOST_STRUCTURES] = [1_000_000, 2000];

const placeOf = (name: string | undefined, { locate, given, path }: VariantContext): string =>
  locate(given.get(name ?? "")?.path ?? path);

function errorText(error: InputError, grid: Grid, offset: number, context: VariantContext): string {
  const { analysis, inventory } = context;
  const column = error instanceof BadParameter ? grid.column(error.parameter) : undefined;
  const involved = column
    ? [column, ...column.reads]
    : solvedColumns(analysis, grid).flatMap((each) => [each, ...each.reads]);
  const rows = grid.dimensions.find(({ name }) => name === ROW_AXIS);
  const isOfRow = rows && involved.some(({ axis }) => "inventory" in axis);
  const shown = [
    ...new Set(column ? column.reads : involved.filter((each) => !isListed(each) || each.over.length > 0)),
  ];
  const values = shown.map(({ name, at }) => `${name} is ${display(at(offset)) || "blank"}`).join(", ");
  const place = placeOf(column?.name, context);
  const sentences = [
    `${isOfRow ? inventory?.place(indexOn(rows, offset)) : place}: ${error.message}`,
    values && `That is where ${values}`,
    column &&
      `Correct ${isOfRow ? "the row, or " : ""}the formula at ${place}. To limit its result, use min() or max()`,
  ];
  return sentences.filter(Boolean).join(". ").replace("?.", "?");
}

const mostChecked = ({ analysis, inventory }: VariantContext): number =>
  Math.max(2 * (inventory?.columns[0].values.length ?? 0), analysis.structure ? MOST_STRUCTURES : MOST_CASES);

function firstError(grid: Grid, varying: readonly Column[], context: VariantContext): string | undefined {
  const { study, analysis } = context;
  const make = caseMaker(analysis, grid);
  for (const offset of offsetsOver(grid.dimensionsOf(varying), mostChecked(context))) {
    try {
      const each = make(offset);
      analysis.check?.(each, Boolean(study.records?.length));
    } catch (error) {
      if (error instanceof InputError) return errorText(error, grid, offset, context);
      throw error;
    }
  }
  return undefined;
}

/** The grid with one distribution at its two ends, and the others at their medians. */
function atEnds({ variant }: Grid, name: string, { inventory }: VariantContext): Grid {
  const axes = variant.axes.map((axis): Axis => {
    if (axis.name === SAMPLE_AXIS) return { name: axis.name, count: 1 };
    if (!("drawn" in axis)) return axis;
    return {
      name: axis.name,
      values: axis.name === name ? supportOf(axis.drawn) : [quantileFunction(axis.drawn)(0.5)],
    };
  });
  return new Grid({ ...variant, axes }, inventory?.columns);
}

export function checkCases(grid: Grid, context: VariantContext): void {
  const { analysis, warnings } = context;
  const solved = solvedColumns(analysis, grid);
  if (solved.every(isListed)) return;
  const isDrawn = ({ axis }: Column): boolean => "drawn" in axis;
  for (const { name } of new Set(solved.flatMap((column) => [column, ...column.reads]).filter(isDrawn))) {
    const ends = atEnds(grid, name, context);
    const affected = solvedColumns(analysis, ends).filter((column) =>
      [column, ...column.reads].some((each) => each.name === name),
    );
    const error = firstError(ends, affected, context);
    // If the medians fail too, the tail is not the cause. The check below reports that.
    if (error && !firstError(atEnds(grid, "", context), [], context))
      throw new InputError(
        `${error}. ${name} can be drawn that far out: truncate it with min and max, at ${placeOf(name, context)}`,
      );
  }
  const derived = solved.filter((column) => !isListed(column) && !isDrawn(column));
  const error = firstError(grid, derived, context);
  if (error) throw new InputError(error);
  const count = combinationsOf(grid.dimensionsOf(derived));
  if (count > mostChecked(context)) warnings.push(warning("cases-partly-checked", { count }));
}
