// Dimensional analysis: the unit of a formula, from the units of its columns. An unknown unit is undefined.

import { isSameUnit, NO_UNIT, timesPower, type Unit } from "../../common/units.ts";
import { boundsOf, UNBOUNDED } from "./bounds.ts";
import { operationOf, type Term } from "./syntax.ts";

export type MaybeUnit = Unit | undefined;

/** The result of these has the unit that the operands share. */
const SAME_UNIT = ["+", "-", "negate", "abs", "round", "min", "max", "?"];
const POWERS = ["^", "pow", "sqrt"];
/** The papers' other formulas are dimensionless. */
const UNIT_OF_FIRST = ["equivalentPeriod"];

/** The unit of a constant other than 1. It may be a conversion factor, as 100 is from m to cm. */
const FACTOR: Unit = new Map();

export const isFactor = (unit: MaybeUnit): boolean => unit === FACTOR;

export function constantValue(term: Term): number | undefined {
  const { low, high } = boundsOf(term, () => UNBOUNDED);
  return low === high ? low : undefined;
}

function productUnit(a: MaybeUnit, b: MaybeUnit, power: number): MaybeUnit {
  if (a === FACTOR || b === FACTOR) return a === b ? FACTOR : undefined;
  return a && b && timesPower(a, b, power);
}

export const quotientUnit = (a: MaybeUnit, b: MaybeUnit): MaybeUnit => productUnit(a, b, -1);

/** exp may undo the logarithm of a quantity, so with `isStrict` its unit is unknown. */
export function unitOf(term: Term, ofName: (name: string) => MaybeUnit, isStrict = false): MaybeUnit {
  if ("name" in term) return ofName(term.name);
  if ("value" in term) return term.value === 1 ? NO_UNIT : FACTOR;
  const name = operationOf(term);
  const operands = name === "?" ? term.operands.slice(1) : term.operands;
  const units = operands.map((operand) => unitOf(operand, ofName, isStrict));
  const [first, second] = units;
  if (name === "exp" && isStrict) return undefined;
  if (UNIT_OF_FIRST.includes(name)) return first;
  if (name === "*" || name === "/") return productUnit(first, second, name === "*" ? 1 : -1);
  if (SAME_UNIT.includes(name)) {
    // A number that is added to a quantity, or bounds it, has that quantity's unit.
    const own = units.filter((unit, i) => unit !== FACTOR && constantValue(operands[i]) === undefined);
    if (own.length === 0)
      return operands.every((each) => [0, 1].includes(Math.abs(constantValue(each) ?? 2))) ? NO_UNIT : FACTOR;
    return own.every((unit) => unit && own[0] && isSameUnit(unit, own[0])) ? own[0] : undefined;
  }
  if (!POWERS.includes(name)) return NO_UNIT;
  const power = name === "sqrt" ? 0.5 : constantValue(operands[1]);
  if (first?.size === 0) return first;
  return first && power !== undefined ? timesPower(NO_UNIT, first, power) : undefined;
}
