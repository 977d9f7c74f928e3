// From the sums of a least-squares problem to the columns of its table, and to their values in a resample.

import { groupBy } from "../../common/collections.ts";
import { log } from "../../common/elementary.ts";
import { square, sum } from "../../common/numbers.ts";
import type { Value } from "../../common/values.ts";
import { type Message, message } from "../../diagnostics/diagnostic.ts";
import { noteText } from "../../diagnostics/stored.ts";
import { addCoMoments, noCoMoments } from "../../stats/co-moments.ts";
import { choleskyFactor, dot, SingularFit, solvedOrSingular, transposed } from "../../stats/least-squares.ts";
import {
  GroupedSums,
  leastSquaresIn,
  mostLikely,
  profileInterval,
  totalSquaresIn,
  type Whitened,
} from "../../stats/random-intercept.ts";
import type { Statistic } from "../evaluate/statistic.ts";
import { type FitSpec, GROUP_TERMS, TAU_ENDS } from "./fit-spec.ts";
import { type Cell, groupedSumsOf, groupsIn, joinedCells, type Regression } from "./regression.ts";

/** With fewer groups, τ is poorly known, and maximum likelihood puts it far too low. */
const FEW_GROUPS = 5;

/** Why some rows cannot be fitted, whatever their values are. */
export function unfitNote({ equation, random }: FitSpec, regression: Regression): Message | undefined {
  const [{ negative, observed }, terms] = [regression, equation.names.length];
  if (negative > 0) return message("fit-negative-weights", { count: negative });
  if (observed.count < terms) return message("fit-few-rows", { rows: observed.count, terms });
  if (!random) return undefined;
  const groups = groupsIn(regression).length;
  if (groups < 2) return message("random-one-group", { column: random.text });
  return groups === observed.count ? message("random-single-rows", { column: random.text }) : undefined;
}

/** `squaresIn` is the sum of squares whose likelihood decides θ. */
export function whitenedFit({ random }: FitSpec, regression: Regression, squaresIn = leastSquaresIn): Whitened {
  return random
    ? mostLikely(groupedSumsOf(regression), squaresIn)
    : { ratio: 0, triangle: regression.triangle, logDeterminant: 0 };
}

function scatterOf(ratio: number, squares: number, count: number): number[] {
  const phi = Math.sqrt(squares / count);
  return [phi * Math.sqrt(ratio), phi, phi * Math.sqrt(1 + ratio)];
}

function randomValues({ random }: FitSpec, regression: Regression, whitened: Whitened, toResidual: readonly number[]) {
  const { ratio } = whitened;
  const groups = groupsIn(regression);
  // The best linear unbiased prediction of each intercept: its group's mean residual, shrunk towards zero.
  const terms = groups.map(({ group, moments: { weight, means } }) => [
    group,
    (dot(means, toResidual) * ratio * weight) / (1 + ratio * weight),
  ]);
  const column = random?.text;
  const crossesClusters =
    new Set(regression.cells.map(({ cluster, group }) => `${cluster} ${group}`)).size > groups.length;
  const notes = [
    groups.length < FEW_GROUPS && message("random-few-groups", { column, count: groups.length }),
    ratio === 0 && message("random-singular", { column }),
    crossesClusters && message("random-not-resampled", { column }),
  ];
  const [low, high] = profileInterval(groupedSumsOf(regression), whitened);
  const hidden = { [GROUP_TERMS]: JSON.stringify(terms), [TAU_ENDS[0]]: low, [TAU_ENDS[1]]: high };
  return { values: { groups: groups.length, ...hidden }, notes };
}

/**
 * For a nonlinear fit, the problem is [J r] at the solution `at`. `more` are further notes.
 * R² is about the mean, unless the equation is a sum of terms of which none is constant.
 */
export function fitValues(
  spec: FitSpec,
  regression: Regression,
  at?: readonly number[],
  ...more: readonly (Message | undefined)[]
): Record<string, Value> {
  const { names, inputs } = spec.equation;
  const unfit = unfitNote(spec, regression);
  if (unfit) return { note: noteText(unfit) };
  const squaresIn = at ? totalSquaresIn : leastSquaresIn;
  const whitened = whitenedFit(spec, regression, squaresIn);
  const solution = solvedOrSingular(whitened.triangle);
  if (solution instanceof SingularFit)
    return {
      note: noteText(message("fit-singular", { name: names[solution.term], formula: inputs[solution.term]?.text })),
    };
  if (whitened.ratio === Infinity)
    return { note: noteText(message("random-no-scatter", { column: spec.random?.text })) };

  const { count, weight, means, products } = regression.observed;
  const toResidual = [...solution.coefficients.map((each) => (at ? 0 : -each)), 1];
  const squares = squaresIn(whitened.triangle);
  const unexplained = spec.random ? sum(regression.triangle.map((row) => square(dot(row, toResidual)))) : squares;
  const isCentred = at !== undefined || inputs.some((term) => term.names.length === 0);
  const variance = squares / (spec.random ? count : count - names.length);
  const isExact = count === names.length;
  const deviance = count * (log((2 * Math.PI * squares) / count) + 1) + whitened.logDeterminant - regression.logWeights;
  const random = spec.random && randomValues(spec, regression, whitened, toResidual);
  const [tau, phi, total] = scatterOf(whitened.ratio, squares, count);
  const values: Record<string, Value> = {
    r2: 1 - unexplained / (products[0] + (isCentred ? 0 : weight * square(means[0]))),
    residualSd: random ? total : isExact ? null : Math.sqrt(variance),
    aic: isExact ? null : deviance + 2 * (names.length + (random ? 2 : 1)),
    ...(random && { tau, phi, ...random.values }),
    note: noteText(isExact && message("fit-exact"), ...(random?.notes ?? []), ...more),
  };
  for (const [i, name] of names.entries()) {
    values[name] = (at ?? solution.coefficients)[i];
    values[`${name}Se`] = isExact ? null : Math.sqrt(variance * solution.variances[i]);
  }
  return values;
}

/** A group within one cluster that is drawn twice is two groups. One that spans clusters stays one, with more rows. */
function resamplerOf(regression: Regression, at: readonly number[] | undefined): (weights: Float64Array) => number[] {
  const width = regression.triangle.length;
  const byCluster = joinedCells(regression.cells, ({ cluster, group }) => JSON.stringify([cluster, group]));
  const groups = [...groupBy(byCluster, ({ group }) => group).values()];
  return (weights) => {
    const sums = new GroupedSums(width);
    const timesOf = ({ cluster }: Cell): number => weights[cluster as number];
    for (const cells of groups) {
      if (cells.length === 1) sums.add(cells[0].moments, timesOf(cells[0]));
      else sums.add(cells.reduce((all, cell) => addCoMoments(all, cell.moments, timesOf(cell)), noCoMoments(width)));
    }
    if (sums.groups < 2) return [];
    const { ratio, triangle } = mostLikely(sums);
    const solution = solvedOrSingular(triangle);
    if (solution instanceof SingularFit || ratio === Infinity) return [];
    const coefficients = solution.coefficients.map((each, term) => each + (at?.[term] ?? 0));
    return [...coefficients, ...scatterOf(ratio, solution.residualSquares, sums.count)];
  };
}

/**
 * The bootstrap of a fit to the cases. A nonlinear one is linearised at its solution `at`, so that no resample needs a
 * pass over the cases.
 */
export function fitBootstrap<State>(
  { equation, random }: FitSpec,
  problemOf: (state: State) => { regression?: Regression; at?: readonly number[] },
): Pick<Statistic<State>, "sums" | "estimate" | "resampler"> {
  const terms = equation.names.length;
  if (random)
    return {
      resampler(state) {
        const { regression, at } = problemOf(state);
        return regression ? resamplerOf(regression, at) : () => [];
      },
    };
  return {
    sums(_, state) {
      const { regression, at = equation.names.map(() => 0) } = problemOf(state);
      if (!regression) return new Array<number>(square(terms + 1) + 1).fill(0);
      // r + Jβ, whose fit gives the coefficients themselves and not their change.
      const columns = transposed(regression.triangle.map((row) => row.with(terms, row[terms] + dot(at, row))));
      return [...columns.flatMap((a) => columns.map((b) => dot(a, b))), regression.observed.count];
    },
    estimate(sums, into, row) {
      const solution = solvedOrSingular(choleskyFactor(sums, terms + 1));
      if (solution instanceof SingularFit) return;
      for (let term = 0; term < terms; term++) into[term][row] = solution.coefficients[term];
      into[terms][row] = Math.sqrt(solution.residualSquares / (sums[sums.length - 1] - terms));
    },
  };
}
