// Values of unlike units that meet in a formula. None is converted: the user is asked to, since a formula that
// converts by hand somewhere else would then be wrong.

import { log } from "../../common/elementary.ts";
import { InputError } from "../../common/errors.ts";
import { GRAVITY, significant } from "../../common/numbers.ts";
import { isSameUnit, NO_UNIT, parseUnit, timesPower, type Unit, unitText } from "../../common/units.ts";
import { quoted } from "../../common/words.ts";
import { inBaseUnits, toSi } from "../../files/si.ts";
import type { Expression } from "../../tables/formulas/expression.ts";
import { EQUALITIES, ORDERINGS, type Term, termsIn } from "../../tables/formulas/syntax.ts";
import { constantIn, isFactor, type MaybeUnit, unitOf } from "../../tables/formulas/units.ts";

/** Gives a column's unit, or else a number that stands for its values, as for a zone factor. */
type UnitOfName = (name: string) => MaybeUnit | number;

/** Their operands must have one unit. */
const MEETINGS = [...ORDERINGS, ...EQUALITIES, "+", "-", "min", "max", "?", "bin"];

/** A term as a number times a quantity. */
interface Quantity {
  readonly factor: number;
  readonly unit: Unit;
}

export const operationOf = (term: Term): string | undefined =>
  "operator" in term ? term.operator : "call" in term ? term.call : undefined;

export const operandsOf = (term: Term): readonly Term[] => ("operands" in term ? term.operands : []);

export const isProduct = (term: Term): boolean => ["*", "/"].includes(operationOf(term) ?? "");

/** The pairs of a term's operands that must have one unit. A bare number takes the unit of what it meets. */
export function metIn(term: Term): [Term, Term][] {
  const operation = operationOf(term) ?? "";
  if (!MEETINGS.includes(operation)) return [];
  const met = operandsOf(term)
    .slice(Number(operation === "?"))
    .filter((each) => constantIn(each) === undefined);
  return met.flatMap((first, i) => met.slice(i + 1).map((second): [Term, Term] => [first, second]));
}

function quantityOf(term: Term, ofName: UnitOfName): Quantity | undefined {
  const constant = constantIn(term);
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
 * The plain number that a unit such as km/m stands for. It is NaN for one that has a dimension, and undefined for one
 * that is not known. g is a plain share of the weight, unless it takes an acceleration to cancel the other units.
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

/** Beside a conversion, no safety factor or share is further from 1 than this. */
const MOST_OTHER_FACTOR = 20;

/** Whether a formula's own factor is nearer to doing nothing than to the conversion that is needed, or far from both. */
const leavesUnconverted = (factor: number, needed: number): boolean =>
  Math.abs(log(needed)) > 1e-9 &&
  Math.abs(log(factor / needed)) > Math.min(Math.abs(log(factor)), log(MOST_OTHER_FACTOR));

function nameIn(term: Term): string | undefined {
  if ("name" in term) return term.name;
  return ["abs", "negate"].includes(operationOf(term) ?? "") ? nameIn(operandsOf(term)[0]) : undefined;
}

const inWords = (term: Term, { unit }: Quantity): string =>
  `${nameIn(term) ?? "a part"} ${unit.size > 0 ? `is in ${unitText(unit)}` : "has no unit"}`;

const timesOrOver = (number: number): string =>
  number > 1 ? `times ${significant(number, 9)}` : `over ${significant(1 / number, 9)}`;

interface Clash {
  readonly text: string;
  /** Otherwise the formula may be an empirical one, or be converted further on. */
  readonly isCertain: boolean;
  /** Set if no factor could convert the one into the other. */
  readonly isOfDimensions?: boolean;
}

function clashOf(first: Term, second: Term, ofName: UnitOfName): Clash | undefined {
  const [a, b] = [first, second].map((term) => quantityOf(term, ofName));
  const needed = a && b && numberFor(timesPower(b.unit, a.unit, -1));
  if (!a || !b || needed === undefined) return undefined;
  const [units, isPlain] = [`${inWords(first, a)}, and ${inWords(second, b)}`, a.factor === 1 && b.factor === 1];
  if (Number.isNaN(needed)) {
    const isCertain = nameIn(first) !== undefined && nameIn(second) !== undefined;
    return isPlain
      ? { text: `${units}, which do not go together; mend the formula or the heading`, isCertain, isOfDimensions: true }
      : undefined;
  }
  if (!leavesUnconverted(b.factor / a.factor, needed)) return undefined;
  const mend = nameIn(second)
    ? `write ${nameIn(second)} ${timesOrOver(needed).replace("times", "*").replace("over", "/")}`
    : `take the second ${timesOrOver(needed)}`;
  return {
    text: `${units}, and ${isPlain ? "nothing converts them" : "the factor there is not their conversion"}; ${mend}`,
    isCertain: isPlain,
  };
}

/** Logarithms of any two quantities may be added. Their difference is that of a quotient. */
function logarithmClash(operation: string, pair: readonly Term[], ofName: UnitOfName): Clash | undefined {
  if (operation === "+" || !pair.every((term) => ["ln", "log10"].includes(operationOf(term) ?? ""))) return undefined;
  const operands = pair.map((term) => operandsOf(term)[0]);
  return quotientClash({ operator: "/", operands }, ofName, operation !== "-");
}

/** A quotient such as m/km looks like a ratio, and is not. */
function quotientClash(term: Term, ofName: UnitOfName, isCertain: boolean): Clash | undefined {
  const quantity = quantityOf(term, ofName);
  const needed = quantity && quantity.unit.size > 1 ? numberFor(quantity.unit) : undefined;
  if (!quantity || !needed || !leavesUnconverted(quantity.factor, needed)) return undefined;
  const text = `a quotient is in ${unitText(quantity.unit)}; for a plain ratio, take it ${timesOrOver(needed)}`;
  return { text, isCertain: isCertain && quantity.factor === 1 };
}

function clashesIn(whole: Term, ofName: UnitOfName): Clash[] {
  const clashes = [isProduct(whole) ? quotientClash(whole, ofName, false) : undefined];
  for (const term of termsIn(whole).filter((each) => !isProduct(each))) {
    const operation = operationOf(term) ?? "";
    const operands = operandsOf(term);
    const isAgainstOne = ORDERINGS.includes(operation) && operands.some((each) => constantIn(each) === 1);
    clashes.push(...operands.filter(isProduct).map((each) => quotientClash(each, ofName, isAgainstOne)));
    for (const pair of metIn(term)) clashes.push(logarithmClash(operation, pair, ofName) ?? clashOf(...pair, ofName));
  }
  return clashes.filter((clash) => clash !== undefined);
}

/** Gives warnings. With `mayRefuse`, it throws for a formula that is certainly wrong. */
export function checkUnits(
  { term, text }: Pick<Expression, "term" | "text">,
  ofName: UnitOfName,
  mayRefuse: boolean,
): string[] {
  const clashes = clashesIn(term, ofName);
  const certain = clashes.find(({ isCertain }) => isCertain);
  if (certain && mayRefuse) throw new InputError(`in ${quoted(text)}, ${certain.text}`);
  return clashes.map((clash) => `in ${quoted(text)}, ${clash.text}`);
}

/** For a formula whose columns of no known unit are taken for plain factors. That shows a missing conversion alone. */
export const factorWarnings = ({ term, text }: Pick<Expression, "term" | "text">, ofName: UnitOfName): string[] =>
  clashesIn(term, ofName).flatMap((clash) => (clash.isOfDimensions ? [] : `in ${quoted(text)}, ${clash.text}`));
