// The short form of a table, and its notes, for the terminal and the report.

import { significant } from "../../common/numbers.ts";
import type { Value } from "../../common/values.ts";
import { type Diagnostic, type Message, message, warning } from "../../diagnostics/diagnostic.ts";
import { notesIn, reasonsIn } from "../../diagnostics/stored.ts";
import type { ReasonCount } from "../../sweep/reduce/reason-counts.ts";
import { agreementNotes, publishedRowFinder, sourceNote, unmatchedNotes } from "./published.ts";
import type { Listing, ResultTable, Row } from "./table-info.ts";
import { noteTexts } from "./table-info.ts";

type Column = [heading: string, valueIn: (row: Row) => Value];

const DETAIL = /^(?:min|max|jumps|clusters|residualSd|note)$/;

/** Half widths whose ratio is at most this are shown as one, the larger. */
const SYMMETRY_RATIO = 1.25;

/** An interval's lower and upper half widths, or one if they are nearly equal. */
export function halfWidths(row: Row, estimate: string): number[] | undefined {
  const [low, value, high] = [row[`${estimate}Low`], row[estimate] as number, row[`${estimate}High`]];
  if (typeof low !== "number" || typeof high !== "number") return undefined;
  const sides = [value - low, high - value].map((each) => Number(each.toFixed(12)));
  const [down, up] = sides.map((each) => significant(each, 2));
  return Math.max(down, up) <= SYMMETRY_RATIO * Math.min(down, up) ? [Math.max(...sides)] : sides;
}

/** To two digits. */
function halfWidthText(row: Row, estimate: string): Value {
  const [down = null, up] = halfWidths(row, estimate)?.map((each) => significant(each, 2)) ?? [];
  // Rounding must not take an interval that stops at zero past it.
  const below = row[`${estimate}Low`] === 0 ? significant(Number(row[estimate]), 4) : down;
  return up === undefined ? down : `−${below} +${up}`;
}

/** The keys and estimates, and then the other columns that are not mere detail. A verdict on `max` brings `max`. */
export function mainColumns({ keys, estimates, columns, columnsRead = [], published }: ResultTable): string[] {
  const asked = [...columnsRead, ...(published?.values ?? [])];
  const covered = [...keys, ...estimates.flatMap((each) => [each, `${each}Low`, `${each}High`, `${each}Se`])];
  const others = columns.filter(
    (column) =>
      !estimates.includes(column) && (asked.includes(column) || !(covered.includes(column) || DETAIL.test(column))),
  );
  return [...keys, ...estimates, ...others];
}

/** The main columns, with each estimate's interval and any published value. */
export function shortForm(table: ResultTable): Listing {
  const { estimates, published, rows } = table;
  const inPublished = publishedRowFinder(table);
  const isPublished = (column: string): boolean => published?.values.includes(column) ?? false;
  const shown: Column[] = [];
  for (const column of mainColumns(table)) {
    shown.push([column, (row) => row[column]]);
    if (estimates.includes(column) && rows.some((row) => row[`${column}High`] !== null))
      shown.push(["±95%", (row) => halfWidthText(row, column)]);
    if (isPublished(column)) shown.push(["published", (row) => inPublished(row)?.[column] ?? null]);
  }
  return {
    columns: shown.map(([heading]) => heading),
    rows: rows.map((row) => shown.map(([, valueIn]) => valueIn(row))),
  };
}

/** Notes on a table's published values. If the rows are not `shown`, they include the range of the ratios. */
export const publishedNotes = (table: ResultTable, shown: boolean): Message[] =>
  table.published
    ? [sourceNote(table.published), ...(shown ? [] : agreementNotes(table)), ...unmatchedNotes(table)]
    : [];

/** If the rows are not `shown`, the notes also count those that exclude cases. */
export function tableNotes({ rows, note = "" }: ResultTable, shown: boolean): Message[] {
  if (rows.length === 0) return [message("table-empty")];
  const excluding = shown ? 0 : rows.filter((row) => Number(row.excluded) > 0).length;
  const notes = noteTexts([...rows, { note }]).map((text) => message("row-notes", { notes: notesIn(text) }));
  return excluding > 0 ? [message("rows-exclude-cases", { count: excluding, rows: rows.length }), ...notes] : notes;
}

export const reasonCountNote = ({ cases, reason, varies }: ReasonCount): Diagnostic =>
  warning("cases-with-reason", { cases, varies, reason: reasonsIn(reason)[0] });
