// Whether a row enters a statistic must not depend on its outcome. With a blank capacity, `status == "collapsed" ||
// achievedDuctility > capacity` is true of a collapse and blank for a survivor, so only the collapses would enter.
// A row is therefore left out if a blank among its inputs could leave a formula blank, whatever its outcome is.

import { getterOf, type Scope } from "./formulas/expression.ts";
import { type Formulas, FUNCTIONS } from "./formulas/operations.ts";
import { readsOutcome } from "./formulas/origin.ts";
import { type Term, termsIn } from "./formulas/syntax.ts";
import { isBlank, truthOf } from "./formulas/values.ts";
import { type Frame, scopeOf } from "./frame.ts";
import { COLLAPSED, FAILED } from "./statuses.ts";

export type RowTest = (row: number) => boolean;

/** These can give a value although an operand is blank. */
const LOGIC = ["?", "&&", "||"];

const NEVER: RowTest = () => false;

const testsForBlank = (term: Term): boolean => termsIn(term).some((each) => "call" in each && each.call === "isBlank");

function anyOf(tests: readonly RowTest[]): RowTest {
  const live = tests.filter((test) => test !== NEVER);
  return live.length === 0 ? NEVER : (row) => live.some((test) => test(row));
}

function lacksInput(term: Term, scope: Scope, formulas: Formulas): RowTest {
  const bound = (each: Term): ReturnType<typeof getterOf> => getterOf(each, scope, formulas);
  // A null that is written out is meant.
  if ("value" in term) return NEVER;
  if (!readsOutcome(term)) {
    const valueAt = bound(term);
    return (row) => isBlank(valueAt(row));
  }
  if ("name" in term || ("call" in term && term.call === "isBlank")) return NEVER;

  const lacks = term.operands.map((operand) => lacksInput(operand, scope, formulas));
  const operator = "operator" in term ? term.operator : undefined;
  const [first] = term.operands;
  if (operator === "?" && !readsOutcome(first)) {
    const test = bound(first);
    return (row) => lacks[0](row) || lacks[test(row) ? 1 : 2](row);
  }
  if (!LOGIC.includes(operator ?? "")) return anyOf(lacks);
  // Its writer has said what a blank outcome is to give.
  if (term.operands.some((operand) => readsOutcome(operand) && testsForBlank(operand))) return NEVER;
  if (operator === "?") return anyOf(lacks);
  const known = term.operands.filter((operand) => !readsOutcome(operand)).map(bound);
  const isLacking = anyOf(lacks);
  return (row) => isLacking(row) && !known.some((valueAt) => truthOf(valueAt(row)) === (operator === "||"));
}

/** For expanded terms. Without logic in them a blank input leaves the value blank, so a solved case needs no test. */
export function lackingRows(terms: readonly Term[], rows: Frame, more: Formulas): RowTest | undefined {
  const hasLogic = terms.flatMap(termsIn).some((term) => "operator" in term && LOGIC.includes(term.operator));
  if (!hasLogic && ![COLLAPSED, FAILED].some((status) => rows.lineage.statuses.includes(status))) return undefined;
  const test = anyOf(terms.map((term) => lacksInput(term, scopeOf(rows), { ...FUNCTIONS, ...more })));
  return test === NEVER ? undefined : test;
}
