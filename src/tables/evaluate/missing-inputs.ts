// Avoids selection bias. With a blank capacity, `status == "collapsed" || achievedDuctility > capacity` is true for
// a collapse and blank for a survivor, so a statistic would use the collapses alone. A row is therefore excluded,
// whatever its outcome, if a blank input could make a formula blank.

import { type DataFrame, scopeOf, withExclusions } from "../data-frame.ts";
import { isSolved } from "../description.ts";
import { namesWith, readsOutcome } from "../formulas/expand.ts";
import { type Getter, getterOf, type Scope } from "../formulas/expression.ts";
import { type Formulas, FUNCTIONS } from "../formulas/operations.ts";
import { operationOf, type Term, termsIn } from "../formulas/syntax.ts";
import { isBlank, truthOf } from "../formulas/values.ts";
import { MISSING_INPUT, MISSING_LIMIT } from "../row-metadata.ts";
import { COLLAPSED, FAILED } from "../statuses.ts";

type RowTest = (row: number) => boolean;

/** These can give a value although an operand is blank. */
const LOGIC = ["?", "&&", "||"];

const NEVER: RowTest = () => false;

const testsForBlank = (term: Term): boolean => termsIn(term).some((each) => operationOf(each) === "isBlank");

function anyOf(tests: readonly RowTest[]): RowTest {
  const possible = tests.filter((test) => test !== NEVER);
  return possible.length === 0 ? NEVER : (row) => possible.some((test) => test(row));
}

/** Tests a row for a blank input. Only the parts of the formula that pass `isRelevant` are searched. */
function lacksInput(term: Term, scope: Scope, formulas: Formulas, isRelevant: (part: Term) => boolean): RowTest {
  const bound = (each: Term): Getter => getterOf(each, scope, formulas);
  // A null in the formula itself is intended.
  if ("value" in term || !isRelevant(term)) return NEVER;
  if (!readsOutcome(term)) {
    const valueAt = bound(term);
    return (row) => isBlank(valueAt(row));
  }
  const operator = operationOf(term);
  if ("name" in term || operator === "isBlank") return NEVER;

  const lacks = term.operands.map((operand) => lacksInput(operand, scope, formulas, isRelevant));
  const [first] = term.operands;
  if (operator === "?" && !readsOutcome(first)) {
    const test = bound(first);
    return (row) => lacks[0](row) || lacks[test(row) ? 1 : 2](row);
  }
  if (!LOGIC.includes(operator)) return anyOf(lacks);
  // The formula handles a blank outcome itself.
  if (term.operands.some((operand) => readsOutcome(operand) && testsForBlank(operand))) return NEVER;
  if (operator === "?") return anyOf(lacks);
  const known = term.operands.filter((operand) => !readsOutcome(operand)).map(bound);
  const isLacking = anyOf(lacks);
  return (row) => isLacking(row) && !known.some((valueAt) => truthOf(valueAt(row)) === (operator === "||"));
}

/** A step's `where` and inputs, each with its added columns replaced by their formulas. */
export interface ExpandedFormulas {
  readonly where: Term | undefined;
  readonly inputs: readonly Term[];
  readonly formulas: Formulas;
  /** Whether a column is, or is computed from, a column of the inventory that has a blank. */
  hasBlankCells(column: string): boolean;
}

export function withMissingInputs(
  rows: DataFrame,
  { where, inputs, formulas, hasBlankCells }: ExpandedFormulas,
): DataFrame {
  const terms = where ? [where, ...inputs] : inputs;
  const readsBlankCells = (term: Term): boolean => namesWith(term, (each) => !isSolved(each)).some(hasBlankCells);
  const hasLogic = terms.flatMap(termsIn).some((term) => LOGIC.includes(operationOf(term)));
  const areAllSolved = ![COLLAPSED, FAILED].some((status) => rows.meta.statuses.includes(status));
  // In this common case a blank input gives a blank value, which is excluded anyway.
  if (!hasLogic && areAllSolved && !inputs.some(readsBlankCells)) return rows;
  const testOf = (among: readonly Term[], isRelevant: (part: Term) => boolean): RowTest =>
    anyOf(among.map((term) => lacksInput(term, scopeOf(rows), { ...FUNCTIONS, ...formulas }, isRelevant)));
  const [lacksLimit, lacksAny] = [testOf(inputs, readsBlankCells), testOf(terms, () => true)];
  if (lacksAny === NEVER) return rows;
  return withExclusions(rows, (row) => (!lacksAny(row) ? 0 : lacksLimit(row) ? MISSING_LIMIT : MISSING_INPUT));
}
