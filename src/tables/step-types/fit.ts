import * as z from "zod";
import { message } from "../../diagnostics/diagnostic.ts";
import { noteText } from "../../diagnostics/stored.ts";
import {
  choleskyFactor,
  dot,
  rFactor,
  SingularFit,
  type Solution,
  solveFromRFactor,
  transposed,
} from "../../stats/least-squares.ts";
import { type Moments, mergeMoments, momentsOf } from "../../stats/moments.ts";
import { type DataFrame, lazyFrame, matchRows, numbersOf } from "../data-frame.ts";
import type { Statistic } from "../evaluate/statistic.ts";
import type { Expression } from "../formulas/expression.ts";
import { quotientUnit } from "../formulas/units.ts";
import { toNumber } from "../formulas/values.ts";
import { isEligible } from "../row-metadata.ts";
import { type Fit, fitColumns, fitUnit, fitValues, type Predict, tooFewRows } from "./fit-columns.ts";
import { modelFit } from "./model-fit.ts";
import { columnName, formula, listed, type StepType } from "./step-type.ts";

interface State {
  readonly triangle: number[][];
  readonly response: Moments;
}

function solved(triangle: number[][]): Solution | SingularFit {
  try {
    return solveFromRFactor(triangle);
  } catch (error) {
    if (error instanceof SingularFit) return error;
    throw error;
  }
}

/**
 * Linear least squares by QR decomposition; two parts merge by factoring their stacked R factors.
 * R² is about the mean if a term is constant, and about zero otherwise.
 */
function leastSquaresOf(response: Expression, terms: ReadonlyMap<string, Expression>): Statistic<State> {
  const names = [...terms.keys()];
  const width = names.length + 1;
  const hasConstant = [...terms.values()].some((term) => term.names.length === 0);
  return {
    inputs: [...terms.values(), response],
    columns: fitColumns(names),
    estimates: names,
    unitOf(column, subject, inputs) {
      const term = names.findIndex((name) => column === name || column === `${name}Se`);
      return term >= 0 ? quotientUnit(subject, inputs[term]) : fitUnit(column, subject);
    },
    of: (values) => ({ triangle: rFactor(values), response: momentsOf(values[width - 1]) }),
    merge: (a, b) => ({
      triangle: rFactor(transposed([...a.triangle, ...b.triangle])),
      response: mergeMoments(a.response, b.response),
    }),
    finish({ triangle, response: { count, mean, squares } }) {
      const note = tooFewRows(count, names);
      if (note) return { note };
      const solution = solved(triangle);
      if (solution instanceof SingularFit) {
        const name = names[solution.term];
        return { note: noteText(message("fit-singular", { name, formula: terms.get(name)?.text })) };
      }
      return fitValues(solution, names, count, hasConstant ? squares : squares + count * mean * mean);
    },
    sums: (values) => values.flatMap((a) => values.map((b) => dot(a, b))),
    estimate(sums, into, row) {
      const solution = solved(choleskyFactor(sums, width));
      for (let term = 0; term < names.length; term++)
        into[term][row] = solution instanceof SingularFit ? Number.NaN : solution.coefficients[term];
    },
  };
}

const sumOfTerms: Predict = (coefficients, terms, row) =>
  coefficients.reduce((total, coefficient, term) => total + coefficient * terms[term][row], 0);

/** Each input row with its observed value, fitted value and residual. */
function residualsOf(
  { statistic, predict }: Fit,
  by: readonly string[],
  input: DataFrame,
  result: DataFrame,
): DataFrame {
  const values = statistic.inputs.map((each) => numbersOf(each, input));
  const estimates = statistic.estimates.map((name) => result.column(name));
  const coefficientsAt = (row: number): number[] => estimates.map((column) => toNumber(column[row]));
  const observed = values[values.length - 1].map((value, row) => (isEligible(input.meta, row) ? value : Number.NaN));
  const fitted = matchRows(input, result, by).map((match, row) =>
    match === undefined ? Number.NaN : predict(coefficientsAt(match), values, row),
  );
  return lazyFrame(input.meta, (name) => {
    if (name === "residual") return observed.map((value, row) => value - fitted[row]);
    if (name === "observed") return observed;
    return name === "fitted" ? fitted : input.column(name);
  });
}

const shape = {
  fit: formula.optional().describe("The column or formula to fit by least squares. Give terms, or model and start"),
  terms: z
    .record(columnName, formula)
    .optional()
    .describe("For a linear fit: each coefficient's name, and the formula that it multiplies"),
  model: formula.optional().describe("For a nonlinear fit: a formula of columns and coefficients"),
  start: z
    .record(columnName, z.number())
    .optional()
    .describe("Each coefficient of the model, with a first guess of its value"),
  residuals: z.boolean().optional().describe("With true, also writes the table NAME-residuals"),
};

export const fit: StepType<typeof shape> = {
  shape,
  problem({ terms, model, start }) {
    if (terms && (model !== undefined || start)) return "takes terms, or model and start, but not both";
    if (Object.keys((model === undefined ? terms : start) ?? {}).length > 0) return undefined;
    return model === undefined
      ? "needs terms, such as { slope: period, intercept: 1 }, or a model"
      : "needs start, a first guess of each coefficient, such as { a: 1 }";
  },
  describe: (spec) => `a fit of ${spec.fit} to ${spec.model ?? listed(spec.terms)}`,
  compile({ fit: text = "", terms = {}, model, start = {}, residuals }, context) {
    const { parse, by } = context;
    const parsed = new Map(Object.entries(terms).map(([term, each]) => [term, parse(each)]));
    const fit: Fit =
      model === undefined
        ? { statistic: leastSquaresOf(parse(text), parsed), predict: sumOfTerms }
        : modelFit(parse(text), model, start, context);
    return {
      statistic: fit.statistic,
      residuals: residuals ? (input, result) => residualsOf(fit, by, input, result) : undefined,
    };
  },
};
