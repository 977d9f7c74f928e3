import { sum } from "../../common/numbers.ts";
import type { Scalar } from "../../common/values.ts";
import type { Expression } from "../formulas/expression.ts";
import { type Frame, groupRows, lazyFrame, numbersOf, tabulate } from "../frame.ts";
import { type Lineage, mayEnter, SURVIVORS } from "../lineage.ts";
import { COLLAPSED, FAILED } from "../statuses.ts";

export interface Ratio {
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
function joinedLineage({ statuses, undecided, talliesOf }: Lineage, bases: Int32Array, values: Float64Array): Lineage {
  const marks = (base: number): boolean =>
    statuses[base] === COLLAPSED && (talliesOf !== undefined || !Number.isFinite(values[base]));
  const hasOther = (row: number): boolean => bases[row] >= 0 && bases[row] !== row;
  return {
    statuses: statuses.map((status, row) =>
      status !== FAILED && hasOther(row) && marks(bases[row]) ? COLLAPSED : status,
    ),
    undecided,
    talliesOf:
      talliesOf && ((row) => [...new Set([...talliesOf(row), ...(hasOther(row) ? talliesOf(bases[row]) : [])])]),
  };
}

export function ratioFrame(action: Ratio, input: Frame): Frame {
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
      return tabulate(input.length, (row) => (lineage.statuses[row] === COLLAPSED ? SURVIVORS : null));
    return tabulate(input.length, (row) => sum(lineage.talliesOf?.(row).map((tally) => tally.excluded) ?? []));
  });
}
