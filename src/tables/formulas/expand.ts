// Expands a formula: replaces each added column by its own formula, until only described columns remain.

import { type Description, isSolved } from "../description.ts";
import { type Term, termsIn } from "./syntax.ts";

/** A column's expanded formula. A column with no formula gives its name and description. */
export type OriginOf = (column: string) => Term;

export function expanded(term: Term, originOf: OriginOf): Term {
  if ("name" in term) return originOf(term.name);
  return "operands" in term ? { ...term, operands: term.operands.map((each) => expanded(each, originOf)) } : term;
}

/** The names in an expanded term whose descriptions pass a test. */
export const namesWith = (term: Term, test: (description: Description) => boolean): string[] =>
  termsIn(term).flatMap((each) => ("name" in each && each.description && test(each.description) ? each.name : []));

/** Whether an expanded term reads anything that is known only once its cases are solved. */
export const readsOutcome = (term: Term): boolean => namesWith(term, isSolved).length > 0;
