// Lints formulas that can be evaluated, but are probably mistakes.

import { formulas } from "../../analyses/formulas.ts";
import { unique } from "../../common/collections.ts";
import { InputError } from "../../common/errors.ts";
import type { Value } from "../../common/values.ts";
import { type Diagnostic, hasCode, type Message, message, suggestion, warning } from "../../diagnostics/diagnostic.ts";
import type { Plan } from "../../sweep/job/plan.ts";
import { inputColumns, inputValue } from "../../sweep/reduce/case-frame.ts";
import { boundsOf, UNBOUNDED } from "../../tables/formulas/bounds.ts";
import type { Expression } from "../../tables/formulas/expression.ts";
import { ARITHMETIC, EQUALITIES, ORDERINGS, type Term, termsIn } from "../../tables/formulas/syntax.ts";
import { areEqual, isBlank, orderOf } from "../../tables/formulas/values.ts";
import { STATUSES } from "../../tables/statuses.ts";
import { operandsOf, operationOf } from "./units.ts";

/** All the values of a column that are known before any case is solved. */
export function knownValues(plan: Plan, column: string): readonly Value[] | undefined {
  if (column === "status") return STATUSES;
  if (column === "case" || plan.parameterNames.includes(column))
    return plan.hasAllValues(column) ? plan.valuesOf(column) : undefined;
  if (plan.job.outputs.includes(column) || !inputColumns(plan).includes(column)) return undefined;
  return unique(plan.job.inputs.map((input) => inputValue(input, column)));
}

export function valueNotFound(column: string | Message, wanted: Value, all: readonly Value[]): Message {
  const known = all.filter((value) => !isBlank(value)).map(String);
  const fix =
    typeof wanted === "string"
      ? suggestion(wanted, known.slice(0, 30))
      : message("known-values", { values: known.slice(0, 12), hasMore: known.length > 12 });
  const code = hasCode(fix, "did-you-mean") ? "misspelt-value" : "value-not-found";
  return message(code, { column, literal: JSON.stringify(wanted), fix });
}

function checkBins(edges: readonly Term[]): void {
  const fixed = edges
    .map((edge) => boundsOf(edge, () => UNBOUNDED))
    .flatMap(({ low, high }) => (low === high ? low : []));
  if (fixed.some((edge, i) => edge < fixed[i - 1]))
    throw new InputError(`the edges of bin must rise; write ${fixed.toSorted((a, b) => a - b).join(", ")}`);
}

type ValuesOf = (term: Term) => readonly Value[] | undefined;

const spelled = (term: Term): string | Message =>
  "name" in term ? term.name : "value" in term ? JSON.stringify(term.value) : message("subexpression");

function comparisonProblems(operator: string, [left, right]: readonly Term[], valuesOf: ValuesOf): Message[] {
  if (operationOf(left) === "!") return [message("negated-operand", { operator })];
  const [column, constant] = "value" in left ? [right, left] : [left, right];
  const values = valuesOf(column)?.filter((value) => !isBlank(value));
  if (!values?.length || !("value" in constant)) return [];
  const { value } = constant;
  if (ORDERINGS.includes(operator)) {
    const unordered = values.find((each) => Number.isNaN(orderOf(each, value)));
    if (unordered === undefined) return [];
    return [message("unordered-values", { left: JSON.stringify(unordered), right: JSON.stringify(value) })];
  }
  const equal = values.filter((each) => areEqual(each, value));
  const numerals = equal.filter((each) => typeof each === "string" && /^[\d.e]+$/i.test(each));
  if (typeof value === "number" && numerals.length > 1)
    return [message("ambiguous-number", { value, texts: equal.slice(0, 3) })];
  return equal.length > 0 ? [] : [valueNotFound(spelled(column), value, values)];
}

function problemsOf(term: Term, valuesOf: ValuesOf): Message[] {
  if ("name" in term) return valuesOf(term)?.every(isBlank) ? [message("blank-column", { name: term.name })] : [];
  const [name, operands] = [operationOf(term), operandsOf(term)];
  if ([...ORDERINGS, ...EQUALITIES].includes(name)) return comparisonProblems(name, operands, valuesOf);
  if (name === "bin") checkBins(operands.slice(1));
  const problems: Message[] = [];
  if (name === "bin" && operands.length < 2) problems.push(message("bin-without-edges"));
  if (operands.length > (formulas[name]?.reads ?? Infinity)) problems.push(message("ignored-argument", { name }));
  const takesNumbers = ARITHMETIC.includes(name) || ("call" in term && name !== "isBlank");
  const text = operands.find((operand) => valuesOf(operand)?.some((value) => typeof value === "string"));
  if (takesNumbers && text) problems.push(message("text-operand", { name, operand: spelled(text) }));
  return problems;
}

/** Throws if a bin's edges decrease. `valuesOf` gives a column's values, if they are known. */
export function checkFormula(
  { term, text }: Expression,
  valuesOf: (column: string) => readonly Value[] | undefined,
  owner: "table" | "figure",
): Diagnostic[] {
  const ofTerm: ValuesOf = (each) =>
    "name" in each ? valuesOf(each.name) : "value" in each ? [each.value] : undefined;
  return termsIn(term)
    .flatMap((each) => problemsOf(each, ofTerm))
    .map((problem) => {
      const fullStop = owner === "table" && !hasCode(problem, "misspelt-value");
      return warning("suspect-formula", { text, problem, fullStop });
    });
}
