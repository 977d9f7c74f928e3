// A plan's tables as steps. The table language knows its cases only through `Cases`.

import { unique } from "../common/collections.ts";
import { sum } from "../common/numbers.ts";
import { type Bounds, spanning } from "../tables/formulas/bounds.ts";
import type { Formulas } from "../tables/formulas/operations.ts";
import { toNumber } from "../tables/formulas/values.ts";
import type { Cases } from "../tables/kinds/kind.ts";
import { CASES, compileSteps, type Step } from "../tables/steps.ts";
import { caseColumns, inputColumns, inputValue } from "./case-frame.ts";
import type { Job } from "./job.ts";
import type { Plan } from "./plan.ts";

/** What tables are told of their field. */
export interface Vocabulary {
  readonly formulas: Formulas;
  /** The outputs that are infinite in a case that collapsed. */
  readonly unbounded: readonly string[];
  /** Outputs that came after the first release. A study that makes a column of that name keeps its own. */
  readonly yielding: readonly string[];
  /** The range of an output, or of an input's property. */
  boundsOf(job: Job, column: string): Bounds;
}

function groupsBy(plan: Plan, by: readonly string[]): number {
  const properties = by.filter((name) => inputColumns(plan).includes(name) && !plan.parameterNames.includes(name));
  const [{ combinations }, key] = [plan.outline, JSON.stringify(properties)];
  combinations[key] ??= new Set(
    plan.job.inputs.map((input) => JSON.stringify(properties.map((name) => inputValue(input, name)))),
  ).size;
  const unknown = by.filter((name) => !properties.includes(name) && !plan.keyColumns.includes(name)).length;
  const perRecord = plan.job.variants.map(({ axes }) =>
    axes.reduce((rows, axis) => (by.includes(axis.name) && !axis.follows ? rows * axis.values.length : rows), 1),
  );
  return Math.min(plan.total, sum(perRecord) * combinations[key] * (1 + 7 * unknown));
}

function casesOf(plan: Plan, vocabulary: Vocabulary): Cases {
  const columns = caseColumns(plan);
  const axes = plan.job.variants.flatMap((variant) => variant.axes);
  return {
    name: CASES,
    pooled: false,
    keys: plan.keyColumns,
    columns,
    readable: unique([...columns, "case", ...inputColumns(plan)]),
    unbounded: vocabulary.unbounded.filter((name) => plan.job.outputs.includes(name)),
    boundsOf: (column) =>
      plan.parameterNames.includes(column)
        ? spanning(plan.valuesOf(column).map(toNumber))
        : vocabulary.boundsOf(plan.job, column),
    yielding: vocabulary.yielding.filter((name) => plan.job.outputs.includes(name)),
    inputColumns: inputColumns(plan),
    perRecord: sum(plan.grids.map((grid) => grid.size)),
    valuesOf: (axis) => plan.valuesOf(axis),
    followersOf: (axis) => axes.filter(({ follows }) => follows === axis).map(({ name }) => name),
    groupsBy: (by) => groupsBy(plan, by),
  };
}

export const stepsOf = (
  plan: Plan,
  vocabulary: Vocabulary,
  place = (table: string): string => `table ${table}`,
): Step[] => compileSteps(plan.job.tables, casesOf(plan, vocabulary), vocabulary.formulas, place);
