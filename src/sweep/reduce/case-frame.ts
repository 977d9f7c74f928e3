import { unique } from "../../common/collections.ts";
import type { Value } from "../../common/values.ts";
import { type DataFrame, lazyFrame, tabulate } from "../../tables/data-frame.ts";
import { STATUSES } from "../../tables/statuses.ts";
import type { Input } from "../job/job.ts";
import type { Block, Plan } from "../job/plan.ts";
import { intersection, overlapping } from "../store/ranges.ts";
import type { Results } from "../store/results.ts";

/** The columns of cases.csv. A parameter or an output hides a record's property of its name. */
export const caseColumns = ({ keyColumns, job }: Plan): string[] =>
  unique([...keyColumns, "status", ...job.outputs, "reason", ...(job.recordColumns ?? [])]);

/** The columns that describe a case's record. */
export const inputColumns = (plan: Plan): string[] => unique(["record", "suite", ...plan.summary.properties]);

export function inputValue(input: Input, name: string): Value {
  if (name === "record") return input.id || null;
  return (name === "suite" ? input.suite : input.properties[name]) ?? null;
}

function keyValues(plan: Plan, { grid, input }: Block, name: string): (offset: number) => Value {
  const column = grid.column(name);
  if (column && column.over.length > 0) return column.at;
  const ofInput = plan.parameterNames.includes(name) ? null : inputValue(input, name);
  const value = column ? column.at(0) : name === "case" ? (grid.variant.label ?? null) : ofInput;
  return () => value;
}

/** A data frame of solved cases, with their parameters and their records' properties. */
export function caseFrame(plan: Plan, results: Results): DataFrame {
  const { start, statuses } = results;
  return lazyFrame({ statuses }, (name) => {
    const output = plan.job.outputs.indexOf(name);
    if (output >= 0) return results.columns[output];
    if (name === "status") return tabulate(statuses.length, (row) => STATUSES[statuses[row]]);
    if (name === "reason") return tabulate(statuses.length, (row) => results.reasons[start + row] ?? null);
    // Numbers that are all different are written faster from a typed array.
    const isDrawn = plan.grids.every((grid) => "drawn" in (grid.column(name)?.axis ?? {}));
    const column: Record<number, Value> & ArrayLike<Value> = isDrawn
      ? new Float64Array(statuses.length)
      : new Array<Value>(statuses.length);
    for (const block of overlapping(plan.blocks, results)) {
      const valueAt = keyValues(plan, block, name);
      const range = intersection(block, results);
      for (let index = range.start; index < range.end; index++) column[index - start] = valueAt(index - block.start);
    }
    return column;
  });
}
