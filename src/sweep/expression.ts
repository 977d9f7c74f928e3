// Formulas in study files. The text is parsed into a tree and walked here; it never runs as code.

import jsep from "jsep";
import { InputError, messageOf } from "../common/errors.ts";
import { power } from "../common/numbers.ts";
import { quoted, suggest } from "../common/words.ts";
import type { Scalar } from "./analysis.ts";

/** A missing value is null or NaN. */
export type Value = Scalar | null;

export interface Formula {
  readonly arity: number | "any";
  apply(...values: number[]): Value;
}

export type Formulas = Readonly<Record<string, Formula>>;

/** Gives each name's values, by row. */
export type Scope = (name: string) => (row: number) => Value;

export interface Expression {
  readonly text: string;
  readonly names: readonly string[];
  bind(scope: Scope): (row: number) => Value;
}

export const toNumber = (value: Value): number =>
  typeof value === "number" ? value : typeof value === "boolean" ? Number(value) : Number.NaN;

function raise(base: number, exponent: number): number {
  if (!Number.isInteger(exponent) || Math.abs(exponent) > 64) return power(base, exponent);
  let product = 1;
  for (let i = 0; i < Math.abs(exponent); i++) product *= base;
  return exponent < 0 ? 1 / product : product;
}

const STANDARD: Formulas = {
  abs: { arity: 1, apply: Math.abs },
  sqrt: { arity: 1, apply: Math.sqrt },
  exp: { arity: 1, apply: Math.exp },
  ln: { arity: 1, apply: Math.log },
  log10: { arity: 1, apply: Math.log10 },
  round: { arity: 1, apply: Math.round },
  pow: { arity: 2, apply: raise },
  min: { arity: "any", apply: Math.min },
  max: { arity: "any", apply: Math.max },
  bin: {
    arity: "any",
    apply(value, ...edges) {
      if (Number.isNaN(value) || edges.length === 0) return null;
      const above = edges.findIndex((edge) => value < edge);
      return above === 0
        ? `under ${edges[0]}`
        : above < 0
          ? `${edges.at(-1)} and over`
          : `${edges[above - 1]} to ${edges[above]}`;
    },
  },
};

const arithmetic =
  (operate: (a: number, b: number) => Value) =>
  (a: Value, b: Value): Value =>
    operate(toNumber(a), toNumber(b));

const OPERATORS: Readonly<Record<string, (a: Value, b: Value) => Value>> = {
  "+": arithmetic((a, b) => a + b),
  "-": arithmetic((a, b) => a - b),
  "*": arithmetic((a, b) => a * b),
  "/": arithmetic((a, b) => a / b),
  "^": arithmetic(raise),
  "<": arithmetic((a, b) => a < b),
  "<=": arithmetic((a, b) => a <= b),
  ">": arithmetic((a, b) => a > b),
  ">=": arithmetic((a, b) => a >= b),
  "==": (a, b) => a === b,
  "!=": (a, b) => a !== b,
  "&&": (a, b) => Boolean(a) && Boolean(b),
  "||": (a, b) => Boolean(a) || Boolean(b),
};

jsep.addBinaryOp("^", 11, true);

type Binder = Expression["bind"];

function compile(node: jsep.CoreExpression, names: Set<string>, formulas: Formulas): Binder {
  const child = (each: jsep.Expression): Binder => compile(each as jsep.CoreExpression, names, formulas);
  const named = (name: string): Binder => {
    names.add(name);
    return (scope) => scope(name);
  };
  const applied =
    (operands: Binder[], combine: (values: Value[]) => Value): Binder =>
    (scope) => {
      const getters = operands.map((operand) => operand(scope));
      return (row) => combine(getters.map((get) => get(row)));
    };
  if (node.type === "Literal") return () => () => node.value as Value;
  if (node.type === "Identifier") return node.name === "pi" ? () => () => Math.PI : named(node.name);
  if (node.type === "MemberExpression" && !node.computed && node.object.type === "Identifier") {
    return named(`${node.object.name}.${node.property.name}`);
  }
  if (node.type === "UnaryExpression" && ["-", "!"].includes(node.operator)) {
    return applied([child(node.argument)], ([value]) => (node.operator === "-" ? -toNumber(value) : !value));
  }
  if (node.type === "ConditionalExpression") {
    return applied([node.test, node.consequent, node.alternate].map(child), ([test, yes, no]) => (test ? yes : no));
  }
  if (node.type === "BinaryExpression" && Object.hasOwn(OPERATORS, node.operator)) {
    if (node.operator === "^" && node.left.type === "UnaryExpression")
      throw new InputError("-x^n can be read in two ways; write -(x^n) or pow(-x, n)");
    const [left, right, operate] = [child(node.left), child(node.right), OPERATORS[node.operator]];
    return (scope) => {
      const [a, b] = [left(scope), right(scope)];
      return (row) => operate(a(row), b(row));
    };
  }
  if (node.type === "CallExpression" && node.callee.type === "Identifier") {
    const name = node.callee.name as string;
    if (!Object.hasOwn(formulas, name))
      throw new InputError(
        `there is no function ${name}; ${name === "log" ? "write ln or log10" : suggest(name, Object.keys(formulas))}`,
      );
    const { arity, apply } = formulas[name];
    if (arity !== "any" && arity !== node.arguments.length)
      throw new InputError(`${name} takes ${arity} values, not ${node.arguments.length}`);
    if (arity === 1) {
      const operand = child(node.arguments[0]);
      return (scope) => {
        const get = operand(scope);
        return (row) => apply(toNumber(get(row)));
      };
    }
    return applied(node.arguments.map(child), (values) => apply(...values.map(toNumber)));
  }
  throw new InputError("only numbers, names, + - * / ^, comparisons and functions are allowed");
}

export function parseExpression(source: string | number, formulas: Formulas = {}): Expression {
  const text = String(source);
  const names = new Set<string>();
  try {
    if (text.length > 1000) throw new InputError("it is over 1000 characters long");
    const bind = compile(jsep(text) as jsep.CoreExpression, names, { ...STANDARD, ...formulas });
    return { text, names: [...names], bind };
  } catch (error) {
    throw new InputError(`the formula ${quoted(text)} cannot be read: ${messageOf(error)}`);
  }
}
