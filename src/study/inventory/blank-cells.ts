// An inventory's blank cell leaves its parameter out. That may be intended, so it is only a warning.

import { display } from "../../common/display.ts";
import { asPhrase, shortened } from "../../common/words.ts";
import { at, type Diagnostic, message, warning } from "../../diagnostics/diagnostic.ts";
import { type Grid, indexOn, offsetsOver } from "../../sweep/job/grid.ts";
import type { VariantContext } from "../axes/variant-context.ts";
import { ROW_AXIS } from "./inventory.ts";

const MOST_NAMED = 5;

/** Skips the columns whose blanks the study fills, and the rows whose model ignores the parameter. */
export function blankCellWarnings(grid: Grid, { analysis, inventory, given, shadowed }: VariantContext): Diagnostic[] {
  const rows = grid.dimensions.find(({ name }) => name === ROW_AXIS);
  if (!inventory || !rows) return [];
  return inventory.columns.flatMap(({ name, values }) => {
    const column = grid.column(name);
    const isRead = column && "inventory" in column.axis && Object.hasOwn(analysis.parameters, name);
    const isFilled = given.has(name) && typeof given.get(name)?.spec !== "object";
    if (!isRead || isFilled || shadowed.includes(name) || !values.includes(null)) return [];
    const leader = grid.column(analysis.defaults?.[name]?.follows ?? "");
    const involved = leader ? [column, leader] : [column];
    const offsets = new Map<number, number>();
    for (const offset of offsetsOver(grid.dimensionsOf(involved)))
      if (values[indexOn(rows, offset)] === null && !analysis.ignores?.(name, grid.at(offset, involved)))
        offsets.set(indexOn(rows, offset), offset);
    if (offsets.size === 0) return [];

    const [[first, offset]] = offsets;
    const { shown, more } = shortened([...offsets.keys()], MOST_NAMED);
    const places = shown.slice(1).map(inventory.place);
    const value = column.at(offset);
    const effect =
      value === null
        ? message("solved-without", { name, description: asPhrase(analysis.parameters[name].description) })
        : message("takes-default", { value: display(value) });
    return at(inventory.place(first), warning("blank-parameter", { name, places, more, effect }));
  });
}
