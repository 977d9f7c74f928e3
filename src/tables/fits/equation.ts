// The equation of a fit: a sum of terms, or any formula of columns and coefficients.

import { InputError } from "../../common/errors.ts";
import type { Value } from "../../common/values.ts";
import { jacobianAt } from "../../stats/levenberg-marquardt.ts";
import { tabulate } from "../data-frame.ts";
import type { Expression, Scope } from "../formulas/expression.ts";
import { type Getter, getterOf } from "../formulas/expression.ts";
import type { Term } from "../formulas/syntax.ts";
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

const readsAny = (term: Term, names: readonly string[]): boolean =>
  "operands" in term
    ? term.operands.some((each) => readsAny(each, names))
    : "name" in term && names.includes(term.name);

/** Evaluates a model near `at`. A part of it that reads no changed coefficient is computed once, for all such calls. */
function evaluator(
  model: Expression,
  names: readonly string[],
  read: readonly string[],
  at: readonly number[],
  columns: Columns,
  length: number,
) {
  const scopeAt =
    (coefficients: readonly number[]): Scope =>
    (name) => {
      const [coefficient, column] = [coefficients[names.indexOf(name)], columns[read.indexOf(name)]];
      return column ? (row) => column[row] : () => coefficient;
    };
  const known = new Map<Term, Value[]>();
  const unchanged = (term: Term): Value[] => {
    const values = known.get(term) ?? tabulate(length, getterWith(term, at, [], true));
    known.set(term, values);
    return values;
  };
  const getterWith = (
    term: Term,
    coefficients: readonly number[],
    changed: readonly string[],
    isTop = false,
  ): Getter => {
    if (!("operands" in term)) return getterOf(term, scopeAt(coefficients), model.formulas);
    if (!isTop && !readsAny(term, changed)) {
      const values = unchanged(term);
      return (row) => values[row];
    }
    const operands = term.operands.map((each) => getterWith(each, coefficients, changed));
    const named = { ...term, operands: operands.map((_, i) => ({ name: String(i) })) };
    return getterOf(named, (name) => operands[Number(name)], model.formulas);
  };
  return (coefficients: readonly number[]): number[] => {
    const valueAt = getterWith(
      model.term,
      coefficients,
      names.filter((_, term) => coefficients[term] !== at[term]),
    );
    return tabulate(length, (row) => toNumber(valueAt(row)));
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
  const valuesAt: Equation["valuesAt"] = (coefficients, columns, length) =>
    evaluator(model, names, read, coefficients, columns, length)(coefficients);
  const slopesAt: Equation["slopesAt"] = (at, columns, length) =>
    jacobianAt(evaluator(model, names, read, at, columns, length), at, start);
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
