// An inventory's blank cell leaves its parameter out. That may be meant, so the user is told what is solved instead.

import { display } from "../../common/display.ts";
import { counted } from "../../common/words.ts";
import { type Dimension, type Grid, indexOn, offsetsOver } from "../../sweep/job/grid.ts";
import type { StudyContext } from "../axes/axes.ts";
import { ROW_AXIS } from "./inventory.ts";

const MOST_NAMED = 5;

/** `isFilled` tells the columns whose blanks the study fills. A row whose rule has no such parameter draws no word. */
export function blankCellWarnings(
  grid: Grid,
  isFilled: (name: string) => boolean,
  { analysis, inventory }: StudyContext,
): string[] {
  const rows = grid.dimensions.find(({ name }) => name === ROW_AXIS) as Dimension;
  return (inventory?.columns ?? []).flatMap(({ name, values }) => {
    const column = grid.column(name);
    const isRead = column && "inventory" in column.axis && Object.hasOwn(analysis.parameters, name);
    if (!inventory || !isRead || isFilled(name) || !values.includes(null)) return [];
    const leader = grid.column(analysis.defaults?.[name]?.follows ?? "");
    const involved = leader ? [column, leader] : [column];
    const offsets = new Map<number, number>();
    for (const offset of offsetsOver(grid.dimensionsOf(involved)))
      if (values[indexOn(rows, offset)] === null && !analysis.ignores?.(name, grid.at(offset, involved)))
        offsets.set(indexOn(rows, offset), offset);
    if (offsets.size === 0) return [];

    const [[first, offset]] = offsets;
    const others = [...offsets.keys()].slice(1, MOST_NAMED).map((row) => inventory.place(row));
    const more = offsets.size > MOST_NAMED ? ` and ${counted(offsets.size - MOST_NAMED, "more row")}` : "";
    const [taken, { description }] = [column.at(offset), analysis.parameters[name]];
    const effect =
      taken === null
        ? `so such a row is solved with no ${name}${description ? ` (${description})` : ""}`
        : `so such a row takes its model's default, here ${display(taken)}`;
    return `${inventory.place(first)}: ${name} is blank${others.length > 0 ? ` here and at ${others.join(", ")}${more}` : ""}, ${effect}. If that is not meant, fill it in.`;
  });
}
