// The unit of a formula's values, from the units of what it reads. Undefined stands for a unit that cannot be told.

import { isSameUnit, NO_UNIT, timesPower, type Unit } from "../../common/units.ts";
import { boundsOf, UNBOUNDED } from "./bounds.ts";
import { operationOf, type Term } from "./syntax.ts";

export type MaybeUnit = Unit | undefined;

/** Their values have the unit that their operands share. */
const ALIKE = ["+", "-", "negate", "abs", "round", "min", "max", "?"];
const POWERS = ["^", "pow", "sqrt"];
/** Of the papers' formulas, only this one gives no plain number. */
const AS_FIRST = ["equivalentPeriod"];

/** Of a bare number other than 1. It may be there to change a unit, as 100 turns metres into centimetres. */
const FACTOR: Unit = new Map();

export const isFactor = (unit: MaybeUnit): boolean => unit === FACTOR;

export function constantIn(term: Term): number | undefined {
  const { low, high } = boundsOf(term, () => UNBOUNDED);
  return low === high ? low : undefined;
}

function productUnit(a: MaybeUnit, b: MaybeUnit, power: number): MaybeUnit {
  if (a === FACTOR || b === FACTOR) return a === b ? FACTOR : undefined;
  return a && b && timesPower(a, b, power);
}

export const quotientUnit = (a: MaybeUnit, b: MaybeUnit): MaybeUnit => productUnit(a, b, -1);

/** exp may undo the logarithm of a quantity, so with `mustBeSure` its unit cannot be told. */
export function unitOf(term: Term, ofName: (name: string) => MaybeUnit, mustBeSure = false): MaybeUnit {
  if ("name" in term) return ofName(term.name);
  if ("value" in term) return term.value === 1 ? NO_UNIT : FACTOR;
  const name = operationOf(term);
  const operands = name === "?" ? term.operands.slice(1) : term.operands;
  const units = operands.map((operand) => unitOf(operand, ofName, mustBeSure));
  const [first, second] = units;
  if (name === "exp" && mustBeSure) return undefined;
  if (AS_FIRST.includes(name)) return first;
  if (name === "*" || name === "/") return productUnit(first, second, name === "*" ? 1 : -1);
  if (ALIKE.includes(name)) {
    // A number that is added to a quantity, or bounds it, has that quantity's unit.
    const own = units.filter((unit, i) => unit !== FACTOR && constantIn(operands[i]) === undefined);
    if (own.length === 0)
      return operands.every((each) => [0, 1].includes(Math.abs(constantIn(each) ?? 2))) ? NO_UNIT : FACTOR;
    return own.every((unit) => unit && own[0] && isSameUnit(unit, own[0])) ? own[0] : undefined;
  }
  if (!POWERS.includes(name)) return NO_UNIT;
  const power = name === "sqrt" ? 0.5 : constantIn(operands[1]);
  if (first?.size === 0) return first;
  return first && power !== undefined ? timesPower(NO_UNIT, first, power) : undefined;
}
