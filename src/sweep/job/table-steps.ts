// Describes a plan's cases to the table language, and compiles the plan's tables into steps.

import { unique } from "../../common/collections.ts";
import { sum } from "../../common/numbers.ts";
import type { Value } from "../../common/values.ts";
import { type Description, given, output } from "../../tables/description.ts";
import { boundsOfSign, boundsOfValues, UNBOUNDED } from "../../tables/formulas/bounds.ts";
import type { Formulas } from "../../tables/formulas/operations.ts";
import { toNumber } from "../../tables/formulas/values.ts";
import { FIXED } from "../../tables/spec/sampling.ts";
import { CASES, compileSteps, type Step } from "../../tables/spec/steps.ts";
import type { Cases } from "../../tables/step-types/step-type.ts";
import { caseColumns, inputColumns } from "../reduce/case-frame.ts";
import { samplesOf } from "./draws.ts";
import { type Column, isListed } from "./grid.ts";
import { groupsBy } from "./group-count.ts";
import type { Job } from "./job.ts";
import type { Plan } from "./plan.ts";

/** What the table language, which is general, needs to know about earthquake engineering. */
export interface Vocabulary {
  readonly formulas: Formulas;
  /** True of an output or a property that an earlier release lacked. A table that makes one of its name keeps its own. */
  isReplaceable(job: Job, column: string): boolean;
  /** Describes an output, or a property of an input. */
  describe(job: Job, column: string): Description;
}

const isTiedTo = ({ axis, reads }: Column, name: string): boolean =>
  ("follows" in axis && axis.follows === name) || reads.some((read) => read.name === name || isTiedTo(read, name));

function descriptionOf({ job, parameterNames }: Plan, vocabulary: Vocabulary, column: string): Description {
  if (column === "status" || column === "reason") return output("", "size", "kept");
  if (!parameterNames.includes(column)) return vocabulary.describe(job, column);
  return given(job.units?.[column] ?? "", "signed", "unchanged");
}

/** An inventory's text values are sorted in the order of their first rows. */
function ranksIn({ job }: Plan, column: string): Map<Value, number> | undefined {
  const values = job.inventory?.find(({ name }) => name === column)?.values;
  if (!values?.some((value) => typeof value === "string")) return undefined;
  return new Map(unique(values).map((value, rank) => [value, rank]));
}

export function casesOf(plan: Plan, vocabulary: Vocabulary): Cases {
  const describe = (column: string): Description => descriptionOf(plan, vocabulary, column);
  const columns = caseColumns(plan);
  const all = plan.grids.flatMap((grid) => grid.columns);
  const carried = plan.job.inventory?.map(({ name }) => name) ?? [];
  const withBlanks = plan.job.inventory?.flatMap(({ name, values }) => (values.includes(null) ? name : [])) ?? [];
  return {
    name: CASES,
    pooled: false,
    keys: plan.keyColumns,
    columns,
    readable: unique([...columns, "case", ...inputColumns(plan)]),
    unbounded: plan.job.outputs.filter((name) => describe(name).ifCollapsed === "infinite"),
    blankIfCollapsed: plan.job.outputs.filter((name) => plan.job.ifCollapsed?.[name] === "blank"),
    originOf: (name) => ({ name, description: describe(name) }),
    samplingOf: () => FIXED,
    ranksOf: (column) => ranksIn(plan, column),
    boundsOf(column) {
      if (!plan.parameterNames.includes(column)) return boundsOfSign(describe(column));
      return plan.hasAllValues(column)
        ? boundsOfValues(
            plan
              .valuesOf(column)
              .filter((value) => value !== null)
              .map(toNumber),
          )
        : UNBOUNDED;
    },
    replaceable: [...plan.job.outputs, ...plan.summary.properties].filter(
      (name) => !plan.parameterNames.includes(name) && vocabulary.isReplaceable(plan.job, name),
    ),
    inputColumns: inputColumns(plan).filter((name) => !carried.includes(name)),
    samples: samplesOf(plan.job.variants),
    perRecord: sum(plan.grids.map((grid) => grid.size)),
    hasBlankCells: (name) =>
      plan.columnsOf(name).some((column) => [column, ...column.reads].some((each) => withBlanks.includes(each.name))),
    valuesOf: (axis) => (plan.hasAllValues(axis) ? plan.valuesOf(axis) : []),
    dependentsOf: (axis) => all.filter((column) => isTiedTo(column, axis)).map(({ name }) => name),
    dependenciesOf: (axis) =>
      plan.columnsOf(axis).flatMap((column) => (isListed(column) ? [] : column.over.map(({ name }) => name))),
    groupsBy: (by) => groupsBy(plan, by),
  };
}

export const stepsOf = (
  plan: Plan,
  vocabulary: Vocabulary,
  place = (table: string): string => `table ${table}`,
): Step[] => compileSteps(plan.job.tables, casesOf(plan, vocabulary), vocabulary.formulas, place);
