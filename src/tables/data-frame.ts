import { compareText } from "../common/collections.ts";
import type { Value } from "../common/values.ts";
import type { Expression, Scope } from "./formulas/expression.ts";
import { areSame, toNumber, truthOf } from "./formulas/values.ts";
import { type Lineage, plainLineage, UNDECIDED } from "./lineage.ts";

/** Rows, held by column and worked out on demand. */
export interface Frame {
  readonly length: number;
  readonly lineage: Lineage;
  column(name: string): ArrayLike<Value>;
  /**
   * Set if a statistic here has left out a case that collapsed, failed or has no limit: the same rows with the values of all the
   * cases. Those are infinite, or else not known. Comparisons read them, so that no verdict rests on survivors alone.
   */
  readonly ofAllCases?: Frame;
}

/** A finished table. */
export interface Table {
  readonly name: string;
  /** The leading columns, which tell the rows apart. */
  readonly keys: readonly string[];
  /** The columns that have a bootstrap interval, in NAMELow and NAMEHigh. */
  readonly estimates: readonly string[];
  readonly columns: readonly string[];
  readonly rows: readonly (readonly Value[])[];
  /** Where its frame's `ofAllCases` has other values. They are text, since JSON has no infinity. */
  readonly ofAllCases?: readonly (readonly [row: number, column: string, value: string])[];
}

export function lazyFrame(
  lineage: Lineage,
  make: (name: string, frame: Frame) => ArrayLike<Value>,
  ofAllCases?: Frame,
): Frame {
  const made = new Map<string, ArrayLike<Value>>();
  const frame: Frame = {
    length: lineage.statuses.length,
    lineage,
    ofAllCases,
    column(name) {
      const column = made.get(name) ?? make(name, frame);
      made.set(name, column);
      return column;
    },
  };
  return frame;
}

export function tabulate<T>(length: number, valueAt: (row: number) => T): T[] {
  const values = new Array<T>(length);
  for (let row = 0; row < length; row++) values[row] = valueAt(row);
  return values;
}

export function scopeOf(frame: Frame): Scope {
  return (name) => {
    const column = frame.column(name);
    return (row) => column[row];
  };
}

const bound = (expression: Expression, frame: Frame): ((row: number) => Value) =>
  expression.bind(scopeOf(frame), scopeOf(frame.ofAllCases ?? frame));

export const evaluate = (expression: Expression, frame: Frame): Value[] =>
  tabulate(frame.length, bound(expression, frame));

export function numbersOf(expression: Expression, frame: Frame): Float64Array {
  const valueAt = bound(expression, frame);
  const numbers = new Float64Array(frame.length);
  for (let row = 0; row < numbers.length; row++) numbers[row] = toNumber(valueAt(row));
  return numbers;
}

export function withColumns(frame: Frame, added: ReadonlyMap<string, Expression>): Frame {
  if (added.size === 0) return frame;
  return lazyFrame(
    frame.lineage,
    (name, whole) => {
      const expression = added.get(name);
      return expression ? evaluate(expression, whole) : frame.column(name);
    },
    frame.ofAllCases && withColumns(frame.ofAllCases, added),
  );
}

export function rowsWhere(frame: Frame, test: (row: number) => unknown): number[] {
  const rows: number[] = [];
  for (let row = 0; row < frame.length; row++) if (test(row)) rows.push(row);
  return rows;
}

/** Some of a frame's rows, each as often as it is listed. */
export function pickRows(frame: Frame, rows: readonly number[]): Frame {
  const { statuses, barred, talliesOf } = frame.lineage;
  const lineage: Lineage = {
    statuses: Uint8Array.from(rows, (row) => statuses[row]),
    barred: barred && Uint8Array.from(rows, (row) => barred[row]),
    talliesOf: talliesOf && ((row) => talliesOf(rows[row])),
  };
  const columnOf = (name: string): Value[] => {
    const column = frame.column(name);
    return rows.map((row) => column[row]);
  };
  return lazyFrame(lineage, columnOf, frame.ofAllCases && pickRows(frame.ofAllCases, rows));
}

/** Keeps rows from entering any statistic. `reasonOf` gives each its mark of `Lineage.barred`, or 0. */
export function withBarred(frame: Frame, reasonOf: (row: number) => number): Frame {
  const barred = frame.lineage.statuses.map((_, row) => Math.max(frame.lineage.barred?.[row] ?? 0, reasonOf(row)));
  const lineage = { ...frame.lineage, barred };
  return { ...frame, lineage, ofAllCases: frame.ofAllCases && { ...frame.ofAllCases, lineage } };
}

/** The rows for which a condition is not false. */
export function filtered(frame: Frame, condition: Expression | undefined): Frame {
  if (!condition) return frame;
  const truths = evaluate(condition, frame).map(truthOf);
  return pickRows(
    withBarred(frame, (row) => (truths[row] === null ? UNDECIDED : 0)),
    rowsWhere(frame, (row) => truths[row] !== false),
  );
}

export const present = (value: Value | undefined): Value =>
  value === undefined || (typeof value === "number" && !Number.isFinite(value)) ? null : value;

export function rowsOf(frame: Frame, names: readonly string[]): Value[][] {
  const columns = names.map((name) => frame.column(name));
  return tabulate(frame.length, (row) => columns.map((column) => present(column[row])));
}

/** Adds to `parts` the rows that have each value of a column. */
function splitRows(rows: number[], column: ArrayLike<Value>, parts: number[][]): void {
  let same = 1;
  while (same < rows.length && column[rows[same]] === column[rows[0]]) same++;
  if (same === rows.length) {
    parts.push(rows);
    return;
  }
  const partOf = new Map<Value, number[]>();
  for (let i = 0; i < rows.length; i++) {
    let part = partOf.get(column[rows[i]]);
    if (!part) {
      part = [];
      parts.push(part);
      partOf.set(column[rows[i]], part);
    }
    part.push(rows[i]);
  }
}

/** The row numbers of each combination of these columns' values, in order of first appearance. */
export function groupRows(
  frame: Frame,
  names: readonly string[],
  among: number[] = rowsWhere(frame, () => true),
): number[][] {
  let groups = among.length > 0 ? [among] : [];
  for (const name of names) {
    const column = frame.column(name);
    const parts: number[][] = [];
    for (const rows of groups) splitRows(rows, column, parts);
    groups = parts;
  }
  return groups;
}

/** Where a bin's label stands among numbers. */
function binRank(label: string): number {
  if (label.startsWith("under ")) return -Infinity;
  return /^\S+ (?:to \S+|and over)$/.test(label) ? Number.parseFloat(label) : Number.NaN;
}

/** For each key that has one, the order of its texts. */
export type Ranks = readonly (ReadonlyMap<Value, number> | undefined)[];

/** Numbers by size, then text, with blanks last. */
export function compareKeys(a: readonly Value[], b: readonly Value[], ranks: Ranks = []): number {
  for (let i = 0; i < a.length; i++) {
    const [x, y] = [a[i], b[i]];
    if (x === y) continue;
    if (x === null || y === null) return x === null ? 1 : -1;
    if (typeof x !== typeof y) return compareText(typeof x, typeof y);
    if (typeof x !== "string" || typeof y !== "string") return Number(x) - Number(y);
    const byRank = Number(ranks[i]?.get(x)) - Number(ranks[i]?.get(y));
    return byRank || binRank(x) - binRank(y) || compareText(x, y);
  }
  return 0;
}

/** For a table's `ofAllCases`. */
export function departuresOf({ ofAllCases, ...frame }: Frame, names: readonly string[]): Table["ofAllCases"] {
  if (!ofAllCases) return undefined;
  return names.flatMap((name) => {
    const [shown, values] = [frame.column(name), ofAllCases.column(name)];
    return rowsWhere(frame, (row) => typeof values[row] === "number" && !areSame(present(shown[row]), values[row])).map(
      (row) => [row, name, String(values[row])] as const,
    );
  });
}

export function frameOfTable({ columns, rows, ofAllCases }: Table): Frame {
  const lineage = plainLineage(rows.length);
  const shown = (name: string): Value[] => rows.map((row) => row[columns.indexOf(name)] ?? null);
  const amended = (name: string): Value[] => {
    const values = shown(name);
    for (const [row, column, value] of ofAllCases ?? []) if (column === name) values[row] = Number(value);
    return values;
  };
  return lazyFrame(lineage, shown, ofAllCases && lazyFrame(lineage, amended));
}

/** Finds, for each row of `frame`, the row of `other` that has the same values of `keys`. */
export function matchRows(frame: Frame, other: Frame, keys: readonly string[]): (number | undefined)[] {
  const rowOf = new Map(rowsOf(other, keys).map((key, row) => [JSON.stringify(key), row]));
  return rowsOf(frame, keys).map((key) => rowOf.get(JSON.stringify(key)));
}

/** Joins two texts of the `note` column, as `noteText` joins messages. */
export const joinNotes = (a: Value, b: Value): Value => (a && b ? `${a}; ${b}` : a || b || null);
