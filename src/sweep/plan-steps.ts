// A plan's tables as steps. The table language knows its cases only through `Cases`.

import { unique } from "../common/collections.ts";
import { sum } from "../common/numbers.ts";
import { type Bounds, spanning, UNBOUNDED } from "../tables/formulas/bounds.ts";
import type { Formulas } from "../tables/formulas/operations.ts";
import { toNumber } from "../tables/formulas/values.ts";
import type { Cases } from "../tables/kinds/kind.ts";
import { CASES, compileSteps, type Step } from "../tables/steps.ts";
import { caseColumns, inputColumns } from "./case-frame.ts";
import { type Column, isPlain } from "./grid.ts";
import { groupsBy } from "./groups.ts";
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

const isTiedTo = ({ axis, reads }: Column, name: string): boolean =>
  ("follows" in axis && axis.follows === name) || reads.some((read) => read.name === name || isTiedTo(read, name));

function casesOf(plan: Plan, vocabulary: Vocabulary): Cases {
  const columns = caseColumns(plan);
  const all = plan.grids.flatMap((grid) => grid.columns);
  const carried = plan.job.inventory?.map(({ name }) => name) ?? [];
  return {
    name: CASES,
    pooled: false,
    keys: plan.keyColumns,
    columns,
    readable: unique([...columns, "case", ...inputColumns(plan)]),
    unbounded: vocabulary.unbounded.filter((name) => plan.job.outputs.includes(name)),
    boundsOf(column) {
      if (!plan.parameterNames.includes(column)) return vocabulary.boundsOf(plan.job, column);
      return plan.knowsAll(column)
        ? spanning(
            plan
              .valuesOf(column)
              .filter((value) => value !== null)
              .map(toNumber),
          )
        : UNBOUNDED;
    },
    yielding: vocabulary.yielding.filter((name) => plan.job.outputs.includes(name)),
    inputColumns: inputColumns(plan).filter((name) => !carried.includes(name)),
    perRecord: sum(plan.grids.map((grid) => grid.size)),
    valuesOf: (axis) => (plan.knowsAll(axis) ? plan.valuesOf(axis) : []),
    followersOf: (axis) => all.filter((column) => isTiedTo(column, axis)).map(({ name }) => name),
    leadersOf: (axis) =>
      plan.columnsOf(axis).flatMap((column) => (isPlain(column) ? [] : column.over.map(({ name }) => name))),
    groupsBy: (by) => groupsBy(plan, by),
  };
}

export const stepsOf = (
  plan: Plan,
  vocabulary: Vocabulary,
  place = (table: string): string => `table ${table}`,
): Step[] => compileSteps(plan.job.tables, casesOf(plan, vocabulary), vocabulary.formulas, place);
