// A few cases that stand for a variant's corners, for its analysis to advise on.

import type { AnyAnalysis, Sample } from "../../analyses/types.ts";
import { unique } from "../../common/collections.ts";
import { InputError } from "../../common/errors.ts";
import { caseMaker, solvedColumns } from "../../sweep/job/cases.ts";
import { type Column, type Dimension, type Grid, offsetsOver, type Parameters } from "../../sweep/job/grid.ts";

const MOST_CHOICES = 200;
const MOST_LOOKED_AT = 200_000;

/** Along one dimension, the offsets of the least and the greatest numbers of some columns, and of their other values. */
function placesOn(dimension: Dimension, columns: readonly Column[]): { ends: number[][]; choices: number[] } {
  const ends: number[][] = [[], []];
  const choices: number[] = [];
  const offsets = [...offsetsOver([dimension], MOST_LOOKED_AT)];
  for (const { at } of columns) {
    const values = offsets.map(at);
    const numbers = [...values.keys()].filter((i) => typeof values[i] === "number");
    for (const [end, sign] of numbers.length > 0 ? [-1, 1].entries() : [])
      ends[end].push(
        offsets[numbers.reduce((best, i) => (sign * Number(values[i]) > sign * Number(values[best]) ? i : best))],
      );
    for (const other of unique(values.filter((value) => typeof value !== "number")).slice(0, MOST_CHOICES))
      choices.push(offsets[values.indexOf(other)]);
  }
  return { ends, choices };
}

/** Every combination of the choices, such as the model and the loading, with all numbers least and with all greatest. */
export function cornersOf(analysis: AnyAnalysis, grid: Grid, given: readonly string[]): Sample<Parameters, unknown>[] {
  const solved = solvedColumns(analysis, grid);
  const places = grid.dimensions.map((dimension) => {
    const own = solved.filter(({ name }) => name === dimension.name);
    return placesOn(dimension, own.length > 0 ? own : solved.filter(({ over }) => over.includes(dimension)));
  });
  const offsets = [0, 1].flatMap((end) =>
    places.reduce(
      (found, { ends, choices }) => {
        const own = unique([...ends[end], ...choices]);
        return own.length === 0
          ? found
          : found.flatMap((offset) => own.map((place) => offset + place)).slice(0, MOST_CHOICES);
      },
      [0],
    ),
  );
  const make = caseMaker(analysis, grid);
  return unique(offsets).flatMap((offset) => {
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
