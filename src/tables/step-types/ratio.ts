import * as z from "zod";
import { unique } from "../../common/collections.ts";
import { InputError } from "../../common/errors.ts";
import { sum } from "../../common/numbers.ts";
import { NO_UNIT } from "../../common/units.ts";
import type { Scalar } from "../../common/values.ts";
import { suggest } from "../../common/words.ts";
import { noteText } from "../../diagnostics/stored.ts";
import { type DataFrame, groupRows, lazyFrame, numbersOf, tabulate } from "../data-frame.ts";
import { quotient } from "../formulas/bounds.ts";
import type { Expression } from "../formulas/expression.ts";
import { isEligible, type RowMetadata, SURVIVORS } from "../row-metadata.ts";
import { COLLAPSED, FAILED } from "../statuses.ts";
import { type Context, columnName, formula, type StepType, scalar } from "./step-type.ts";

interface Ratio {
  readonly ratio: Expression;
  readonly baseline: Readonly<Record<string, Scalar>>;
  /** The keys that a row shares with its baseline. */
  readonly within: readonly string[];
  /** `excluded` and `note`, if the rows are groups of cases. */
  readonly lastColumns: readonly string[];
}

/** For each row, the row that is its baseline, or −1. */
function baselineRows({ baseline, within }: Ratio, input: DataFrame): Int32Array {
  const tests = Object.entries(baseline).map(([name, wanted]) => ({ column: input.column(name), wanted }));
  const baseRows = new Int32Array(input.length);
  for (const rows of groupRows(input, within)) {
    const base = rows.find((row) => tests.every(({ column, wanted }) => column[row] === wanted)) ?? -1;
    for (const row of rows) baseRows[row] = base;
  }
  return baseRows;
}

/** A ratio depends on its baseline too, so a collapse there marks the ratio as collapsed. */
function withBaselineMetadata(
  { statuses, exclusions, countsOf, drawOf }: RowMetadata,
  baseRows: Int32Array,
  values: Float64Array,
): RowMetadata {
  const isCollapse = (base: number): boolean =>
    statuses[base] === COLLAPSED && (countsOf !== undefined || !Number.isFinite(values[base]));
  const hasOther = (row: number): boolean => baseRows[row] >= 0 && baseRows[row] !== row;
  return {
    statuses: statuses.map((status, row) =>
      status !== FAILED && hasOther(row) && isCollapse(baseRows[row]) ? COLLAPSED : status,
    ),
    exclusions,
    drawOf,
    countsOf:
      countsOf && ((row) => [...new Set([...countsOf(row), ...(hasOther(row) ? countsOf(baseRows[row]) : [])])]),
  };
}

function ratioFrame(action: Ratio, input: DataFrame): DataFrame {
  const values = numbersOf(action.ratio, input).map((value, row) => (isEligible(input.meta, row) ? value : Number.NaN));
  const baseRows = baselineRows(action, input);
  const baselines = values.map((_, row) => (baseRows[row] < 0 ? Number.NaN : values[baseRows[row]]));
  // A ratio to a collapse, or to zero, is blank.
  const ratioAt = (value: number, row: number): number =>
    Number.isFinite(baselines[row]) && baselines[row] !== 0 ? value / baselines[row] : Number.NaN;
  const meta = withBaselineMetadata(input.meta, baseRows, values);
  return lazyFrame(meta, (name) => {
    if (name === "ratio") return values.map(ratioAt);
    if (name === "value") return values;
    if (name === "baseline") return baselines;
    if (!action.lastColumns.includes(name)) return input.column(name);
    if (name === "note")
      return tabulate(input.length, (row) => (meta.statuses[row] === COLLAPSED ? noteText(SURVIVORS) : null));
    return tabulate(input.length, (row) => sum(meta.countsOf?.(row).map((counts) => counts.excluded) ?? []));
  });
}

function checkBaseline(baseline: Ratio["baseline"], { cases, source }: Context): void {
  for (const [name, value] of Object.entries(baseline)) {
    if (!source.keys.includes(name) || name === "record")
      throw new InputError(
        `the baseline ${name} is not an axis of ${source.name}; ${suggest(name, source.keys.slice(Number(!source.pooled)))}`,
      );
    const dependency = cases
      .dependenciesOf(name)
      .find((each) => source.keys.includes(each) && !Object.hasOwn(baseline, each));
    if (dependency)
      throw new InputError(
        `the baseline ${name} goes with ${dependency}, so no two rows differ in it alone; summarize by ${name} first and take the ratio from that table, or use variants`,
      );
    const values = cases.valuesOf(name);
    if (values.length > 0 && !values.includes(value))
      throw new InputError(
        `the baseline ${name} = ${value} is not among its values (${unique(values).slice(0, 20).join(", ")}); add it to the axis`,
      );
  }
}

const shape = {
  ratio: formula.optional().describe("The column or formula to divide by its own value at the baseline"),
  baseline: z
    .record(columnName, scalar)
    .optional()
    .describe("The parameter values that define the baseline, such as { damping: 0.05 }"),
};

export const ratio: StepType<typeof shape> = {
  shape,
  insteadOfBy: "summarize the ratio in a later table",
  problem: ({ baseline = {} }) =>
    Object.keys(baseline).length > 0 ? undefined : "needs a baseline, such as { damping: 0.05 }",
  describe: (spec) => `the ratio of ${spec.ratio}`,
  compile({ ratio: text = "", baseline = {} }, context) {
    const { cases, source, added } = context;
    checkBaseline(baseline, context);
    const varied = Object.keys(baseline).flatMap((axis) => [axis, ...cases.dependentsOf(axis)]);
    const areGroups = source !== cases && source.columns.includes("excluded");
    const action = {
      ratio: context.parse(text),
      baseline,
      within: source.keys.filter((key) => !varied.includes(key)),
      lastColumns: areGroups ? ["excluded", "note"].filter((column) => !added.includes(column)) : [],
    };
    return {
      inputs: [action.ratio],
      columns: ["value", "baseline", "ratio"],
      estimates: ["ratio"],
      lastColumns: action.lastColumns,
      unitOf: (column, subject) => (column === "ratio" ? NO_UNIT : subject),
      apply: (input) => ratioFrame(action, input),
      boundsOf: (column, value) => (column === "ratio" ? quotient(value, value) : value),
    };
  },
};
