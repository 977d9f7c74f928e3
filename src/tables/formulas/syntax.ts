// From a formula's text to its tree.

import jsep from "jsep";
import { InputError } from "../../common/errors.ts";
import type { Value } from "../../common/values.ts";
import type { Description } from "../description.ts";

export type Term =
  | { readonly value: Value }
  /** `description` is set once the formula is expanded. */
  | { readonly name: string; readonly description?: Description }
  /** An operator, such as `+`, `negate` or `?`, on its operands. */
  | { readonly operator: string; readonly operands: readonly Term[] }
  | { readonly call: string; readonly operands: readonly Term[] };

export const ORDERINGS = ["<", "<=", ">", ">="];
export const EQUALITIES = ["==", "!="];
export const RELATIONS = [...ORDERINGS, ...EQUALITIES];
export const ARITHMETIC = ["+", "-", "*", "/", "^"];
const BINARY = [...RELATIONS, ...ARITHMETIC, "&&", "||"];
export const CONDITIONS = [...RELATIONS, "&&", "||", "!"];

jsep.addBinaryOp("^", 11, true);
// jsep drops brackets, but `(a < b) < c` differs from `a < b < c`.
jsep.hooks.add("gobble-token", function (env) {
  if (this.char !== "(") return;
  const group = this.gobbleGroup();
  if (!group) this.throwError("Empty brackets");
  env.node = { ...group, bracketed: true };
});

const UNQUOTED_DATE = /^(?:19|20)\d\d(?:-\d\d?-\d\d?|\/\d\d\/\d\d)$/;

function sourceText(node: jsep.Expression): string {
  if (node.type !== "BinaryExpression") return String(node.raw);
  const { left, operator, right } = node as jsep.BinaryExpression;
  return sourceText(left) + operator + sourceText(right);
}

/** In a comparison, 1995-01-17 is a date even without quotes. */
const comparedTerm = (node: jsep.Expression): Term =>
  UNQUOTED_DATE.test(sourceText(node)) ? { value: sourceText(node) } : termOf(node);

const operation = (operator: string, ...operands: Term[]): Term => ({ operator, operands });
const blankTest = (term: Term): Term => ({ call: "isBlank", operands: [term] });
const isNull = (term: Term): boolean => "value" in term && term.value === null;

function binaryTerm({ operator, left: node, right: rightNode }: jsep.BinaryExpression): Term {
  if (operator === "^" && node.type === "UnaryExpression" && !node.bracketed)
    throw new InputError("-x^n can be read in two ways; write -(x^n) or (-x)^n");
  const family = [ORDERINGS, EQUALITIES].find((each) => each.includes(operator));
  const [left, right] = [node, rightNode].map(family ? comparedTerm : termOf);
  // As in mathematics, a < b < c is a < b and b < c.
  if (family?.includes(node.operator as string) && !node.bracketed)
    return operation("&&", left, operation(operator, comparedTerm(node.right as jsep.Expression), right));
  if (family === EQUALITIES && (isNull(left) || isNull(right))) {
    const test = blankTest(isNull(left) ? right : left);
    return operator === "==" ? test : operation("!", test);
  }
  return operation(operator, left, right);
}

function conditionalTerm(node: jsep.ConditionalExpression): Term {
  const [test, yes, no] = [node.test, node.consequent, node.alternate].map(termOf);
  // `x ? x : y` asks for y where x is blank.
  const fallsBack = "name" in test && "name" in yes && test.name === yes.name;
  return operation("?", fallsBack ? operation("&&", operation("!", blankTest(test)), test) : test, yes, no);
}

function termOf(expression: jsep.Expression): Term {
  const node = expression as jsep.CoreExpression;
  if (node.type === "Literal") return { value: node.value as Value };
  if (node.type === "Identifier") return node.name === "pi" ? { value: Math.PI } : { name: node.name };
  if (node.type === "MemberExpression" && !node.computed && node.object.type === "Identifier")
    return { name: `${node.object.name}.${node.property.name}` };
  if (node.type === "UnaryExpression" && ["-", "!"].includes(node.operator))
    return operation(node.operator === "-" ? "negate" : "!", termOf(node.argument));
  if (node.type === "ConditionalExpression") return conditionalTerm(node);
  if (node.type === "BinaryExpression" && BINARY.includes(node.operator)) return binaryTerm(node);
  if (node.type === "CallExpression" && node.callee.type === "Identifier")
    return { call: node.callee.name as string, operands: node.arguments.map(termOf) };
  throw new InputError("only numbers, names, + - * / ^, comparisons and functions are allowed");
}

/** The name of a term's operator or function. Empty for a value or a column. */
export function operationOf(term: Term): string {
  if ("call" in term) return term.call;
  return "operator" in term ? term.operator : "";
}

export const parseTerm = (text: string): Term => termOf(jsep(text));

/** A term and all its descendants. */
export const termsIn = (term: Term): Term[] => [term, ...("operands" in term ? term.operands.flatMap(termsIn) : [])];

/** The columns that a term reads, with any repeats. */
export const columnsIn = (term: Term): string[] => termsIn(term).flatMap((each) => ("name" in each ? each.name : []));

/** Whether a formula can give text. `isText` says so of a column. */
export function givesText(term: Term, isText: (name: string) => boolean): boolean {
  if ("name" in term) return isText(term.name);
  if ("value" in term) return typeof term.value === "string";
  const operation = operationOf(term);
  return operation === "bin" || (operation === "?" && term.operands.slice(1).some((each) => givesText(each, isText)));
}
