// Finds formulas that depend on a record's direction, or that read a measure of the unscaled record.

import { unique } from "../../common/collections.ts";
import { log10 } from "../../common/elementary.ts";
import { type Diagnostic, warning } from "../../diagnostics/diagnostic.ts";
import type { Plan } from "../../sweep/job/plan.ts";
import { type Description, isOfUnscaledRecord } from "../../tables/description.ts";
import { namesWith } from "../../tables/formulas/expand.ts";
import { effectOfChange } from "../../tables/formulas/invariance.ts";
import type { Formulas } from "../../tables/formulas/operations.ts";
import { EQUALITIES, ORDERINGS, type Term, termsIn } from "../../tables/formulas/syntax.ts";

const directionsIn = (term: Term): string[] => unique(namesWith(term, ({ sign }) => sign === "direction"));

/** A comparison with zero asks for the sign on purpose. */
const asksForSign = (term: Term): boolean =>
  "operator" in term &&
  [...ORDERINGS, ...EQUALITIES].includes(term.operator) &&
  term.operands.some((operand) => "value" in operand && operand.value === 0) &&
  term.operands.some((operand) => "name" in operand);

export function effectOfReversal(term: Term, formulas: Formulas): ReturnType<typeof effectOfChange> {
  const reversal = new Map(directionsIn(term).map((name) => [name, (value: number) => -value]));
  if (reversal.size === 0) return "none";
  const effect = effectOfChange(reversal, term, formulas);
  return effect === "other" ? effectOfChange(reversal, term, formulas, asksForSign) : effect;
}

/** With `isShown`, the values are not pooled, so they may keep their sign. */
export function signWarnings(term: Term, formulas: Formulas, isShown: boolean): Diagnostic[] {
  const effect = effectOfReversal(term, formulas);
  if (effect === "none" || (effect === "negated" && isShown)) return [];
  const names = directionsIn(term);
  return [warning("depends-on-direction", { names, formulas: names.map((name) => `abs(${name})`) })];
}

interface Growth {
  /** The measure of a record that is `factor` times as strong. */
  grown(value: number, factor: number): number;
  formula(name: string): string;
}

const GROWTH: Partial<Record<Description["scaling"], Growth>> = {
  linear: { grown: (value, factor) => value * factor, formula: (name) => `scaleFactor * ${name}` },
  squared: { grown: (value, factor) => value * factor * factor, formula: (name) => `scaleFactor^2 * ${name}` },
  logarithmic: {
    grown: (value, factor) => value + 2 * log10(factor),
    formula: (name) => `${name} + 2 * log10(scaleFactor)`,
  },
};

const FACTOR = 3;

export const scalesRecords = ({ job }: Plan): boolean => job.outputs.includes("scaleFactor");

/** A correct formula is unchanged if the record is made stronger and the scale factor smaller by the same ratio. */
export function scaleWarnings(term: Term, plan: Plan, formulas: Formulas): Diagnostic[] {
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
  if (effectOfChange(change, term, formulas) === "none") return [];
  return [...measures].map(([name, { formula }]) => warning("unscaled-measure", { name, formula: formula(name) }));
}
