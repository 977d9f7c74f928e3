// A few cases at the corners of a variant's parameter space, for the analysis's advice.

import { greatest, least } from "d3-array";
import type { AnyAnalysis, CornerCase } from "../../analyses/types.ts";
import { unique } from "../../common/collections.ts";
import { InputError } from "../../common/errors.ts";
import { caseMaker, solvedColumns } from "../../sweep/job/cases.ts";
import { type Column, type Grid, offsetsOver, type Parameters } from "../../sweep/job/grid.ts";

const MOST_CHOICES = 200;
export const MOST_SCANNED = 200_000;

/** The offsets at which a column has its least and its greatest number, and each of its other values. */
function extremesOf({ at }: Column, offsets: readonly number[]): { ends: number[]; choices: number[] } {
  const values = offsets.map(at);
  const numeric = [...values.keys()].filter((i) => typeof values[i] === "number");
  const others = unique(values.filter((value) => typeof value !== "number")).slice(0, MOST_CHOICES);
  return {
    ends: [least, greatest].flatMap((pick) => pick(numeric, (i: number) => values[i]) ?? []).map((i) => offsets[i]),
    choices: others.map((value) => offsets[values.indexOf(value)]),
  };
}

/** Every combination of choices such as the model, once with the least numbers and once with the greatest. */
export function cornerCases(analysis: AnyAnalysis, grid: Grid, given: string[]): CornerCase<Parameters, unknown>[] {
  const solved = solvedColumns(analysis, grid);
  let corners = [[0], [0]];
  for (const dimension of grid.dimensions) {
    const own = solved.filter(({ name }) => name === dimension.name);
    const columns = own.length > 0 ? own : solved.filter(({ over }) => over.includes(dimension));
    const offsets = [...offsetsOver([dimension], MOST_SCANNED)];
    const extremes = columns.map((column) => extremesOf(column, offsets));
    const choices = extremes.flatMap((each) => each.choices);
    corners = corners.map((found, end) => {
      const steps = unique([...extremes.flatMap(({ ends }) => ends[end] ?? []), ...choices]);
      if (steps.length === 0) return found;
      return found.flatMap((offset) => steps.map((step) => offset + step)).slice(0, MOST_CHOICES);
    });
  }
  const make = caseMaker(analysis, grid);
  return unique(corners.flat()).flatMap((offset) => {
    try {
      const each = make(offset);
      analysis.check?.(each, true);
      return { ...each, given };
    } catch (error) {
      // That case will be a failed row, with this reason.
      if (error instanceof InputError) return [];
      throw error;
    }
  });
}
