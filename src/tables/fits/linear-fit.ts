// A fit of a sum of terms. It takes one pass, and its cross-validation needs no other.

import { groupBy } from "../../common/collections.ts";
import { square, sum } from "../../common/numbers.ts";
import type { Value } from "../../common/values.ts";
import { type Message, message } from "../../diagnostics/diagnostic.ts";
import { noteText } from "../../diagnostics/stored.ts";
import { addCoMoments, type CoMoments, mergedCoMoments } from "../../stats/co-moments.ts";
import { dot, SingularFit, solvedOrSingular } from "../../stats/least-squares.ts";
import { mostLikely } from "../../stats/random-intercept.ts";
import { joinNotes } from "../data-frame.ts";
import type { Statistic } from "../evaluate/statistic.ts";
import { type FitSpec, fitInputs, fitRowsOf, leastSquaresColumns } from "./fit-spec.ts";
import { groupedSumsOf, groupsIn, joinedCells, mergeRegressions, type Regression, regressionOf } from "./regression.ts";
import { fitBootstrap, fitValues } from "./solution.ts";

/** If a term keeps less than this share of its own information without a fold, only rounding error is left of it. */
const LEAST_SHARE = 1e-9;

/** Σ w (v · row)². */
function squaresAlong({ weight, means, products }: CoMoments, vector: readonly number[]): number {
  const centred = vector.map((each, i) => each * dot(vector, products.slice(i * vector.length)));
  return sum(centred) + weight * square(dot(vector, means));
}

/** Each fold's rows are taken away from the sums, and are predicted by the coefficients of the rest. */
function crossValidated({ random, crossValidate }: FitSpec, regression: Regression): number | Message {
  const all = groupedSumsOf(regression);
  const whole = new Map(groupsIn(regression).map(({ group, moments }) => [group, moments]));
  const information = all.whitened(0).triangle.map((row, term) => square(row[term]));
  const cells = joinedCells(regression.cells, ({ group, fold }) => JSON.stringify([group, fold]));
  let squares = 0;
  for (const [fold, held] of groupBy(cells, (cell) => cell.fold)) {
    const rest = all.copy();
    for (const { group, moments } of held) {
      const own = whole.get(group) as CoMoments;
      rest.add(own, -1);
      if (moments.count < own.count) rest.add(addCoMoments(mergedCoMoments([own]), moments, -1));
    }
    const plain = rest.whitened(0).triangle;
    const isLost = information.slice(0, -1).some((each, term) => !(square(plain[term][term]) > LEAST_SHARE * each));
    const solution = !isLost && solvedOrSingular(random && rest.groups > 1 ? mostLikely(rest).triangle : plain);
    if (!solution || solution instanceof SingularFit) return foldFailure(crossValidate?.text, fold);
    const toResidual = [...solution.coefficients.map((each) => -each), 1];
    squares += sum(held.map(({ moments }) => squaresAlong(moments, toResidual)));
  }
  return Math.sqrt(Math.max(0, squares) / regression.observed.weight);
}

export const foldFailure = (column: string | undefined, fold: Value): Message =>
  message("fold-unfit", { column, value: String(fold) });

export function linearFit(spec: FitSpec): Statistic<Regression> {
  return {
    ...fitInputs(spec),
    ...leastSquaresColumns(spec),
    ...fitBootstrap(spec, (regression: Regression) => ({ regression })),
    of(values, batch) {
      const rows = fitRowsOf(spec, values, batch);
      return regressionOf([...rows.inputs, rows.observed], rows);
    },
    merge: mergeRegressions,
    finish(regression) {
      const values = fitValues(spec, regression);
      if (!(spec.equation.names[0] in values) || regression.cells.every(({ fold }) => fold === null)) return values;
      const found = crossValidated(spec, regression);
      return typeof found === "number"
        ? { ...values, cvRmse: found }
        : { ...values, note: joinNotes(values.note, noteText(found)) };
    },
  };
}
