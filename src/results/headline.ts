import { unique } from "../common/collections.ts";
import { significant } from "../common/numbers.ts";
import type { Value } from "../common/values.ts";
import { counted, grouped } from "../common/words.ts";
import { PUBLISHED_TABLES } from "../design/published.ts";
import type { Caution } from "../sweep/cautions.ts";
import type { ResultTable } from "./result.ts";

export interface Headline {
  readonly columns: readonly string[];
  readonly rows: readonly (readonly Value[])[];
  readonly remarks: readonly string[];
}

const DETAIL = /^(?:min|max|p\d[\d_]*|jumps|clusters|residualSd|note)$/;

/** Sides of an interval that differ by less than this are shown as one half width, the larger. */
const EVEN = 1.25;

/** An interval as the distance from its estimate, to two digits. */
function reachOf(row: ResultTable["rows"][number], estimate: string): Value {
  const [low, value, high] = [row[`${estimate}Low`], row[estimate] as number, row[`${estimate}High`]];
  if (typeof low !== "number" || typeof high !== "number") return null;
  const [down, up] = [value - low, high - value].map((each) => significant(Number(each.toFixed(12)), 2));
  return Math.max(down, up) <= EVEN * Math.min(down, up) ? Math.max(down, up) : `−${down} +${up}`;
}

/** The columns of a table that a reader wants first: each estimate, its interval, and the paper's value. */
export function headlineOf(name: string, table: ResultTable, withPublished: boolean): Headline {
  const { keys, estimates, columns, rows } = table;
  const known = withPublished && Object.hasOwn(PUBLISHED_TABLES, name) ? PUBLISHED_TABLES[name] : undefined;
  const paper = !table.misnomer && known?.keys.toSorted().join() === keys.toSorted().join() ? known : undefined;
  type Shown = [heading: string, valueIn: (row: ResultTable["rows"][number]) => Value];
  const plain = (column: string): Shown => [column, (row) => row[column]];

  const shown = keys.map(plain);
  for (const estimate of estimates) {
    shown.push(plain(estimate));
    if (rows.some((row) => row[`${estimate}High`] !== null)) shown.push(["±95%", (row) => reachOf(row, estimate)]);
    if (paper?.values.includes(estimate))
      shown.push([
        "published",
        (row) => paper.rows.find((each) => keys.every((key) => each[key] === row[key]))?.[estimate] ?? null,
      ]);
  }
  const derived = estimates.flatMap((each) => [each, `${each}Low`, `${each}High`, `${each}Se`]);
  shown.push(
    ...columns
      .filter((column) => !keys.includes(column) && !derived.includes(column) && !DETAIL.test(column))
      .map(plain),
  );
  return {
    columns: shown.map(([heading]) => heading),
    rows: rows.map((row) => shown.map(([, valueIn]) => valueIn(row))),
    remarks: paper ? [`Published: ${paper.source}. ${paper.remark}`] : [],
  };
}

/** What a reader must know of a table, even of one that is too long to show. */
export function notesOf({ rows }: ResultTable, shown: boolean): string[] {
  if (rows.length === 0) return ["it has no rows; check its where"];
  const losing = shown ? 0 : rows.filter((row) => Number(row.excluded) > 0).length;
  const notes = unique(rows.flatMap((row) => (row.note ? String(row.note) : [])));
  return losing > 0
    ? [`cases are excluded from ${grouped(losing)} of its ${counted(rows.length, "row")}`, ...notes]
    : notes;
}

export const cautionText = ({ cases, reason }: Caution): string => `In ${counted(cases, "case")}: ${reason}.`;
