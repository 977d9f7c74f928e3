// Formulas of tables that can be worked out, but cannot mean what their writer did.

import { unique } from "../../common/collections.ts";
import { InputError } from "../../common/errors.ts";
import type { Value } from "../../common/values.ts";
import { quoted, suggest } from "../../common/words.ts";
import type { Plan } from "../../sweep/job/plan.ts";
import { inputColumns, inputValue } from "../../sweep/reduce/case-frame.ts";
import { boundsOf, UNBOUNDED } from "../../tables/formulas/bounds.ts";
import type { Expression } from "../../tables/formulas/expression.ts";
import type { Formulas } from "../../tables/formulas/operations.ts";
import { ARITHMETIC, EQUALITIES, ORDERINGS, type Term, termsIn } from "../../tables/formulas/syntax.ts";
import { areEqual, isBlank, orderOf } from "../../tables/formulas/values.ts";
import { STATUSES } from "../../tables/statuses.ts";

/** All the values of a column that are known before any case is solved. */
export function knownValues(plan: Plan, column: string): readonly Value[] | undefined {
  if (column === "status") return STATUSES;
  if (column === "case" || plan.parameterNames.includes(column))
    return plan.knowsAll(column) ? plan.valuesOf(column) : undefined;
  if (plan.job.outputs.includes(column) || !inputColumns(plan).includes(column)) return undefined;
  return unique(plan.job.inputs.map((input) => inputValue(input, column)));
}

export function neverTaken(column: string, wanted: Value, values: readonly Value[]): string {
  const known = values.filter((value) => !isBlank(value)).map(String);
  const mend =
    typeof wanted === "string"
      ? suggest(wanted, known.slice(0, 30))
      : `it has ${known.slice(0, 12).join(", ")}${known.length > 12 ? ", ..." : ""}`;
  return `${column} is never ${JSON.stringify(wanted)}; ${mend}`;
}

function checkBins(edges: readonly Term[]): void {
  const fixed = edges
    .map((edge) => boundsOf(edge, () => UNBOUNDED))
    .flatMap(({ low, high }) => (low === high ? low : []));
  if (fixed.some((edge, i) => edge < fixed[i - 1]))
    throw new InputError(`the edges of bin must rise; write ${fixed.toSorted((a, b) => a - b).join(", ")}`);
}

type ValuesOf = (term: Term) => readonly Value[] | undefined;

const spelled = (term: Term): string =>
  "name" in term ? term.name : "value" in term ? JSON.stringify(term.value) : "a part";

function comparisonDoubts(operator: string, [left, right]: readonly Term[], valuesOf: ValuesOf): string[] {
  if ("operator" in left && left.operator === "!")
    return [`! applies before ${operator}; to deny the comparison, write !(a ${operator} b)`];
  const [column, constant] = "value" in left ? [right, left] : [left, right];
  const values = valuesOf(column)?.filter((value) => !isBlank(value));
  if (!values?.length || !("value" in constant)) return [];
  if (EQUALITIES.includes(operator)) {
    const equal = values.filter((value) => areEqual(value, constant.value));
    if (
      typeof constant.value === "number" &&
      equal.filter((value) => typeof value === "string" && /^[\d.e]+$/i.test(value)).length > 1
    )
      return [
        `the number ${constant.value} equals the texts ${equal.slice(0, 3).join(" and ")}; for one of them, put it in quotes`,
      ];
    return equal.length > 0 ? [] : [neverTaken(spelled(column), constant.value, values)];
  }
  const unordered = values.find((value) => Number.isNaN(orderOf(value, constant.value)));
  return unordered === undefined
    ? []
    : [`${JSON.stringify(unordered)} and ${spelled(constant)} have no order, so the comparison is blank`];
}

function doubtsOf(term: Term, valuesOf: ValuesOf, formulas: Formulas): string[] {
  if ("name" in term) return valuesOf(term)?.every(isBlank) ? [`${term.name} is blank throughout`] : [];
  if ("value" in term) return [];
  const name = "call" in term ? term.call : term.operator;
  if ([...ORDERINGS, ...EQUALITIES].includes(name)) return comparisonDoubts(name, term.operands, valuesOf);
  if (name === "bin") checkBins(term.operands.slice(1));
  const doubts: string[] = [];
  if (name === "bin" && term.operands.length < 2) doubts.push("bin has no edges, and is blank");
  if ("call" in term && term.operands.length > (formulas[name]?.reads ?? Infinity))
    doubts.push(`the last value of ${name} has no effect; leave it out`);
  const takesNumbers = ARITHMETIC.includes(name) || ("call" in term && name !== "isBlank");
  const text = term.operands.find((operand) => valuesOf(operand)?.some((value) => typeof value === "string"));
  if (takesNumbers && text) doubts.push(`${name} takes numbers, and is blank where ${spelled(text)} is text`);
  return doubts;
}

/** Warnings on one formula. It throws for bins that fall. `valuesOf` gives a column's values, if they are known. */
export function checkFormula(
  { term, text }: Expression,
  valuesOf: (column: string) => readonly Value[] | undefined,
  formulas: Formulas,
): string[] {
  const ofTerm: ValuesOf = (each) =>
    "name" in each ? valuesOf(each.name) : "value" in each ? [each.value] : undefined;
  return termsIn(term)
    .flatMap((each) => doubtsOf(each, ofTerm, formulas))
    .map((doubt) => `in ${quoted(text)}, ${doubt}`);
}
