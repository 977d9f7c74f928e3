// The range of each column that a step can read, which its intervals keep to.

import type { Plan } from "../sweep/plan.ts";
import { type Bounds, boundsOf, quotient, spanning, UNBOUNDED } from "./formulas/bounds.ts";
import { toNumber } from "./formulas/values.ts";
import type { Step, Vocabulary } from "./steps.ts";

export function boundsInCases(plan: Plan, vocabulary: Vocabulary, column: string): Bounds {
  if (!plan.parameterNames.includes(column)) return vocabulary.boundsOf(plan.job, column);
  return spanning(plan.valuesOf(column).map(toNumber));
}

export function boundsInStep(step: Step, column: string): Bounds {
  const { action, source, inputColumns, outputColumns } = step;
  const inInput = (name: string): Bounds => {
    const added = inputColumns.get(name);
    return added ? boundsOf(added.term, inInput) : source.boundsOf(name);
  };
  const added = outputColumns.get(column);
  if (added) return boundsOf(added.term, (name) => (name.includes(".") ? UNBOUNDED : boundsInStep(step, name)));
  if ("ratio" in action) {
    const value = boundsOf(action.ratio.term, inInput);
    if (column === "ratio") return quotient(value, value);
    return column === "value" || column === "baseline" ? value : inInput(column);
  }
  const { columns, inputs } = action.statistic;
  if (!columns.includes(column)) return inInput(column);
  return action.statistic.boundsOf?.(column, boundsOf(inputs[0].term, inInput)) ?? UNBOUNDED;
}
