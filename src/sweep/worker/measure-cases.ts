// A job's measures are computed when a case is solved, and are stored as its last outputs.

import { scopeOf } from "../../tables/data-frame.ts";
import type { Getter, Scope } from "../../tables/formulas/expression.ts";
import { toNumber } from "../../tables/formulas/values.ts";
import { FAILED } from "../../tables/statuses.ts";
import type { Job, Input as JobInput } from "../job/job.ts";
import type { Plan } from "../job/plan.ts";
import { caseFrame } from "../reduce/case-frame.ts";
import { intersection, overlapping, type Range } from "../store/ranges.ts";
import { type Results, viewResults } from "../store/results.ts";

export interface Measurer<Input> {
  /** Binds a measure's formula to one input, and to the columns of its cases. */
  measure(job: Job, formula: string, input: Input, scope: Scope): Getter;
  /** Rejects with LostInput. */
  input(input: JobInput): Promise<Input>;
}

/** The outputs that the analysis itself gives. */
export const solvedOutputs = ({ outputs, measures = [] }: Job): string[] =>
  outputs.slice(0, outputs.length - measures.length);

/** Fills in the measures of some solved cases. Each may read those before it. A failed case has none. */
export async function measureCases<Input>(
  plan: Plan,
  results: Results,
  { measure, input }: Measurer<Input>,
  range: Range = results,
): Promise<void> {
  const { job } = plan;
  if (!job.measures || range.end === range.start) return;
  for (const block of overlapping(plan.blocks, range)) {
    const part = viewResults(results, intersection(block, range));
    const [loaded, scope] = [await input(block.input), scopeOf(caseFrame(plan, part))];
    for (const { name, formula } of job.measures) {
      const [valueAt, column] = [measure(job, formula, loaded, scope), part.columns[job.outputs.indexOf(name)]];
      for (let row = 0; row < column.length; row++) {
        const value = part.statuses[row] === FAILED ? Number.NaN : toNumber(valueAt(row));
        column[row] = Number.isFinite(value) ? value + 0 : Number.NaN;
      }
    }
  }
}
