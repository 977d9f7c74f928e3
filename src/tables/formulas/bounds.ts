// Interval arithmetic (Moore 1966): the range of a formula, from the ranges of its columns.

import type { Description } from "../description.ts";
import { ARITHMETIC, operationOf, type Term } from "./syntax.ts";

export interface Bounds {
  readonly low: number;
  readonly high: number;
  /** Set if each case gives one of the two ends, as a comparison does. The mean is then a proportion. */
  readonly isProportion?: boolean;
}

export const UNBOUNDED: Bounds = { low: -Infinity, high: Infinity };
export const NOT_NEGATIVE: Bounds = { low: 0, high: Infinity };
const TRUTH: Bounds = { low: 0, high: 1, isProportion: true };

export function boundsOfSign({ sign }: Description): Bounds {
  if (sign === "fraction") return { low: 0, high: 1 };
  return sign === "size" ? NOT_NEGATIVE : UNBOUNDED;
}

export function boundsOfValues(values: readonly number[]): Bounds {
  if (values.length === 0 || values.some(Number.isNaN)) return UNBOUNDED;
  return { low: values.reduce((a, b) => Math.min(a, b)), high: values.reduce((a, b) => Math.max(a, b)) };
}

const isConstant = ({ low, high }: Bounds): boolean => low === high;
const negated = ({ low, high, isProportion }: Bounds): Bounds => ({ low: -high, high: -low, isProportion });
const magnitude = ({ low, high }: Bounds): Bounds => ({ low: Math.max(0, low, -high), high: Math.max(-low, high) });

function product(a: Bounds, b: Bounds): Bounds {
  // Zero times infinity is taken as zero.
  return boundsOfValues([a.low, a.high].flatMap((x) => [b.low, b.high].map((y) => x * y || 0)));
}

export function quotient(a: Bounds, { low, high }: Bounds): Bounds {
  if (low < 0 && high > 0) return UNBOUNDED;
  const inverse = low >= 0 ? { low: 1 / high, high: 1 / Math.abs(low) } : { low: -1 / Math.abs(high), high: 1 / low };
  return product(a, inverse);
}

const raised = (base: Bounds, exponent: Bounds): Bounds =>
  base.low >= 0 || (isConstant(exponent) && exponent.low % 2 === 0) ? NOT_NEGATIVE : UNBOUNDED;

const elementwise =
  (pick: (...values: number[]) => number) =>
  (...all: Bounds[]): Bounds => ({
    low: pick(...all.map(({ low }) => low)),
    high: pick(...all.map(({ high }) => high)),
  });

const RULES: Readonly<Record<string, (...operands: Bounds[]) => Bounds>> = {
  "+": (a, b) => boundsOfValues([a.low + b.low, a.high + b.high]),
  "-": (a, b) => boundsOfValues([a.low - b.high, a.high - b.low]),
  "*": product,
  "/": quotient,
  "^": raised,
  negate: negated,
  "?": (_, yes, no) => ({
    ...boundsOfValues([yes.low, yes.high, no.low, no.high]),
    isProportion: isConstant(yes) && isConstant(no),
  }),
  pow: raised,
  abs: magnitude,
  sqrt: ({ low, high }) => boundsOfValues([Math.sqrt(Math.max(0, low)), Math.sqrt(high)]),
  exp: () => NOT_NEGATIVE,
  round: ({ low, high }) => ({ low: Math.floor(low), high: Math.ceil(high) }),
  min: elementwise(Math.min),
  max: elementwise(Math.max),
  isBlank: () => TRUTH,
};

export function boundsOf(term: Term, ofName: (name: string) => Bounds): Bounds {
  if ("value" in term) return boundsOfValues([typeof term.value === "number" ? term.value : Number.NaN]);
  if ("name" in term) return ofName(term.name);
  const name = operationOf(term);
  if (!Object.hasOwn(RULES, name)) return "call" in term ? UNBOUNDED : TRUTH;
  const operands = term.operands.map((operand) => boundsOf(operand, ofName));
  const bounds = RULES[name](...operands);
  // A proportion stays one when it is scaled or shifted, as into a percentage.
  const varying = operands.filter((operand) => !isConstant(operand));
  return ARITHMETIC.includes(name) && varying.length === 1 && varying[0].isProportion
    ? { ...bounds, isProportion: true }
    : bounds;
}
