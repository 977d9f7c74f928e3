// A pooled table as users get it: with its quantity, units, published values and wide form.

import { unique } from "../../common/collections.ts";
import { significant } from "../../common/numbers.ts";
import type { Value } from "../../common/values.ts";
import { type Diagnostic, distinctMessages, type Reported } from "../../diagnostics/diagnostic.ts";
import { notesIn } from "../../diagnostics/stored.ts";

export type Row = Readonly<Record<string, Value>>;

export interface Listing {
  readonly columns: readonly string[];
  readonly rows: readonly (readonly Value[])[];
}

/** Its columns are the keys down the side, and then one for each heading along the top, such as `ductility=4`. */
export interface WideTable extends Listing {
  /** The column that fills its cells. */
  readonly value: string;
  /** For each row: which of its cells exclude cases. Missing if none does. */
  readonly notes?: readonly Value[];
}

export interface Published {
  readonly source: string;
  readonly remark?: string;
  /** The published columns. Each row has these and the table's keys. */
  readonly values: readonly string[];
  readonly rows: readonly Row[];
}

export interface TableInfo {
  readonly title?: string;
  /** What it summarises, fits or divides, in words. */
  readonly quantity: string;
  /** The quantity's unit: empty if it is dimensionless, and null if it is unknown. */
  readonly unit: string | null;
  /** By column, where it is known. */
  readonly units: Readonly<Record<string, string>>;
  /** Set for a fit. Each coefficient has its own unit. */
  readonly coefficients?: readonly string[];
}

export interface ResultTable extends TableInfo {
  /** Set if it has the name of one of the papers' tables, and holds something else. */
  readonly misnomer?: string;
  /** The table that it is made from, unless that is the cases. */
  readonly from?: string;
  readonly keys: readonly string[];
  /** The columns that have a 95% interval, in NAMELow and NAMEHigh. */
  readonly estimates: readonly string[];
  readonly columns: readonly string[];
  readonly rows: readonly Row[];
  /** The columns that the formulas under `columns` read. Missing if there are none. */
  readonly columnsRead?: readonly string[];
  /** A note on the whole table, such as why a column has no interval. */
  readonly note?: string;
  readonly published?: Published;
  readonly wide?: WideTable;
  /** The distinct notes of its rows, with their codes. Missing if no row has a note. */
  readonly diagnostics?: readonly Reported[];
}

/** Twelve digits hide the rounding errors of the sums. */
export const rounded = (value: Value): Value => (typeof value === "number" ? significant(value, 12) : value);

export const noteTexts = (rows: readonly Row[]): string[] =>
  unique(rows.flatMap(({ note }) => (note ? String(note) : [])));

export const distinctNotes = (rows: readonly Row[]): Diagnostic[] => distinctMessages(noteTexts(rows).flatMap(notesIn));

export function captionOf({ title, quantity, unit, units, coefficients }: TableInfo): string {
  const inUnit = unit ? `in ${unit}` : unit === null ? "in the unit that its formula gives" : "with no unit";
  if (!coefficients) return `${title ?? quantity}, ${inUnit}`;
  const own = coefficients.flatMap((name) => (Object.hasOwn(units, name) ? `${name} is in ${units[name]}` : []));
  return [`${title ?? quantity}; fitted to values ${inUnit}`, ...own].join("; ");
}

export const headingOf = ({ units }: TableInfo, column: string): string =>
  Object.hasOwn(units, column) ? `${column} (${units[column]})` : column;
