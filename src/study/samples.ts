// A few cases that stand for a variant's corners, for its analysis to advise on.

import type { AnyAnalysis, Sample } from "../analyses/types.ts";
import { unique } from "../common/collections.ts";
import { InputError } from "../common/errors.ts";
import { caseMaker } from "../sweep/cases.ts";
import type { Axis } from "../sweep/job.ts";
import type { Grid, Parameters } from "../sweep/plan.ts";

const MOST_CHOICES = 200;

/** Of an axis, the places of its least and greatest numbers, and of its other values. */
function placesOn({ values }: Axis): { ends: number[]; choices: number[] } {
  const numbers = [...values.keys()].filter((i) => typeof values[i] === "number");
  const extreme = (sign: number): number =>
    numbers.reduce((best, i) => (sign * Number(values[i]) > sign * Number(values[best]) ? i : best));
  return {
    ends: numbers.length > 0 ? [extreme(-1), extreme(1)] : [],
    choices: [...values.keys()].filter((i) => typeof values[i] !== "number"),
  };
}

/** Every combination of the choices, such as the model and the loading, with all numbers least and with all greatest. */
export function samplesOf(analysis: AnyAnalysis, grid: Grid, given: readonly string[]): Sample<Parameters, unknown>[] {
  const offsets = [0, 1].flatMap((end) =>
    grid.variant.axes.reduce(
      (found, axis, i) => {
        if (axis.follows) return found;
        const { ends, choices } = placesOn(axis);
        const places = [...ends.slice(end, end + 1), ...choices];
        return found
          .flatMap((offset) => places.map((place) => offset + place * grid.strides[i]))
          .slice(0, MOST_CHOICES);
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
