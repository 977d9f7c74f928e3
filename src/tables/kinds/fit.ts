import * as z from "zod";
import type { Value } from "../../common/values.ts";
import { counted } from "../../common/words.ts";
import {
  columnsOf,
  dot,
  SingularFit,
  type Solution,
  solveTriangle,
  triangleFromProducts,
  triangleOf,
} from "../../stats/least-squares.ts";
import { type Moments, mergeMoments, momentsOf } from "../../stats/moments.ts";
import type { Statistic } from "../aggregate.ts";
import type { Expression } from "../formulas/expression.ts";
import { toNumber } from "../formulas/values.ts";
import { type Frame, lazyFrame, matchRows, numbersOf, tabulate } from "../frame.ts";
import { mayEnter } from "../lineage.ts";
import { columnName, formula, listed, type StepKind } from "./kind.ts";

interface State {
  readonly triangle: number[][];
  readonly response: Moments;
}

function solved(triangle: number[][]): Solution | SingularFit {
  try {
    return solveTriangle(triangle);
  } catch (error) {
    if (error instanceof SingularFit) return error;
    throw error;
  }
}

/** Least squares by QR. R² is about the mean if a term is constant, and about zero otherwise. */
function leastSquaresOf(response: Expression, terms: ReadonlyMap<string, Expression>): Statistic<State> {
  const names = [...terms.keys()];
  const width = names.length + 1;
  const hasConstant = [...terms.values()].some((term) => term.names.length === 0);
  return {
    inputs: [...terms.values(), response],
    columns: [...names, ...names.map((name) => `${name}Se`), "r2", "residualSd", "count", "excluded", "jumps"],
    estimates: names,
    of: (values) => ({ triangle: triangleOf(values), response: momentsOf(values[width - 1]) }),
    merge: (a, b) => ({
      triangle: triangleOf(columnsOf([...a.triangle, ...b.triangle])),
      response: mergeMoments(a.response, b.response),
    }),
    finish({ triangle, response: { count, mean, squares } }) {
      if (count < names.length)
        return { note: `${counted(count, "usable row")} cannot give ${counted(names.length, "coefficient")}` };
      const solution = solved(triangle);
      if (solution instanceof SingularFit) {
        const name = names[solution.term];
        return {
          note: `singular fit: the term ${name} (${terms.get(name)?.text}) is zero or repeats the terms before it; vary it, or drop it`,
        };
      }
      const variance = count > names.length ? solution.residualSquares / (count - names.length) : Number.NaN;
      const values: Record<string, Value> = {
        r2: 1 - solution.residualSquares / (hasConstant ? squares : squares + count * mean * mean),
        residualSd: Math.sqrt(variance),
        note: count > names.length ? null : "as many rows as coefficients leave no standard error",
      };
      names.forEach((name, i) => {
        values[name] = solution.coefficients[i];
        values[`${name}Se`] = Math.sqrt(variance * solution.variances[i]);
      });
      return values;
    },
    sums: (values) => values.flatMap((a) => values.map((b) => dot(a, b))),
    estimate(sums, into, row) {
      const solution = solved(triangleFromProducts(sums, width));
      for (let term = 0; term < names.length; term++)
        into[term][row] = solution instanceof SingularFit ? Number.NaN : solution.coefficients[term];
    },
  };
}

/** Each row that a fit read, with its distance from the fit. */
function residualsOf(
  { inputs, estimates }: Statistic<State>,
  by: readonly string[],
  input: Frame,
  fitted: Frame,
): Frame {
  const values = inputs.map((each) => numbersOf(each, input));
  const coefficients = estimates.map((name) => fitted.column(name));
  const observed = values[estimates.length].map((value, row) => (mayEnter(input.lineage, row) ? value : Number.NaN));
  const predicted = matchRows(input, fitted, by).map((match, row) =>
    match === undefined
      ? Number.NaN
      : coefficients.reduce((total, column, term) => total + toNumber(column[match]) * values[term][row], 0),
  );
  return lazyFrame(input.lineage, (name) => {
    if (name === "residual") return tabulate(input.length, (row) => observed[row] - predicted[row]);
    return name === "observed" ? observed : name === "fitted" ? predicted : input.column(name);
  });
}

const shape = {
  fit: formula.optional().describe("Fit this by least squares, as the sum of the terms"),
  terms: z.record(columnName, formula).optional().describe("Each coefficient's name, and what it multiplies"),
  residuals: z.boolean().optional().describe("Also write NAME-residuals"),
};

export const fit: StepKind<typeof shape> = {
  shape,
  problem: ({ terms = {} }) =>
    Object.keys(terms).length > 0 ? undefined : "needs terms, such as { slope: period, intercept: 1 }",
  describe: (spec) => `a fit of ${spec.fit} to ${listed(spec.terms)}`,
  compile({ fit: response = "", terms = {}, residuals }, { parse, by }) {
    const parsed = new Map(Object.entries(terms).map(([term, text]) => [term, parse(text)]));
    const statistic = leastSquaresOf(parse(response), parsed);
    return {
      statistic,
      residuals: residuals ? (input, fitted) => residualsOf(statistic, by, input, fitted) : undefined,
    };
  },
};
