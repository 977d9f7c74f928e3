import { expect } from "vitest";
import { vocabulary } from "../../src/analyses/domain.ts";
import { Plan } from "../../src/sweep/job/plan.ts";
import { Reducer } from "../../src/sweep/reduce/reducer.ts";
import { emptyResults, putOutcome } from "../../src/sweep/store/results.ts";

const recordsOf = ({ columns, rows }) =>
  rows.map((row) => Object.fromEntries(columns.map((name, i) => [name, row[i]])));

/** A plan, and a reader of its made-up outcomes: `outcome` is given each case's parameters and its record's number. A number stands for y. */
export function madeUpRun({
  records,
  axes,
  tables,
  outcome,
  outputs = ["y"],
  perCluster = 1,
  replicates = 200,
  seed = 1,
}) {
  const inputs = Array.isArray(records)
    ? records
    : Array.from({ length: records }, (_, i) => ({
        id: `r${i}`,
        hash: "",
        cluster: `${Math.floor(i / perCluster)}`,
        properties: { duration: 5 * i },
      }));
  const variants = [{ axes: Object.entries(axes).map(([name, values]) => ({ name, values })) }];
  const analysis = outputs.includes("y") ? { name: "made-up", version: "1" } : { name: "constant-strength" };
  const plan = new Plan({ analysis, inputs, variants, outputs, tables, bootstrap: { replicates, seed } });
  const read = async (range) => {
    const results = emptyResults(range, outputs.length);
    for (let index = range.start; index < range.end; index++) {
      const block = plan.blockOf(index);
      const value = outcome(block.grid.at(index - block.start), inputs.indexOf(block.input));
      putOutcome(results, index, typeof value === "number" ? { status: "ok", values: { y: value } } : value, outputs);
    }
    return results;
  };
  return { plan, reader: { read } };
}

export async function tablesOf(study) {
  const { plan, reader } = madeUpRun(study);
  const reduction = await new Reducer(plan, vocabulary).reduce(reader);
  return Object.fromEntries(reduction.tables.map((table) => [table.name, recordsOf(table)]));
}

export const near = (values) =>
  Object.fromEntries(Object.entries(values).map(([key, value]) => [key, expect.closeTo(value, 9)]));
