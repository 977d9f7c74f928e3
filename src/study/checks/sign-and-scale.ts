// Formulas that forget a column's sign, or that the record was scaled. Both are told from the columns' descriptions.

import { unique } from "../../common/collections.ts";
import { log10 } from "../../common/elementary.ts";
import type { Plan } from "../../sweep/job/plan.ts";
import { type Description, isOfUnscaledRecord } from "../../tables/description.ts";
import { effectOf } from "../../tables/formulas/invariance.ts";
import type { Formulas } from "../../tables/formulas/operations.ts";
import { namesWith } from "../../tables/formulas/origin.ts";
import { EQUALITIES, ORDERINGS, type Term, termsIn } from "../../tables/formulas/syntax.ts";

const directionsIn = (term: Term): string[] => unique(namesWith(term, ({ sign }) => sign === "direction"));

/** A comparison with zero asks for the sign on purpose. */
const asksForSign = (term: Term): boolean =>
  "operator" in term &&
  [...ORDERINGS, ...EQUALITIES].includes(term.operator) &&
  term.operands.some((operand) => "value" in operand && operand.value === 0) &&
  term.operands.some((operand) => "name" in operand);

/** What becomes of an expanded formula if the record is reversed. */
export function effectOfReversal(term: Term, formulas: Formulas): ReturnType<typeof effectOf> {
  const reversal = new Map(directionsIn(term).map((name) => [name, (value: number) => -value]));
  if (reversal.size === 0) return "none";
  const effect = effectOf(reversal, term, formulas);
  return effect === "other" ? effectOf(reversal, term, formulas, asksForSign) : effect;
}

/** With `isShown`, the values stand one by one, and so may keep their sign. */
export function signWarnings(term: Term, formulas: Formulas, isShown: boolean): string[] {
  const effect = effectOfReversal(term, formulas);
  if (effect === "none" || (effect === "negated" && isShown)) return [];
  const names = directionsIn(term);
  return [
    `${names.join(" and ")} has a sign, which only tells left from right, so the result changes if a record is reversed; for the size, write ${names.map((name) => `abs(${name})`).join(" and ")}`,
  ];
}

interface Growth {
  /** The measure of a record that is `factor` times as strong. */
  grown(value: number, factor: number): number;
  formula(name: string): string;
}

const GROWTH: Readonly<Record<Description["scaling"], Growth | undefined>> = {
  unchanged: undefined,
  solved: undefined,
  linear: { grown: (value, factor) => value * factor, formula: (name) => `scaleFactor * ${name}` },
  squared: { grown: (value, factor) => value * factor * factor, formula: (name) => `scaleFactor^2 * ${name}` },
  logarithmic: {
    grown: (value, factor) => value + 2 * log10(factor),
    formula: (name) => `${name} + 2 * log10(scaleFactor)`,
  },
};

const FACTOR = 3;

export const scalesRecords = ({ job }: Plan): boolean => job.outputs.includes("scaleFactor");

/** A formula is of the scaled record if a stronger file, with a factor that is as much smaller, leaves it the same. */
export function scaleWarnings(term: Term, plan: Plan, formulas: Formulas): string[] {
  if (!scalesRecords(plan) || namesWith(term, isOfUnscaledRecord).length === 0) return [];
  const measures = new Map<string, Growth>();
  for (const each of termsIn(term)) {
    const growth = "name" in each && each.description && GROWTH[each.description.scaling];
    if (growth) measures.set(each.name, growth);
  }
  const factors = plan.job.units.intensity === "" ? ["scaleFactor", "intensity"] : ["scaleFactor"];
  const change = new Map([
    ...[...measures].map(([name, { grown }]) => [name, (value: number) => grown(value, FACTOR)] as const),
    ...factors.map((name) => [name, (value: number) => value / FACTOR] as const),
  ]);
  if (effectOf(change, term, formulas) === "none") return [];
  return [...measures].map(
    ([name, { formula }]) =>
      `its ${name} is that of the record before scaling; for the scaled one, use ${formula(name)}`,
  );
}
