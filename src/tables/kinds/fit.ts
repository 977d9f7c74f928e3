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
export function fit(response: Expression, terms: ReadonlyMap<string, Expression>): Statistic<State> {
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
