// A formula of one estimate, such as 1 / annualRate, takes that estimate's interval through the formula. The two
// intervals then always agree.

import { unique } from "../../common/collections.ts";
import type { Interval } from "../../stats/intervals.ts";
import { type DataFrame, lazyFrame, numbersOf, withColumns } from "../data-frame.ts";
import { toNumber } from "../formulas/values.ts";
import { endsOf } from "../spec/sampling.ts";
import type { Step } from "../spec/steps.ts";

/** The formula is tried at these fractions of the interval, to see that it only rises or only falls there. */
const SHARES = [0, 0.25, 0.5, 0.75, 1];

function columnsRead(step: Step, column: string): string[] {
  return step.outputColumns.get(column)?.names.flatMap((name) => columnsRead(step, name)) ?? [column];
}

function hasInterval(step: Step, column: string, steps: readonly Step[]): boolean {
  const [table, field] = column.split(".");
  const owner = field === undefined ? step : steps.find(({ name }) => name === table);
  return endsOf(field ?? column).every((end) => owner?.readable.includes(end) && owner.replaceable.includes(end));
}

/** Undefined for any other column. The function gives nothing for a row in which the formula turns, or has no value. */
export function imageOfInterval(
  step: Step,
  column: string,
  frame: DataFrame,
  steps: readonly Step[],
): ((row: number) => Interval | undefined) | undefined {
  const formula = step.outputColumns.get(column);
  const [read, ...more] = unique(columnsRead(step, column)).filter((name) => step.samplingOf(name).kind !== "fixed");
  if (!formula || more.length > 0 || !hasInterval(step, read, steps)) return undefined;
  const [lows, highs] = endsOf(read).map((end) => Array.from(frame.column(end), toNumber));
  const trials = SHARES.map((share) => {
    const values = lows.map((low, row) => low * (1 - share) + highs[row] * share);
    const moved = lazyFrame(frame.meta, (name) => (name === read ? values : frame.column(name)));
    return numbersOf(formula, withColumns(moved, step.outputColumns));
  });
  return (row) => {
    const values = trials.map((each) => each[row]);
    const steps = values.slice(1).map((value, i) => value - values[i]);
    const isMonotonic = steps.every((each) => each >= 0) || steps.every((each) => each <= 0);
    return isMonotonic && values.every(Number.isFinite) ? [Math.min(...values), Math.max(...values)] : undefined;
  };
}
