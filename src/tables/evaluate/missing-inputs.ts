// Whether a row enters a statistic must not depend on its outcome. With a blank capacity, `status == "collapsed" ||
// achievedDuctility > capacity` is true of a collapse and blank for a survivor, so only the collapses would enter.
// A row is therefore left out if a blank among its inputs could leave a formula blank, whatever its outcome is.

import { type Frame, scopeOf, withBarred } from "../data-frame.ts";
import { isSolved } from "../description.ts";
import { getterOf, type Scope } from "../formulas/expression.ts";
import { type Formulas, FUNCTIONS } from "../formulas/operations.ts";
import { namesWith, readsOutcome } from "../formulas/origin.ts";
import { operationOf, type Term, termsIn } from "../formulas/syntax.ts";
import { isBlank, truthOf } from "../formulas/values.ts";
import { LACKS_INPUT, LACKS_LIMIT } from "../lineage.ts";
import { COLLAPSED, FAILED } from "../statuses.ts";

type RowTest = (row: number) => boolean;

/** These can give a value although an operand is blank. */
const LOGIC = ["?", "&&", "||"];

const NEVER: RowTest = () => false;

const testsForBlank = (term: Term): boolean => termsIn(term).some((each) => operationOf(each) === "isBlank");

function anyOf(tests: readonly RowTest[]): RowTest {
  const live = tests.filter((test) => test !== NEVER);
  return live.length === 0 ? NEVER : (row) => live.some((test) => test(row));
}

/** Only the blanks of parts that pass `counts` are looked for. */
function lacksInput(term: Term, scope: Scope, formulas: Formulas, counts: (part: Term) => boolean): RowTest {
  const bound = (each: Term): ReturnType<typeof getterOf> => getterOf(each, scope, formulas);
  // A null that is written out is meant.
  if ("value" in term || !counts(term)) return NEVER;
  if (!readsOutcome(term)) {
    const valueAt = bound(term);
    return (row) => isBlank(valueAt(row));
  }
  const operator = operationOf(term);
  if ("name" in term || operator === "isBlank") return NEVER;

  const lacks = term.operands.map((operand) => lacksInput(operand, scope, formulas, counts));
  const [first] = term.operands;
  if (operator === "?" && !readsOutcome(first)) {
    const test = bound(first);
    return (row) => lacks[0](row) || lacks[test(row) ? 1 : 2](row);
  }
  if (!LOGIC.includes(operator)) return anyOf(lacks);
  // Its writer has said what a blank outcome is to give.
  if (term.operands.some((operand) => readsOutcome(operand) && testsForBlank(operand))) return NEVER;
  if (operator === "?") return anyOf(lacks);
  const known = term.operands.filter((operand) => !readsOutcome(operand)).map(bound);
  const isLacking = anyOf(lacks);
  return (row) => isLacking(row) && !known.some((valueAt) => truthOf(valueAt(row)) === (operator === "||"));
}

/** A step's formulas, expanded. */
export interface Needs {
  readonly where: Term | undefined;
  readonly inputs: readonly Term[];
  readonly formulas: Formulas;
  /** Whether a column is an inventory's that has a blank, or a formula of one. */
  hasBlankCells(column: string): boolean;
}

/** Marks the rows that lack a value. */
export function withMissingInputs(rows: Frame, { where, inputs, formulas, hasBlankCells }: Needs): Frame {
  const terms = where ? [where, ...inputs] : inputs;
  const readsBlankCells = (term: Term): boolean => namesWith(term, (each) => !isSolved(each)).some(hasBlankCells);
  const hasLogic = terms.flatMap(termsIn).some((term) => LOGIC.includes(operationOf(term)));
  const areAllSolved = ![COLLAPSED, FAILED].some((status) => rows.lineage.statuses.includes(status));
  // A blank input then leaves the value blank, which excludes the row as it is.
  if (!hasLogic && areAllSolved && !inputs.some(readsBlankCells)) return rows;
  const testOf = (among: readonly Term[], counts: (part: Term) => boolean): RowTest =>
    anyOf(among.map((term) => lacksInput(term, scopeOf(rows), { ...FUNCTIONS, ...formulas }, counts)));
  const [lacksLimit, lacksAny] = [testOf(inputs, readsBlankCells), testOf(terms, () => true)];
  if (lacksAny === NEVER) return rows;
  return withBarred(rows, (row) => (!lacksAny(row) ? 0 : lacksLimit(row) ? LACKS_LIMIT : LACKS_INPUT));
}
