// Applies one step to rows that are all at hand.

import { FIRST_EXCLUDED } from "../analysis.ts";
import { toNumber, type Value } from "../expression.ts";
import { accumulate, type Cell, type Cells, type Statistic } from "./aggregate.ts";
import {
  compareKeys,
  type Frame,
  filtered,
  groupRows,
  lazyFrame,
  numbersOf,
  present,
  rowsOf,
  tabulate,
  withColumns,
} from "./frame.ts";
import type { Step } from "./steps.ts";

/** The rows that a step reads. */
export const inputOf = (step: Step, source: Frame): Frame =>
  filtered(withColumns(source, step.inputColumns), step.where);

export const sortedCells = (cells: Cells): Cell[] => [...cells.values()].sort((a, b) => compareKeys(a.key, b.key));

/** One row for each cell. `other` gives any column that the statistic does not. */
export function cellFrame(
  step: Step,
  cells: readonly Cell[],
  statistic: Statistic,
  other: (name: string) => Value = () => null,
): Frame {
  const finished = cells.map((cell) => statistic.finish(cell.state));
  return lazyFrame(new Uint8Array(cells.length), (name) => {
    const key = step.keys.indexOf(name);
    if (key >= 0) return cells.map((cell) => cell.key[key]);
    if (name === "count" || name === "excluded" || name === "jumps") return cells.map((cell) => cell[name]);
    if (name === "note" || statistic.columns.includes(name)) return finished.map((values) => present(values[name]));
    return new Array<Value>(cells.length).fill(other(name));
  });
}

function ratioFrame(action: Extract<Step["action"], { ratio: unknown }>, input: Frame): Frame {
  const values = numbersOf(action.ratio, input).map((value, row) =>
    input.statuses[row] < FIRST_EXCLUDED ? value : Number.NaN,
  );
  const tests = Object.entries(action.baseline).map(([name, wanted]) => ({ column: input.column(name), wanted }));
  const baselines = new Float64Array(input.length);
  for (const rows of groupRows(input, action.within)) {
    const base = rows.find((row) => tests.every(({ column, wanted }) => column[row] === wanted));
    for (const row of rows) baselines[row] = base === undefined ? Number.NaN : values[base];
  }
  return lazyFrame(input.statuses, (name) => {
    if (name === "ratio") return values.map((value, row) => value / baselines[row]);
    return name === "value" ? values : name === "baseline" ? baselines : input.column(name);
  });
}

/** A step's own rows, before any `columns` are added. */
export function applyStep(step: Step, source: Frame, other?: (name: string) => Value): Frame {
  const input = inputOf(step, source);
  const { action } = step;
  return "ratio" in action
    ? ratioFrame(action, input)
    : cellFrame(step, sortedCells(accumulate(input, step.keys, action.statistic)), action.statistic, other);
}

/** Finds, for each row of `frame`, the row of `other` that has the same values of `keys`. */
export function matchRows(frame: Frame, other: Frame, keys: readonly string[]): (number | undefined)[] {
  const rowOf = new Map(rowsOf(other, keys).map((key, row) => [JSON.stringify(key), row]));
  return rowsOf(frame, keys).map((key) => rowOf.get(JSON.stringify(key)));
}

/** Adds a step's `columns`, in which TABLE.COLUMN reads from the earlier table. */
export function withOutputColumns(
  step: Step,
  frame: Frame,
  earlier: (name: string) => { frame: Frame; keys: readonly string[] },
): Frame {
  const withLookups = lazyFrame(frame.statuses, (name) => {
    const [table, column] = name.split(".");
    if (column === undefined) return frame.column(name);
    const other = earlier(table);
    const values = other.frame.column(column);
    return matchRows(frame, other.frame, other.keys).map((row) => (row === undefined ? null : values[row]));
  });
  return withColumns(withLookups, step.outputColumns);
}

export const RESIDUAL_COLUMNS = ["observed", "fitted", "residual"] as const;

/** Each row that a fit read, with its distance from the fit. */
export function residualFrame(step: Step, source: Frame, fitted: Frame): Frame {
  const { inputs, estimates } = (step.action as { statistic: Statistic }).statistic;
  const input = inputOf(step, source);
  const values = inputs.map((each) => numbersOf(each, input));
  const coefficients = estimates.map((name) => fitted.column(name));
  const observed = values[estimates.length].map((value, row) =>
    input.statuses[row] < FIRST_EXCLUDED ? value : Number.NaN,
  );
  const predicted = matchRows(input, fitted, step.keys).map((match, row) =>
    match === undefined
      ? Number.NaN
      : coefficients.reduce((total, column, term) => total + toNumber(column[match]) * values[term][row], 0),
  );
  return lazyFrame(input.statuses, (name) => {
    if (name === "residual") return tabulate(input.length, (row) => observed[row] - predicted[row]);
    return name === "observed" ? observed : name === "fitted" ? predicted : input.column(name);
  });
}
