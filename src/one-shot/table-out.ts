// The one table that an everyday job writes, as CSV or as a workbook.

import { InputError } from "../common/errors.ts";
import type { RowStream } from "../common/row-stream.ts";
import type { Value } from "../common/values.ts";
import { engineVersion } from "../common/version.generated.ts";
import { counted } from "../common/words.ts";
import { checkReplaceable } from "../files/io/replace.ts";
import { writeWhole } from "../files/io/write.ts";
import { csvOf } from "../files/text/csv.ts";
import { hasSheet } from "../files/xlsx/has-sheet.ts";
import type { SheetContent } from "../files/xlsx/write-workbook.ts";
import { writeRows } from "../tables/write-rows.ts";

export interface TableOut {
  /** Names the workbook's sheet, by which an earlier one is known. */
  readonly kind: string;
  /** Is shown the start of a CSV file. */
  isOwn(head: string): boolean;
}

const isWorkbook = (path: string): boolean => /\.xlsx$/i.test(path);
const aboutSheet = (kind: string): string => `About this ${kind}`;

export async function checkTablePath(path: string, { kind, isOwn }: TableOut): Promise<void> {
  if (!/\.(?:csv|xlsx)$/i.test(path))
    throw new InputError(`${path}: a table is a CSV file or a workbook; end its name with .csv or .xlsx`);
  const isOwnWorkbook = isWorkbook(path) && (await hasSheet(path, aboutSheet(kind)));
  checkReplaceable(path, (head) => (isWorkbook(path) ? isOwnWorkbook : isOwn(head)));
}

const EXCEL = { columns: 16_384, rows: 1_048_575 };

type About = readonly (readonly Value[])[];

function checkSheetSize(path: string, columns: readonly string[], length: number): void {
  if (columns.length > EXCEL.columns || length > EXCEL.rows)
    throw new InputError(
      `${path}: ${counted(length, "row")} of ${counted(columns.length, "column")} are more than a sheet holds; write CSV`,
    );
}

async function writeWorkbook(
  path: string,
  kind: string,
  table: Pick<SheetContent, "columns" | "length" | "rowAt">,
  about: About,
  synthetic: boolean,
): Promise<void> {
  const { workbookBytes } = await import("../files/xlsx/write-workbook.ts");
  const titles = synthetic ? ["From synthetic records"] : [];
  const sheets = [
    { name: kind, titles, ...table },
    { name: aboutSheet(kind), titles, columns: ["key", "value"], length: about.length, rowAt: (i: number) => about[i] },
  ];
  writeWhole(path, await workbookBytes(sheets));
}

/** A workbook has `about` on a second sheet. A synthetic table has a column more, which says so. */
export async function writeTable(
  path: string,
  { kind }: TableOut,
  { columns, rows }: { readonly columns: readonly string[]; readonly rows: readonly (readonly Value[])[] },
  about: About,
  synthetic: boolean,
): Promise<void> {
  if (!isWorkbook(path)) return writeWhole(path, csvOf(columns, rows, synthetic ? "synthetic" : undefined));
  checkSheetSize(path, columns, rows.length);
  return writeWorkbook(path, kind, { columns, length: rows.length, rowAt: (i) => rows[i] }, about, synthetic);
}

/** The same for rows that are not held. Only a workbook holds them, and a sheet's size bounds that. */
export async function writeStreamedTable(
  path: string,
  { kind }: TableOut,
  table: RowStream,
  about: About,
  synthetic: boolean,
): Promise<void> {
  if (!isWorkbook(path)) return writeRows(path, table, synthetic ? "synthetic" : undefined);
  const { columns, length, rows } = table;
  checkSheetSize(path, columns, length);
  const cells = new Float64Array(length * columns.length);
  let filled = 0;
  rows((row) => cells.set(row, columns.length * filled++));
  const rowAt = (i: number): number[] => Array.from(cells.subarray(i * columns.length, (i + 1) * columns.length));
  return writeWorkbook(path, kind, { columns, length, rowAt }, about, synthetic);
}

export const aboutRows = (facts: object, warnings: readonly string[]): Value[][] => [
  ["quakesweep", engineVersion],
  ...Object.entries(facts).filter(([, value]) => value !== undefined),
  ...warnings.map((warning) => ["warning", warning]),
];
