// Makes and checks, before any work, the cases that an inventory, a formula or a distribution gives.

import { display } from "../../common/display.ts";
import { InputError } from "../../common/errors.ts";
import type { Path } from "../../common/parse.ts";
import { grouped } from "../../common/words.ts";
import { quantileOf } from "../../stats/distributions.ts";
import { BadParameter, caseMaker, solvedColumns } from "../../sweep/job/cases.ts";
import { type Column, combinationsOf, Grid, indexOn, isPlain, offsetsOver } from "../../sweep/job/grid.ts";
import type { Axis } from "../../sweep/job/job.ts";
import type { Setting } from "../axes/axes.ts";
import { endsOf, SAMPLE_AXIS } from "../axes/sampled-axis.ts";
import { ROW_AXIS } from "../inventory/inventory.ts";

/** Besides every row of an inventory. A structure is slower to make. */
const MOST_CHECKED = { plain: 1_000_000, withStructure: 2000 };

/** Where in the study a parameter is given, or else the structure or the parameters as a whole. */
export type PathOf = (parameter: string | undefined) => Path;

function faultOf(
  error: InputError,
  grid: Grid,
  offset: number,
  pathOf: PathOf,
  { loaded, analysis, inventory }: Setting,
): string {
  const column = error instanceof BadParameter ? grid.column(error.parameter) : undefined;
  const involved = column
    ? [column, ...column.reads]
    : solvedColumns(analysis, grid).flatMap((each) => [each, ...each.reads]);
  const rows = grid.dimensions.find(({ name }) => name === ROW_AXIS);
  const isOfRow = rows && involved.some(({ axis }) => "inventory" in axis);
  const shown = [...new Set(column ? column.reads : involved.filter((each) => !isPlain(each) || each.over.length > 0))];
  const values = shown.map(({ name, at }) => `${name} is ${display(at(offset)) || "blank"}`).join(", ");
  const place = loaded.locate(pathOf(column?.name));
  const mend = column
    ? `Mend ${isOfRow ? "the row, or " : ""}the formula at ${place}, which min and max can bound`
    : "";
  return [
    `${isOfRow ? inventory?.place(indexOn(rows, offset)) : place}: ${error.message}`,
    values && `That is where ${values}`,
    mend,
  ]
    .filter(Boolean)
    .join(". ")
    .replace("?.", "?");
}

/** Returns whether it has checked them all. `remark` ends any error. */
function checkGrid(grid: Grid, varying: readonly Column[], pathOf: PathOf, setting: Setting, remark = ""): boolean {
  const { loaded, analysis, inventory } = setting;
  const dimensions = grid.dimensionsOf(varying);
  const most = Math.max(
    2 * (inventory?.columns[0].values.length ?? 0),
    MOST_CHECKED[analysis.structure ? "withStructure" : "plain"],
  );
  const [make, hasRecords] = [caseMaker(analysis, grid), Boolean(loaded.study.records?.length)];
  for (const offset of offsetsOver(dimensions, most)) {
    try {
      const each = make(offset);
      analysis.check?.(each, hasRecords);
    } catch (error) {
      throw error instanceof InputError
        ? new InputError(faultOf(error, grid, offset, pathOf, setting) + remark)
        : error;
    }
  }
  return combinationsOf(dimensions) <= most;
}

/** The grid with one distribution at its two ends, and the others at their medians. */
function atEnds({ variant }: Grid, name: string, { inventory }: Setting): Grid {
  const axes = variant.axes.map((axis): Axis => {
    if (axis.name === SAMPLE_AXIS) return { name: axis.name, count: 1 };
    if (!("drawn" in axis)) return axis;
    return { name: axis.name, values: axis.name === name ? endsOf(axis.drawn) : [quantileOf(axis.drawn)(0.5)] };
  });
  return new Grid({ ...variant, axes }, inventory?.columns);
}

export function checkCases(grid: Grid, pathOf: PathOf, setting: Setting): void {
  const { analysis, loaded, warnings } = setting;
  const solved = solvedColumns(analysis, grid);
  if (solved.every(isPlain)) return;
  const isDrawn = ({ axis }: Column): boolean => "drawn" in axis;
  for (const { name } of new Set(solved.flatMap((column) => [column, ...column.reads]).filter(isDrawn))) {
    const ends = atEnds(grid, name, setting);
    const affected = solvedColumns(analysis, ends).filter((column) =>
      [column, ...column.reads].some((each) => each.name === name),
    );
    const remark = `. ${name} can be drawn that far out: truncate it with min and max, at ${loaded.locate(pathOf(name))}`;
    // A fault that the medians have too is not the tail's, and is found below.
    if (isSound(atEnds(grid, "", setting), pathOf, setting)) checkGrid(ends, affected, pathOf, setting, remark);
  }
  const workedOut = solved.filter((column) => !isPlain(column) && !isDrawn(column));
  if (!checkGrid(grid, workedOut, pathOf, setting))
    warnings.push(
      `The formulas give ${grouped(combinationsOf(grid.dimensionsOf(workedOut)))} sets of values, of which a selection was checked. Any other that is out of range will be a failed case.`,
    );
}

function isSound(grid: Grid, pathOf: PathOf, setting: Setting): boolean {
  try {
    return checkGrid(grid, [], pathOf, setting);
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}
