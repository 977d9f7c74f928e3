// An inventory's columns are converted to SI as they are read. A formula that converts one by hand does so twice.

import { GRAVITY, significant } from "../../common/numbers.ts";
import { type Diagnostic, warning } from "../../diagnostics/diagnostic.ts";
import { expanded } from "../../tables/formulas/expand.ts";
import { type Term, termsIn } from "../../tables/formulas/syntax.ts";
import { constantValue } from "../../tables/formulas/units.ts";
import type { Step } from "../../tables/spec/steps.ts";
import type { Inventory } from "../inventory/inventory.ts";
import { isProduct, operandsOf, operationOf, sameUnitPairs } from "./units.ts";

/** The statistics that have the same unit as their input. */
const SAME_UNIT_STATISTIC = /^(?:mean|median|sd|min|max|p[\d_]+)(?:Low|High)?$/;

/** Rewrites a formula on a step's input or result in terms of the cases' columns. mean(x) becomes x. */
export function inCases(term: Term, step: Step | undefined, side: "input" | "result", steps: readonly Step[]): Term {
  if (!step) return term;
  const named = (name: string): Step | undefined => steps.find((each) => each.name === name);
  return expanded(term, (name) => {
    const added = (side === "input" ? step.inputColumns : step.outputColumns).get(name);
    if (added) return inCases(added.term, step, side, steps);
    if (side === "input") return inCases({ name }, named(step.source.name), "result", steps);
    const [table, column] = name.split(".");
    if (column !== undefined) return inCases({ name: column }, named(table), "result", steps);
    if (step.keys.includes(name) || !step.columns.includes(name)) return inCases({ name }, step, "input", steps);
    const input = step.spec.summarize !== undefined && SAME_UNIT_STATISTIC.test(name) && step.statistic?.inputs[0];
    return input ? inCases(input.term, step, "input", steps) : { name: `${step.name}.${name}` };
  });
}

type Factor = readonly [term: Term, power: number];

function factorsOf(term: Term, power: number): Factor[] {
  const [first, second] = operandsOf(term);
  if (["abs", "negate"].includes(operationOf(term))) return factorsOf(first, power);
  if (!isProduct(term)) return [[term, power]];
  return [...factorsOf(first, power), ...factorsOf(second, operationOf(term) === "*" ? power : -power)];
}

/** Each whole product in a term, and the quotient of each two parts that are compared or added. */
function productsIn(whole: Term): Factor[][] {
  const parts = termsIn(whole).filter((term) => !isProduct(term));
  const products = [whole, ...parts.flatMap(operandsOf)].filter(isProduct).map((term) => factorsOf(term, 1));
  const quotients = parts.flatMap(sameUnitPairs).map(([a, b]) => [...factorsOf(a, 1), ...factorsOf(b, -1)]);
  return [...products, ...quotients];
}

/** 9.8 counts as 9.80665. */
const isAbout = (a: number, b: number): boolean => Math.abs(a / b - 1) < 0.002;

/** How many times a product's constants multiply by `factor`, less how many times they divide by it. */
function timesApplied(factor: number, product: readonly Factor[]): number {
  return product.reduce((times, [term, power]) => {
    const number = constantValue(term) ?? Number.NaN;
    return times + power * (Number(isAbout(number, factor)) - Number(isAbout(number, 1 / factor)));
  }, 0);
}

function productWarnings(product: readonly Factor[], conversions: Inventory["conversions"]): Diagnostic[] {
  const columns = product.flatMap(([term, power]) => {
    const conversion = "name" in term && conversions.get(term.name);
    return conversion ? { ...conversion, applied: power > 0 ? conversion.factor : 1 / conversion.factor, power } : [];
  });
  const together = columns.reduce((factor, { applied }) => factor * applied, 1);
  return columns.flatMap(({ title, unit, applied, power }) => {
    // One number may divide by g too, as 980 does for gal.
    const overGravity = power > 0 ? applied / GRAVITY : applied * GRAVITY;
    const repeated = [applied, overGravity, together].find((factor) => timesApplied(factor, product) > 0);
    if (repeated === undefined) return [];
    const factor = significant(Math.max(repeated, 1 / repeated), 3);
    return warning("converted-twice", { title, unit, isRatio: !unit, factor });
  });
}

export const conversionWarnings = (term: Term, conversions: Inventory["conversions"]): Diagnostic[] =>
  productsIn(term).flatMap((product) => productWarnings(product, conversions));
