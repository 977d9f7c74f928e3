import * as z from "zod";
import { unique } from "../../common/collections.ts";
import { InputError } from "../../common/errors.ts";
import { sum } from "../../common/numbers.ts";
import { NO_UNIT } from "../../common/units.ts";
import type { Scalar } from "../../common/values.ts";
import { suggest } from "../../common/words.ts";
import { noteText } from "../../diagnostics/stored.ts";
import { type Frame, groupRows, lazyFrame, numbersOf, tabulate } from "../data-frame.ts";
import { quotient } from "../formulas/bounds.ts";
import type { Expression } from "../formulas/expression.ts";
import { type Lineage, mayEnter, SURVIVORS } from "../lineage.ts";
import { COLLAPSED, FAILED } from "../statuses.ts";
import { type Context, columnName, formula, type StepKind } from "./kind.ts";

interface Ratio {
  readonly ratio: Expression;
  readonly baseline: Readonly<Record<string, Scalar>>;
  /** The keys that a row shares with its baseline. */
  readonly within: readonly string[];
  /** Of `excluded` and `note`, those that it gives: both, if its rows are groups of cases. */
  readonly remarks: readonly string[];
}

/** For each row, the row that is its baseline, or −1. */
function baselineRows({ baseline, within }: Ratio, input: Frame): Int32Array {
  const tests = Object.entries(baseline).map(([name, wanted]) => ({ column: input.column(name), wanted }));
  const bases = new Int32Array(input.length);
  for (const rows of groupRows(input, within)) {
    const base = rows.find((row) => tests.every(({ column, wanted }) => column[row] === wanted)) ?? -1;
    for (const row of rows) bases[row] = base;
  }
  return bases;
}

/** A ratio rests on its baseline too, and is marked by a collapse there. */
function joinedLineage({ statuses, barred, talliesOf }: Lineage, bases: Int32Array, values: Float64Array): Lineage {
  const marks = (base: number): boolean =>
    statuses[base] === COLLAPSED && (talliesOf !== undefined || !Number.isFinite(values[base]));
  const hasOther = (row: number): boolean => bases[row] >= 0 && bases[row] !== row;
  return {
    statuses: statuses.map((status, row) =>
      status !== FAILED && hasOther(row) && marks(bases[row]) ? COLLAPSED : status,
    ),
    barred,
    talliesOf:
      talliesOf && ((row) => [...new Set([...talliesOf(row), ...(hasOther(row) ? talliesOf(bases[row]) : [])])]),
  };
}

function ratioFrame(action: Ratio, input: Frame): Frame {
  const values = numbersOf(action.ratio, input).map((value, row) =>
    mayEnter(input.lineage, row) ? value : Number.NaN,
  );
  const bases = baselineRows(action, input);
  const baselines = values.map((_, row) => (bases[row] < 0 ? Number.NaN : values[bases[row]]));
  // Nothing is a ratio to a collapse, or to zero.
  const ratioAt = (value: number, row: number): number =>
    Number.isFinite(baselines[row]) && baselines[row] !== 0 ? value / baselines[row] : Number.NaN;
  const lineage = joinedLineage(input.lineage, bases, values);
  return lazyFrame(lineage, (name) => {
    if (name === "ratio") return values.map(ratioAt);
    if (name === "value") return values;
    if (name === "baseline") return baselines;
    if (!action.remarks.includes(name)) return input.column(name);
    if (name === "note")
      return tabulate(input.length, (row) => (lineage.statuses[row] === COLLAPSED ? noteText(SURVIVORS) : null));
    return tabulate(input.length, (row) => sum(lineage.talliesOf?.(row).map((tally) => tally.excluded) ?? []));
  });
}

function checkBaseline(baseline: Ratio["baseline"], { cases, source }: Context): void {
  for (const [name, value] of Object.entries(baseline)) {
    if (!source.keys.includes(name) || name === "record")
      throw new InputError(
        `the baseline ${name} is not an axis of ${source.name}; ${suggest(name, source.keys.slice(Number(!source.pooled)))}`,
      );
    const leader = cases.leadersOf(name).find((each) => source.keys.includes(each) && !Object.hasOwn(baseline, each));
    if (leader)
      throw new InputError(
        `the baseline ${name} goes with ${leader}, so no two rows differ in it alone; summarize by ${name} first and take the ratio from that table, or use variants`,
      );
    const values = cases.valuesOf(name);
    if (values.length > 0 && !values.includes(value))
      throw new InputError(
        `the baseline ${name} = ${value} is not among its values (${unique(values).slice(0, 20).join(", ")}); add it to the axis`,
      );
  }
}

const shape = {
  ratio: formula.optional().describe("This, over its value at the baseline"),
  baseline: z.record(columnName, z.union([z.number(), z.string(), z.boolean()])).optional(),
};

export const ratio: StepKind<typeof shape> = {
  shape,
  insteadOfBy: "summarize the ratio in a later table",
  problem: ({ baseline = {} }) =>
    Object.keys(baseline).length > 0 ? undefined : "needs a baseline, such as { damping: 0.05 }",
  describe: (spec) => `the ratio of ${spec.ratio}`,
  compile({ ratio: text = "", baseline = {} }, context) {
    const { cases, source, added } = context;
    checkBaseline(baseline, context);
    const apart = Object.keys(baseline).flatMap((axis) => [axis, ...cases.followersOf(axis)]);
    const areGroups = source !== cases && source.columns.includes("excluded");
    const action = {
      ratio: context.parse(text),
      baseline,
      within: source.keys.filter((key) => !apart.includes(key)),
      remarks: areGroups ? ["excluded", "note"].filter((column) => !added.includes(column)) : [],
    };
    return {
      inputs: [action.ratio],
      columns: ["value", "baseline", "ratio"],
      remarks: action.remarks,
      unitOf: (column, subject) => (column === "ratio" ? NO_UNIT : subject),
      apply: (input) => ratioFrame(action, input),
      boundsOf: (column, value) => (column === "ratio" ? quotient(value, value) : value),
    };
  },
};
