import { haveSameMembers, unique } from "../common/collections.ts";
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

type Row = ResultTable["rows"][number];
type Shown = [heading: string, valueIn: (row: Row) => Value];

const DETAIL = /^(?:min|max|p\d[\d_]*|jumps|clusters|residualSd|note)$/;

/** Sides of an interval that differ by less than this are shown as one half width, the larger. */
const EVEN = 1.25;

/** An interval as the distance from its estimate, to two digits. */
function reachOf(row: Row, estimate: string): Value {
  const [low, value, high] = [row[`${estimate}Low`], row[estimate] as number, row[`${estimate}High`]];
  if (typeof low !== "number" || typeof high !== "number") return null;
  const [down, up] = [value - low, high - value].map((each) => significant(Number(each.toFixed(12)), 2));
  return Math.max(down, up) <= EVEN * Math.min(down, up) ? Math.max(down, up) : `−${down} +${up}`;
}

/** The paper's table of this name, if the two hold the same thing by the same keys. */
function paperFor(name: string, { keys, misnomer }: ResultTable): (typeof PUBLISHED_TABLES)[string] | undefined {
  if (misnomer || !Object.hasOwn(PUBLISHED_TABLES, name)) return undefined;
  return haveSameMembers(PUBLISHED_TABLES[name].keys, keys) ? PUBLISHED_TABLES[name] : undefined;
}

/** The columns of a table that a reader wants first: each estimate, its interval, and the paper's value. */
export function headlineOf(name: string, table: ResultTable, withPublished: boolean): Headline {
  const { keys, estimates, columns, rows } = table;
  const paper = withPublished ? paperFor(name, table) : undefined;
  const inPaper = (row: Row): Row | undefined =>
    paper?.rows.find((each) => keys.every((key) => each[key] === row[key]));
  const plain = (column: string): Shown => [column, (row) => row[column]];

  const shown = keys.map(plain);
  for (const estimate of estimates) {
    shown.push(plain(estimate));
    if (rows.some((row) => row[`${estimate}High`] !== null)) shown.push(["±95%", (row) => reachOf(row, estimate)]);
    if (paper?.values.includes(estimate)) shown.push(["published", (row) => inPaper(row)?.[estimate] ?? null]);
  }
  const covered = [...keys, ...estimates.flatMap((each) => [each, `${each}Low`, `${each}High`, `${each}Se`])];
  for (const column of columns) if (!covered.includes(column) && !DETAIL.test(column)) shown.push(plain(column));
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
