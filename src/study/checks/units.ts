// Dimensional analysis of formulas. It never converts a value, since the user may do so in another formula.

import { log } from "../../common/elementary.ts";
import { GRAVITY, significant } from "../../common/numbers.ts";
import { isSameUnit, NO_UNIT, parseUnit, timesPower, type Unit, unitText } from "../../common/units.ts";
import { type Message, message } from "../../diagnostics/diagnostic.ts";
import { inBaseUnits, toSi } from "../../files/si.ts";
import { EQUALITIES, ORDERINGS, type Term, termsIn } from "../../tables/formulas/syntax.ts";
import { constantValue, isFactor, type MaybeUnit, unitOf } from "../../tables/formulas/units.ts";

/** A column's unit, or else its typical value, as for a zone factor. */
type UnitOfName = (name: string) => MaybeUnit | number;

const SAME_UNIT_OPERATIONS = [...ORDERINGS, ...EQUALITIES, "+", "-", "min", "max", "?", "bin"];

interface Quantity {
  readonly factor: number;
  readonly unit: Unit;
}

export const operationOf = (term: Term): string =>
  "operator" in term ? term.operator : "call" in term ? term.call : "";

export const operandsOf = (term: Term): readonly Term[] => ("operands" in term ? term.operands : []);

export const isProduct = (term: Term): boolean => ["*", "/"].includes(operationOf(term));

/** The pairs of a term's operands that must have one unit. A constant fits any unit. */
export function sameUnitPairs(term: Term): [Term, Term][] {
  const operation = operationOf(term);
  if (!SAME_UNIT_OPERATIONS.includes(operation)) return [];
  const operands = operandsOf(term)
    .slice(Number(operation === "?"))
    .filter((each) => constantValue(each) === undefined);
  return operands.flatMap((first, i) => operands.slice(i + 1).map((second): [Term, Term] => [first, second]));
}

function quantityOf(term: Term, ofName: UnitOfName): Quantity | undefined {
  const constant = constantValue(term);
  if (constant !== undefined) return { factor: Math.abs(constant), unit: NO_UNIT };
  if (!isProduct(term)) {
    const typical = "name" in term && ofName(term.name);
    if (typeof typical === "number") return { factor: typical, unit: NO_UNIT };
    const unit = unitOf(term, (name) => [ofName(name)].find((each) => typeof each !== "number"), true);
    return unit && !isFactor(unit) ? { factor: 1, unit } : undefined;
  }
  const [a, b] = operandsOf(term).map((operand) => quantityOf(operand, ofName));
  if (!a || !b) return undefined;
  return operationOf(term) === "*"
    ? { factor: a.factor * b.factor, unit: timesPower(a.unit, b.unit, 1) }
    : { factor: a.factor / b.factor, unit: timesPower(a.unit, b.unit, -1) };
}

/**
 * The value of a dimensionless unit such as km/m: NaN if it has a dimension, and undefined if it is unknown.
 * g counts as a fraction of the weight, unless an acceleration is needed to cancel the other units.
 */
function numberFor(unit: Unit): number | undefined {
  const si = toSi(unitText(unit));
  if (!si) return undefined;
  const [base, powerOfG] = [inBaseUnits(parseUnit(si.unit)), parseUnit(si.unit).get("g") ?? 0];
  if (base.size === 0) return si.factor;
  if (Math.abs(powerOfG) !== 1 || !isSameUnit(timesPower(base, parseUnit("m/s²"), powerOfG), NO_UNIT))
    return Number.NaN;
  return powerOfG > 0 ? si.factor * GRAVITY : si.factor / GRAVITY;
}

/** No safety factor or fraction that is mixed with a conversion is further from 1 than this. */
const MOST_OTHER_FACTOR = 20;

/** Whether a formula's factor is nearer to 1 than to the needed conversion, or far from both. */
const leavesUnconverted = (factor: number, needed: number): boolean =>
  Math.abs(log(needed)) > 1e-9 &&
  Math.abs(log(factor / needed)) > Math.min(Math.abs(log(factor)), log(MOST_OTHER_FACTOR));

function nameIn(term: Term): string | undefined {
  if ("name" in term) return term.name;
  return ["abs", "negate"].includes(operationOf(term)) ? nameIn(operandsOf(term)[0]) : undefined;
}

const describe = (term: Term, { unit }: Quantity): Message =>
  message("operand-unit", {
    operand: nameIn(term) ?? message("subexpression"),
    hasUnit: unit.size > 0,
    unit: unitText(unit),
  });

const conversionBy = (number: number) => ({
  multiply: number > 1,
  factor: significant(Math.max(number, 1 / number), 9),
});

interface Mismatch {
  readonly problem: Message;
  /** Otherwise the formula may be an empirical one, or be converted further on. */
  readonly isCertain: boolean;
  /** Set if no factor could convert one unit into the other. */
  readonly isOfDimensions?: boolean;
}

function pairMismatch(left: Term, right: Term, ofName: UnitOfName): Mismatch | undefined {
  const [a, b] = [left, right].map((term) => quantityOf(term, ofName));
  const needed = a && b && numberFor(timesPower(b.unit, a.unit, -1));
  if (!a || !b || needed === undefined) return undefined;
  const operands = { first: describe(left, a), second: describe(right, b) };
  const [name, isPlain] = [nameIn(right), a.factor === 1 && b.factor === 1];
  if (Number.isNaN(needed)) {
    const isCertain = Boolean(name && nameIn(left));
    return isPlain ? { problem: message("incompatible-units", operands), isCertain, isOfDimensions: true } : undefined;
  }
  if (!leavesUnconverted(b.factor / a.factor, needed)) return undefined;
  const by = conversionBy(needed);
  const fix = name ? message("scale-column", { name, ...by }) : message("scale-operand", by);
  return { problem: message("unconverted-units", { ...operands, isPlain, fix }), isCertain: isPlain };
}

/** Logarithms of any two quantities may be added. Their difference is that of a quotient. */
function logarithmMismatch(operation: string, pair: readonly Term[], ofName: UnitOfName): Mismatch | undefined {
  if (operation === "+" || !pair.every((term) => ["ln", "log10"].includes(operationOf(term)))) return undefined;
  const operands = pair.map((term) => operandsOf(term)[0]);
  return quotientMismatch({ operator: "/", operands }, ofName, operation !== "-");
}

/** A quotient such as m/km looks like a ratio, and is not. */
function quotientMismatch(term: Term, ofName: UnitOfName, isCertain: boolean): Mismatch | undefined {
  const quantity = quantityOf(term, ofName);
  const needed = quantity && quantity.unit.size > 1 ? numberFor(quantity.unit) : undefined;
  if (!quantity || !needed || !leavesUnconverted(quantity.factor, needed)) return undefined;
  const problem = message("unconverted-ratio", { unit: unitText(quantity.unit), ...conversionBy(needed) });
  return { problem, isCertain: isCertain && quantity.factor === 1 };
}

export function unitMismatches(whole: Term, ofName: UnitOfName): Mismatch[] {
  const found = [isProduct(whole) ? quotientMismatch(whole, ofName, false) : undefined];
  for (const term of termsIn(whole).filter((each) => !isProduct(each))) {
    const operation = operationOf(term);
    const operands = operandsOf(term);
    const isAgainstOne = ORDERINGS.includes(operation) && operands.some((each) => constantValue(each) === 1);
    found.push(...operands.filter(isProduct).map((each) => quotientMismatch(each, ofName, isAgainstOne)));
    for (const pair of sameUnitPairs(term))
      found.push(logarithmMismatch(operation, pair, ofName) ?? pairMismatch(...pair, ofName));
  }
  return found.filter((each) => each !== undefined);
}
