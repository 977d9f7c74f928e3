// The unit of a formula's values, from the units of what it reads. Undefined stands for a unit that cannot be told.

import { isSameUnit, NO_UNIT, timesPower, type Unit } from "../../common/units.ts";
import { boundsOf, UNBOUNDED } from "./bounds.ts";
import { type Term, termsIn } from "./syntax.ts";

export type MaybeUnit = Unit | undefined;

/** Their values have the unit that their operands share. */
const ALIKE = ["+", "-", "negate", "abs", "round", "min", "max", "?"];
const POWERS = ["^", "pow", "sqrt"];
/** Of the papers' formulas, only this one gives no plain number. */
const AS_FIRST = ["equivalentPeriod"];

const isConstant = (term: Term): boolean => !termsIn(term).some((each) => "name" in each);

function constantIn(term: Term): number | undefined {
  const { low, high } = boundsOf(term, () => UNBOUNDED);
  return low === high ? low : undefined;
}

export const quotientUnit = (a: MaybeUnit, b: MaybeUnit): MaybeUnit => a && b && timesPower(a, b, -1);

export function unitOf(term: Term, ofName: (name: string) => MaybeUnit): MaybeUnit {
  if ("name" in term) return ofName(term.name);
  if ("value" in term) return NO_UNIT;
  const name = "call" in term ? term.call : term.operator;
  const operands = name === "?" ? term.operands.slice(1) : term.operands;
  const units = operands.map((operand) => unitOf(operand, ofName));
  const [first, second] = units;
  if (AS_FIRST.includes(name)) return first;
  if (ALIKE.includes(name)) {
    const own = units.filter((_, i) => !isConstant(operands[i]));
    if (own.length === 0) return NO_UNIT;
    return own.every((unit) => unit && own[0] && isSameUnit(unit, own[0])) ? own[0] : undefined;
  }
  if (POWERS.includes(name)) {
    const power = name === "sqrt" ? 0.5 : constantIn(operands[1]);
    return first?.size === 0 ? NO_UNIT : first && power !== undefined ? timesPower(NO_UNIT, first, power) : undefined;
  }
  if (name !== "*" && name !== "/") return NO_UNIT;
  const unit = first && second && timesPower(first, second, name === "*" ? 1 : -1);
  // A factor may be there to change the unit, as 100 turns metres into centimetres.
  const isScaled = operands.some((operand) => isConstant(operand) && Math.abs(constantIn(operand) ?? 0) !== 1);
  return isScaled && unit?.size !== 0 ? undefined : unit;
}
