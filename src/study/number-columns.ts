// One stray cell makes a carried column text, and every sum of it blank. That is refused where a formula needs a number.

import type { AnyAnalysis } from "../analyses/types.ts";
import { InputError } from "../common/errors.ts";
import type { Value } from "../common/values.ts";
import { quoted } from "../common/words.ts";
import { parseNumber } from "../files/number.ts";
import { parseExpression } from "../tables/formulas/expression.ts";
import type { Formulas } from "../tables/formulas/operations.ts";
import { ARITHMETIC, ORDERINGS, type Term, termsIn } from "../tables/formulas/syntax.ts";
import { formulasOfStudy } from "./formula-names.ts";
import type { Inventory } from "./inventory.ts";
import type { LoadedStudy } from "./load.ts";

const namesAmong = (terms: readonly Term[]): string[] => terms.flatMap((term) => ("name" in term ? term.name : []));
const isNumeral = (value: Value): boolean => !Number.isNaN(parseNumber(String(value)));

/** The names that a formula calculates with, and those that it puts in order with anything but text. */
function usesIn(term: Term): { calculated: string[]; ordered: string[] } {
  const uses = { calculated: [] as string[], ordered: [] as string[] };
  for (const each of termsIn(term)) {
    if (!("operands" in each)) continue;
    const hasText = each.operands.some((operand) => "value" in operand && typeof operand.value === "string");
    if ("call" in each ? each.call !== "isBlank" : [...ARITHMETIC, "negate"].includes(each.operator))
      uses.calculated.push(...namesAmong(each.operands));
    else if ("operator" in each && ORDERINGS.includes(each.operator) && !hasText)
      uses.ordered.push(...namesAmong(each.operands));
  }
  return uses;
}

export function checkNumberColumns(
  inventory: Inventory,
  loaded: LoadedStudy,
  analysis: AnyAnalysis,
  more: Formulas,
): void {
  const specs = Object.values(loaded.study.tables);
  const values = specs.flatMap(({ summarize, fit, ratio, model, terms = {} }) => [
    summarize,
    fit,
    ratio,
    model,
    ...Object.values(terms),
  ]);
  const others = specs.flatMap((spec) => [spec.where, ...Object.values({ ...spec.with, ...spec.columns })]);
  const own = formulasOfStudy(loaded, analysis).map(({ text }) => text);
  for (const text of [...values, ...others, ...own]) {
    let term: Term;
    try {
      term = parseExpression(text ?? 0, more).term;
    } catch {
      // It is refused later, with its line.
      continue;
    }
    const { calculated, ordered } = usesIn(term);
    const hasNumerals = (name: string): boolean =>
      inventory.columns.some((column) => column.name === name && column.values.some(isNumeral));
    const alone = namesAmong([term]).filter(
      (name) => values.includes(text) || (own.includes(String(text)) && hasNumerals(name)),
    );
    const name = [...calculated, ...alone, ...ordered.filter(hasNumerals)].find((each) =>
      inventory.asNumbers.has(each),
    );
    if (name !== undefined)
      throw new InputError(`${inventory.asNumbers.get(name)}. The formula ${quoted(String(text))} needs a number`);
  }
}
