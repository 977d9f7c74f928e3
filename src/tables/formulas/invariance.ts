// A randomised test of whether a formula is invariant under a change of its columns, such as reversing the record.

import { exp } from "../../common/elementary.ts";
import { Random } from "../../common/random.ts";
import type { Value } from "../../common/values.ts";
import { getterOf } from "./expression.ts";
import { type Formulas, FUNCTIONS } from "./operations.ts";
import { CONDITIONS, operationOf, type Term, termsIn } from "./syntax.ts";
import { areSame } from "./values.ts";

/** By column: its value after the change. */
export type Change = ReadonlyMap<string, (value: number) => number>;

const TRIALS = 400;
/** Values are drawn from e⁻⁹ to e⁹, so that some fall on each side of any limit. */
const LOG_RANGE = 9;

/** Makes a free variable of each condition that the change does not affect. Random numbers would seldom satisfy it. */
function withFreeVariables(term: Term, change: Change, isFree: (part: Term) => boolean): Term {
  const isCondition = [...CONDITIONS, "isBlank"].includes(operationOf(term));
  const isChanged = termsIn(term).some((each) => "name" in each && change.has(each.name));
  if (isFree(term) || (isCondition && !isChanged)) return { name: JSON.stringify(term) };
  if (!("operands" in term)) return term;
  return { ...term, operands: term.operands.map((each) => withFreeVariables(each, change, isFree)) };
}

function areClose(a: Value, b: Value): boolean {
  if (typeof a !== "number" || typeof b !== "number" || !Number.isFinite(a - b)) return areSame(a, b);
  return Math.abs(a - b) <= 1e-6 * (Math.abs(a) + Math.abs(b));
}

/** `negated` if the formula only changes its sign. Parts that pass `isFree` are taken not to change. */
export function effectOfChange(
  change: Change,
  term: Term,
  more: Formulas,
  isFree: (part: Term) => boolean = () => false,
): "none" | "negated" | "other" {
  const formulas = { ...FUNCTIONS, ...more };
  const random = new Random(1);
  const drawn = new Map<string, number[]>();
  const valuesOf = (name: string): number[] => {
    // A free variable may be a condition, so it is sometimes 0.
    const draw = (): number =>
      !change.has(name) && random.uniform() < 0.25 ? 0 : exp(random.between(-LOG_RANGE, LOG_RANGE));
    const values = drawn.get(name) ?? Array.from({ length: TRIALS }, draw);
    drawn.set(name, values);
    return values;
  };
  const changed = (name: string, value: number): number => change.get(name)?.(value) ?? value;
  const freed = withFreeVariables(term, change, isFree);
  const before = getterOf(freed, (name) => (row) => valuesOf(name)[row], formulas);
  const after = getterOf(freed, (name) => (row) => changed(name, valuesOf(name)[row]), formulas);
  const pairs = Array.from({ length: TRIALS }, (_, row) => [before(row), after(row)]);
  if (pairs.every(([a, b]) => areClose(a, b))) return "none";
  return pairs.every(([a, b]) => typeof a === "number" && areClose(-a, b)) ? "negated" : "other";
}
