import { significant } from "../../common/numbers.ts";
import type { Value } from "../../common/values.ts";
import { type Message, message } from "../../diagnostics/diagnostic.ts";
import { notesIn } from "../../diagnostics/stored.ts";
import type { Caution } from "../../sweep/reduce/reason-counts.ts";
import { agreementNotes, publishedRowFinder, sourceNote, unmatchedNotes } from "./published.ts";
import type { Listing, ResultTable, Row } from "./shown-table.ts";
import { noteTexts } from "./shown-table.ts";

type Shown = [heading: string, valueIn: (row: Row) => Value];

const DETAIL = /^(?:min|max|jumps|clusters|residualSd|note)$/;

/** Sides of an interval that differ by less than this are shown as one half width, the larger. */
const EVEN = 1.25;

/** How far an interval reaches from its estimate: down and up, or one distance if those are about even. */
export function sidesOf(row: Row, estimate: string): number[] | undefined {
  const [low, value, high] = [row[`${estimate}Low`], row[estimate] as number, row[`${estimate}High`]];
  if (typeof low !== "number" || typeof high !== "number") return undefined;
  const sides = [value - low, high - value].map((each) => Number(each.toFixed(12)));
  const [down, up] = sides.map((each) => significant(each, 2));
  return Math.max(down, up) <= EVEN * Math.min(down, up) ? [Math.max(...sides)] : sides;
}

/** To two digits. */
function reachOf(row: Row, estimate: string): Value {
  const [down = null, up] = sidesOf(row, estimate)?.map((each) => significant(each, 2)) ?? [];
  // Rounding must not take an interval that stops at zero past it.
  const below = row[`${estimate}Low`] === 0 ? significant(Number(row[estimate]), 4) : down;
  return up === undefined ? down : `−${below} +${up}`;
}

/** The columns of a table that a reader wants first. */
export function headlineColumns({ keys, estimates, columns, published }: ResultTable): string[] {
  const covered = [...keys, ...estimates.flatMap((each) => [each, `${each}Low`, `${each}High`, `${each}Se`])];
  const others = columns.filter(
    (column) =>
      !estimates.includes(column) &&
      (published?.values.includes(column) || !(covered.includes(column) || DETAIL.test(column))),
  );
  return [...keys, ...estimates, ...others];
}

/** Those columns, with each estimate's interval and any published value. */
export function headlineOf(table: ResultTable): Listing {
  const { estimates, published, rows } = table;
  const inPublished = publishedRowFinder(table);
  const isPublished = (column: string): boolean => published?.values.includes(column) ?? false;
  const shown: Shown[] = [];
  for (const column of headlineColumns(table)) {
    shown.push([column, (row) => row[column]]);
    if (estimates.includes(column) && rows.some((row) => row[`${column}High`] !== null))
      shown.push(["±95%", (row) => reachOf(row, column)]);
    if (isPublished(column)) shown.push(["published", (row) => inPublished(row)?.[column] ?? null]);
  }
  return {
    columns: shown.map(([heading]) => heading),
    rows: rows.map((row) => shown.map(([, valueIn]) => valueIn(row))),
  };
}

/** On a table's published values. If they are not shown, it says how far the table is from them. */
export const publishedRemarks = (table: ResultTable, shown: boolean): Message[] =>
  table.published
    ? [sourceNote(table.published), ...(shown ? [] : agreementNotes(table)), ...unmatchedNotes(table)]
    : [];

/** What a reader must know of a table, even of one that is too long to show. */
export function notesOf({ rows }: ResultTable, shown: boolean): Message[] {
  if (rows.length === 0) return [message("table-empty")];
  const losing = shown ? 0 : rows.filter((row) => Number(row.excluded) > 0).length;
  const notes = noteTexts(rows).map((text) => message("row-notes", { notes: notesIn(text) }));
  return losing > 0 ? [message("rows-exclude-cases", { count: losing, rows: rows.length }), ...notes] : notes;
}

export const cautionText = ({ cases, reason }: Caution): Message => message("cases-with-reason", { cases, reason });
