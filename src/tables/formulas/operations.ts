// The operators and functions that every formula has.

import { cos, exp, log, log10, sin } from "../../common/elementary.ts";
import { power } from "../../common/numbers.ts";
import type { Value } from "../../common/values.ts";
import { normalCdf } from "../../stats/normal.ts";
import { areEqual, orderOf, orderOfNumbers, toNumber, truthOf } from "./values.ts";

export interface Formula {
  /** How many values it takes: a number, or the least and the most. */
  readonly arity: number | readonly [number, number];
  /** Arguments after this many are accepted and ignored. */
  readonly reads?: number;
  /** Not called if an argument is blank: the result is then blank. */
  apply(...values: number[]): Value;
}

export type Formulas = Readonly<Record<string, Formula>>;

function raise(base: number, exponent: number): number {
  if (Number.isNaN(base) || !Number.isInteger(exponent) || Math.abs(exponent) > 64) return power(base, exponent);
  let product = 1;
  for (let i = 0; i < Math.abs(exponent); i++) product *= base;
  return exponent < 0 ? 1 / product : product;
}

function bin(value: number, ...edges: number[]): Value {
  if (edges.length === 0) return null;
  if (edges.some((edge, i) => edge < edges[i - 1])) edges.sort((a, b) => a - b);
  const above = edges.findIndex((edge) => orderOfNumbers(value, edge) < 0);
  if (above === 0) return `under ${edges[0]}`;
  return above < 0 ? `${edges.at(-1)} and over` : `${edges[above - 1]} to ${edges[above]}`;
}

const ANY = [0, Infinity] as const;

export const FUNCTIONS: Formulas = {
  abs: { arity: 1, apply: Math.abs },
  sqrt: { arity: 1, apply: Math.sqrt },
  exp: { arity: 1, apply: exp },
  ln: { arity: 1, apply: log },
  log10: { arity: 1, apply: log10 },
  sin: { arity: 1, apply: sin },
  cos: { arity: 1, apply: cos },
  // Halves go away from zero, as in a spreadsheet.
  round: { arity: 1, apply: (value) => Math.sign(value) * Math.round(Math.abs(value)) + 0 },
  pow: { arity: 2, apply: raise },
  normalCdf: { arity: 1, apply: normalCdf },
  min: { arity: ANY, apply: Math.min },
  max: { arity: ANY, apply: Math.max },
  bin: { arity: ANY, apply: bin },
};

type Operator = (a: Value, b: Value, c: Value) => Value;

const arithmetic =
  (operate: (a: number, b: number) => number): Operator =>
  (a, b) =>
    operate(toNumber(a), toNumber(b));

const ordering =
  (holds: (order: number) => boolean): Operator =>
  (a, b) => {
    const order = orderOf(a, b);
    return Number.isNaN(order) ? null : holds(order);
  };

/** Kleene's three-valued logic: one `dominant` operand decides the result, even if the other is blank. */
const logic =
  (dominant: boolean): Operator =>
  (a, b) => {
    const first = truthOf(a);
    const second = truthOf(b);
    if (first === dominant || second === dominant) return dominant;
    return first === null || second === null ? null : !dominant;
  };

const not = (value: Value): Value => (truthOf(value) === null ? null : !value);

export const OPERATORS: Readonly<Record<string, Operator>> = {
  "+": arithmetic((a, b) => a + b),
  "-": arithmetic((a, b) => a - b),
  "*": arithmetic((a, b) => a * b),
  "/": arithmetic((a, b) => a / b),
  "^": arithmetic(raise),
  negate: (a) => -toNumber(a),
  "<": ordering((order) => order < 0),
  "<=": ordering((order) => order <= 0),
  ">": ordering((order) => order > 0),
  ">=": ordering((order) => order >= 0),
  "==": areEqual,
  "!=": (a, b) => not(areEqual(a, b)),
  "&&": logic(false),
  "||": logic(true),
  "!": not,
  "?": (test, yes, no) => {
    if (truthOf(test) === null) return null;
    return test ? yes : no;
  },
};
