// The equation of a fit: a sum of terms, or any formula of columns and coefficients.

import { InputError } from "../../common/errors.ts";
import { jacobianAt } from "../../stats/levenberg-marquardt.ts";
import { tabulate } from "../data-frame.ts";
import type { Expression } from "../formulas/expression.ts";
import { toNumber } from "../formulas/values.ts";
import type { Context } from "../step-types/step-type.ts";

type Columns = readonly ArrayLike<number>[];

export interface Equation {
  /** The coefficients. */
  readonly names: readonly string[];
  /** Its terms, or the columns that its model reads. The methods take their values, which others may follow. */
  readonly inputs: readonly Expression[];
  readonly model?: Expression;
  readonly start: readonly number[];
  valuesAt(coefficients: readonly number[], columns: Columns, length: number): number[];
  /** A column of derivatives for each coefficient. */
  slopesAt(coefficients: readonly number[], columns: readonly number[][], length: number): number[][];
}

export function sumOfTerms(terms: ReadonlyMap<string, Expression>): Equation {
  return {
    names: [...terms.keys()],
    inputs: [...terms.values()],
    start: [...terms].map(() => 0),
    valuesAt: (coefficients, columns, length) =>
      tabulate(length, (row) => coefficients.reduce((total, each, term) => total + each * columns[term][row], 0)),
    slopesAt: (_, columns) => columns.slice(0, terms.size),
  };
}

export function modelOf(
  text: string | number,
  given: Readonly<Record<string, number>>,
  parse: Context["parse"],
): Equation {
  const [names, start] = [Object.keys(given), Object.values(given)];
  const model = parse(text, names);
  const unused = names.find((name) => !model.names.includes(name));
  if (unused)
    throw new InputError(`start has ${unused}, which the model does not use; remove it, or put it in the model`);
  const read = model.names.filter((name) => !names.includes(name));
  const valuesAt: Equation["valuesAt"] = (coefficients, columns, length) => {
    const valueAt = model.bind((name) => {
      const [coefficient, column] = [coefficients[names.indexOf(name)], columns[read.indexOf(name)]];
      return column ? (row) => column[row] : () => coefficient;
    });
    return tabulate(length, (row) => toNumber(valueAt(row)));
  };
  const slopesAt: Equation["slopesAt"] = (at, columns, length) =>
    jacobianAt((coefficients) => valuesAt(coefficients, columns, length), at, start);
  return { names, inputs: read.map((name) => parse(name)), model, start, valuesAt, slopesAt };
}

/** The columns of [J r] at some coefficients: the slopes, and the residuals. Undefined if any has no value. */
export function linearised(
  { valuesAt, slopesAt }: Equation,
  coefficients: readonly number[],
  columns: readonly number[][],
  observed: readonly number[],
): number[][] | undefined {
  const residuals = valuesAt(coefficients, columns, observed.length).map((value, row) => observed[row] - value);
  // Beyond this their squares would overflow.
  const isUsable = (column: readonly number[]): boolean => column.every((value) => Math.abs(value) < 1e140);
  if (!isUsable(residuals)) return undefined;
  const slopes = slopesAt(coefficients, columns, observed.length);
  return slopes.every(isUsable) ? [...slopes, residuals] : undefined;
}
