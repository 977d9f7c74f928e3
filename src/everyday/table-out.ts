// The one table that an everyday job writes, as CSV or as a workbook.

import { InputError } from "../common/errors.ts";
import type { Value } from "../common/values.ts";
import { engineVersion } from "../common/version.generated.ts";
import { counted } from "../common/words.ts";
import { csvOf } from "../files/csv.ts";
import { hasSheet } from "../files/has-sheet.ts";
import { checkReplaceable } from "../files/replace.ts";
import { writeWhole } from "../files/write.ts";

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

/** A workbook has `about` on a second sheet. A synthetic table has a column more, which says so. */
export async function writeTable(
  path: string,
  { kind }: TableOut,
  { columns, rows }: { readonly columns: readonly string[]; readonly rows: readonly (readonly Value[])[] },
  about: readonly (readonly Value[])[],
  synthetic: boolean,
): Promise<void> {
  if (!isWorkbook(path)) return writeWhole(path, csvOf(columns, rows, synthetic ? "synthetic" : undefined));
  if (columns.length > EXCEL.columns || rows.length > EXCEL.rows)
    throw new InputError(
      `${path}: ${counted(rows.length, "row")} of ${counted(columns.length, "column")} are more than a sheet holds; write CSV`,
    );
  const { workbookBytes } = await import("../files/write-workbook.ts");
  const titles = synthetic ? ["From synthetic records"] : [];
  const sheets = [
    { name: kind, titles, columns, length: rows.length, rowAt: (i: number) => rows[i] },
    { name: aboutSheet(kind), titles, columns: ["key", "value"], length: about.length, rowAt: (i: number) => about[i] },
  ];
  writeWhole(path, await workbookBytes(sheets));
}

export const aboutRows = (facts: object, warnings: readonly string[]): Value[][] => [
  ["quakesweep", engineVersion],
  ...Object.entries(facts).filter(([, value]) => value !== undefined),
  ...warnings.map((warning) => ["warning", warning]),
];
