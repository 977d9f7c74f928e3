// The table that a one-shot command writes, as CSV or as a workbook.

import { InputError } from "../common/errors.ts";
import type { RowStream } from "../common/row-stream.ts";
import type { Value } from "../common/values.ts";
import { engineVersion } from "../common/version.generated.ts";
import { counted } from "../common/words.ts";
import { type Diagnostic, textOf } from "../diagnostics/diagnostic.ts";
import { checkReplaceable } from "../files/io/replace.ts";
import { writeAtomically } from "../files/io/write.ts";
import { hasSheet } from "../files/xlsx/has-sheet.ts";
import { writeRows } from "../tables/write-rows.ts";

export interface TableOut {
  /** The name of the workbook's sheet, by which an earlier output is recognised. */
  readonly kind: string;
  /** Whether a CSV file that starts like this is an earlier output. */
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

/** `about` goes on a workbook's second sheet. A CSV file from synthetic records has one more column, which says so. */
export async function writeTable(
  path: string,
  { kind }: TableOut,
  table: RowStream,
  about: readonly Value[][],
  synthetic: boolean,
): Promise<void> {
  if (!isWorkbook(path)) return writeRows(path, table, synthetic ? "synthetic" : undefined);
  const { columns, length, rows } = table;
  if (columns.length > EXCEL.columns || length > EXCEL.rows)
    throw new InputError(
      `${path}: ${counted(length, "row")} of ${counted(columns.length, "column")} are more than a sheet holds; write CSV`,
    );
  const cells = new Float64Array(length * columns.length);
  let filled = 0;
  rows((row) => cells.set(row, columns.length * filled++));
  const rowAt = (i: number): number[] => Array.from(cells.subarray(i * columns.length, (i + 1) * columns.length));
  const titles = synthetic ? ["From synthetic records"] : [];
  const sheets = [
    { name: kind, titles, columns, length, rowAt },
    { name: aboutSheet(kind), titles, columns: ["key", "value"], length: about.length, rowAt: (i: number) => about[i] },
  ];
  const { workbookBytes } = await import("../files/xlsx/write-workbook.ts");
  writeAtomically(path, await workbookBytes(sheets));
}

export const aboutRows = (facts: object, diagnostics: readonly Diagnostic[]): Value[][] => [
  ["quakesweep", engineVersion],
  ...Object.entries(facts).filter(([, value]) => value !== undefined),
  ...diagnostics.map((each) => ["warning", textOf(each)]),
];
