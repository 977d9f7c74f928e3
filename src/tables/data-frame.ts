import { compareText } from "../common/collections.ts";
import type { Value } from "../common/values.ts";
import type { Expression, Getter, Scope } from "./formulas/expression.ts";
import { areSame, toNumber, truthOf } from "./formulas/values.ts";
import { allOk, BLANK_WHERE, type RowMetadata } from "./row-metadata.ts";

/** A data frame: rows, stored by column. Each column is computed when it is first read. */
export interface DataFrame {
  readonly length: number;
  readonly meta: RowMetadata;
  column(name: string): ArrayLike<Value>;
  /**
   * The same rows with no case excluded. Set only if a statistic excluded a case that collapsed, failed or has no limit.
   * There it is infinite, or NaN if unknown. Comparisons read this, so that `mean < 4` never judges survivors alone.
   */
  readonly ofAllCases?: DataFrame;
}

/** A finished table. */
export interface Table {
  readonly name: string;
  /** The first columns, which identify a row. */
  readonly keys: readonly string[];
  /** The columns that have a bootstrap interval, in NAMELow and NAMEHigh. */
  readonly estimates: readonly string[];
  readonly columns: readonly string[];
  readonly rows: readonly (readonly Value[])[];
  /** As a row's `note`, but of the whole table. */
  readonly note?: string;
  /** Columns that are not written, and that residuals or figures read. */
  readonly hidden?: Readonly<Record<string, readonly Value[]>>;
  /** The values that differ in `DataFrame.ofAllCases`. They are text, since JSON has no infinity. */
  readonly ofAllCases?: readonly (readonly [row: number, column: string, value: string])[];
}

export function lazyFrame(
  meta: RowMetadata,
  make: (name: string, frame: DataFrame) => ArrayLike<Value>,
  ofAllCases?: DataFrame,
): DataFrame {
  const made = new Map<string, ArrayLike<Value>>();
  const frame: DataFrame = {
    length: meta.statuses.length,
    meta,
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

export function scopeOf(frame: DataFrame): Scope {
  return (name) => {
    const column = frame.column(name);
    return (row) => column[row];
  };
}

const bound = (expression: Expression, frame: DataFrame): Getter =>
  expression.bind(scopeOf(frame), scopeOf(frame.ofAllCases ?? frame));

export const evaluate = (expression: Expression, frame: DataFrame): Value[] =>
  tabulate(frame.length, bound(expression, frame));

export function numbersOf(expression: Expression, frame: DataFrame): Float64Array {
  const valueAt = bound(expression, frame);
  const numbers = new Float64Array(frame.length);
  for (let row = 0; row < numbers.length; row++) numbers[row] = toNumber(valueAt(row));
  return numbers;
}

export function withColumns(frame: DataFrame, added: ReadonlyMap<string, Expression>): DataFrame {
  if (added.size === 0) return frame;
  const columnOf = (name: string, whole: DataFrame): ArrayLike<Value> => {
    const expression = added.get(name);
    return expression ? evaluate(expression, whole) : frame.column(name);
  };
  return lazyFrame(frame.meta, columnOf, frame.ofAllCases && withColumns(frame.ofAllCases, added));
}

export function rowsWhere(frame: DataFrame, test: (row: number) => unknown): number[] {
  const rows: number[] = [];
  for (let row = 0; row < frame.length; row++) if (test(row)) rows.push(row);
  return rows;
}

/** A row that is listed twice is taken twice. */
export function pickRows(frame: DataFrame, rows: readonly number[]): DataFrame {
  const { statuses, exclusions, countsOf, drawOf } = frame.meta;
  const meta: RowMetadata = {
    statuses: Uint8Array.from(rows, (row) => statuses[row]),
    exclusions: exclusions && Uint8Array.from(rows, (row) => exclusions[row]),
    countsOf: countsOf && ((row) => countsOf(rows[row])),
    drawOf: drawOf && ((row) => drawOf(rows[row])),
  };
  const columnOf = (name: string): Value[] => {
    const column = frame.column(name);
    return rows.map((row) => column[row]);
  };
  return lazyFrame(meta, columnOf, frame.ofAllCases && pickRows(frame.ofAllCases, rows));
}

/** `reasonOf` gives each row's entry in `RowMetadata.exclusions`, or 0. */
export function withExclusions(frame: DataFrame, reasonOf: (row: number) => number): DataFrame {
  const exclusions = frame.meta.statuses.map((_, row) => Math.max(frame.meta.exclusions?.[row] ?? 0, reasonOf(row)));
  const meta = { ...frame.meta, exclusions };
  return { ...frame, meta, ofAllCases: frame.ofAllCases && { ...frame.ofAllCases, meta } };
}

/** Drops the rows where the condition is false. A row where it is blank stays, as excluded. */
export function filtered(frame: DataFrame, condition: Expression | undefined): DataFrame {
  if (!condition) return frame;
  const truths = evaluate(condition, frame).map(truthOf);
  const marked = withExclusions(frame, (row) => (truths[row] === null ? BLANK_WHERE : 0));
  const kept = rowsWhere(frame, (row) => truths[row] !== false);
  return pickRows(marked, kept);
}

export const finiteOrNull = (value: Value | undefined): Value =>
  value === undefined || (typeof value === "number" && !Number.isFinite(value)) ? null : value;

export function rowsOf(frame: DataFrame, names: readonly string[]): Value[][] {
  const columns = names.map((name) => frame.column(name));
  return tabulate(frame.length, (row) => columns.map((column) => finiteOrNull(column[row])));
}

/** Splits rows by a column's value, and appends each part to `parts`. */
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

/** Splits some row numbers by each combination of these columns' values, in order of first appearance. */
export function splitByColumns(columns: readonly ArrayLike<Value>[], among: number[]): number[][] {
  let groups = among.length > 0 ? [among] : [];
  for (const column of columns) {
    const parts: number[][] = [];
    for (const rows of groups) splitRows(rows, column, parts);
    groups = parts;
  }
  return groups;
}

export const groupRows = (
  frame: DataFrame,
  names: readonly string[],
  among = rowsWhere(frame, () => true),
): number[][] =>
  splitByColumns(
    names.map((name) => frame.column(name)),
    among,
  );

/** The lower edge in a label that `bin()` made, such as "5 to 10". */
function binRank(label: string): number {
  if (label.startsWith("under ")) return -Infinity;
  return /^\S+ (?:to \S+|and over)$/.test(label) ? Number.parseFloat(label) : Number.NaN;
}

/** For each key column: the sort order of its texts, if it has its own. */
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

/** Makes `Table.ofAllCases`. */
export function allCasesOverrides({ ofAllCases, ...frame }: DataFrame, names: readonly string[]): Table["ofAllCases"] {
  if (!ofAllCases) return undefined;
  return names.flatMap((name) => {
    const [shown, values] = [frame.column(name), ofAllCases.column(name)];
    const differs = (row: number) => typeof values[row] === "number" && !areSame(finiteOrNull(shown[row]), values[row]);
    return rowsWhere(frame, differs).map((row) => [row, name, String(values[row])] as const);
  });
}

export function frameOfTable({ columns, rows, hidden = {}, ofAllCases }: Table): DataFrame {
  const meta = allOk(rows.length);
  const shown = (name: string): Value[] =>
    Object.hasOwn(hidden, name) ? [...hidden[name]] : rows.map((row) => row[columns.indexOf(name)] ?? null);
  const amended = (name: string): Value[] => {
    const values = shown(name);
    for (const [row, column, value] of ofAllCases ?? []) if (column === name) values[row] = Number(value);
    return values;
  };
  return lazyFrame(meta, shown, ofAllCases && lazyFrame(meta, amended));
}

/** Finds, for each row of `frame`, the row of `other` that has the same values of `keys`. */
export function matchRows(frame: DataFrame, other: DataFrame, keys: readonly string[]): (number | undefined)[] {
  const rowOf = new Map(rowsOf(other, keys).map((key, row) => [JSON.stringify(key), row]));
  return rowsOf(frame, keys).map((key) => rowOf.get(JSON.stringify(key)));
}

/** Joins two texts of the `note` column, as `noteText` joins messages. */
export const joinNotes = (a: Value, b: Value): Value => (a && b ? `${a}; ${b}` : a || b || null);
