// Formulas in study files. The text is parsed into a tree and walked here; it never runs as code.

import { unique } from "../../common/collections.ts";
import { InputError, messageOf } from "../../common/errors.ts";
import type { Value } from "../../common/values.ts";
import { quoted, suggest } from "../../common/words.ts";
import { type Formula, type Formulas, FUNCTIONS, OPERATORS } from "./operations.ts";
import { CONDITIONS, columnsIn, operationOf, parseTerm, type Term, termsIn } from "./syntax.ts";
import { isBlank, toNumber, truthOf } from "./values.ts";

export type Getter = (row: number) => Value;

/** Gives each name's values, by row. */
export type Scope = (name: string) => Getter;

export interface Expression {
  readonly text: string;
  readonly term: Term;
  readonly names: readonly string[];
  /** All the functions that it may call. */
  readonly formulas: Formulas;
  /** Comparisons and conditions read their names from `compared`, if that is given. */
  bind(scope: Scope, compared?: Scope): Getter;
}

function checkCall(name: string, count: number, formulas: Formulas): void {
  if (name !== "isBlank" && !Object.hasOwn(formulas, name)) {
    const advice = name === "log" ? "write ln or log10" : suggest(name, [...Object.keys(formulas), "isBlank"]);
    throw new InputError(`there is no function ${name}; ${advice}`);
  }
  const [least, most = least] = name === "isBlank" ? [1] : [formulas[name].arity].flat();
  if (count < least || count > most)
    throw new InputError(`${name} takes ${unique([least, most]).join(" or ")} values, not ${count}`);
}

function callGetter({ apply, reads }: Formula, operands: readonly Getter[]): Getter {
  const getters = operands.slice(0, reads);
  const values = getters.map(() => 0);
  return (row) => {
    for (let i = 0; i < getters.length; i++) {
      values[i] = toNumber(getters[i](row));
      if (Number.isNaN(values[i])) return null;
    }
    return values.length === 1 ? apply(values[0]) : apply(...values);
  };
}

/** Whether an operand is part of a comparison. A condition counts as a comparison with zero. */
function isComparedIn(operation: string, position: number, isCompared: boolean): boolean {
  // isBlank asks about the value that the table shows.
  if (operation === "isBlank") return false;
  return isCompared || CONDITIONS.includes(operation) || operation === "bin" || (operation === "?" && position === 0);
}

export function getterOf(term: Term, scope: Scope, formulas: Formulas, compared = scope, isCompared = false): Getter {
  if ("value" in term) return () => term.value;
  if ("name" in term) return (isCompared ? compared : scope)(term.name);
  const operation = operationOf(term);
  const operands = term.operands.map((each, i) =>
    getterOf(each, scope, formulas, compared, isComparedIn(operation, i, isCompared)),
  );
  const [a, b, c] = operands;
  if ("call" in term)
    return term.call === "isBlank" ? (row) => isBlank(a(row)) : callGetter(formulas[term.call], operands);
  const operate = OPERATORS[term.operator];
  return (row) => operate(a(row), b ? b(row) : null, c ? c(row) : null);
}

/** Whether a blank result is a `null` that the formula asks for, and not a failed calculation. */
export function givesNull(term: Term, scope: Scope, row: number, ofName: (name: string) => boolean): boolean {
  if ("value" in term) return term.value === null;
  if ("name" in term) return ofName(term.name);
  if (!("operator" in term) || term.operator !== "?") return false;
  const truth = truthOf(getterOf(term.operands[0], scope, FUNCTIONS)(row));
  return truth !== null && givesNull(term.operands[truth ? 1 : 2], scope, row, ofName);
}

export function parseExpression(source: string | number, more: Formulas = {}): Expression {
  const text = String(source);
  const formulas = { ...FUNCTIONS, ...more };
  try {
    if (text.length > 1000) throw new InputError("it is over 1000 characters long");
    const term = parseTerm(text);
    const terms = termsIn(term);
    for (const each of terms) if ("call" in each) checkCall(each.call, each.operands.length, formulas);
    const names = unique(columnsIn(term));
    return { text, term, names, formulas, bind: (scope, compared) => getterOf(term, scope, formulas, compared) };
  } catch (error) {
    throw new InputError(`the formula ${quoted(text)} cannot be read: ${messageOf(error)}`);
  }
}
