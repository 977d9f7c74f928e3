import { InputError, within } from "../common/errors.ts";
import { type NumberTable, numberTable } from "../files/number-table.ts";
import { readSheets } from "../files/sheet.ts";

/** Reads a file's one table of numbers, and hands it to `use`. Every error names the file. */
export async function withTableFile<T>(path: string, use: (table: NumberTable) => T): Promise<T> {
  const sheets = await readSheets(path);
  return within(path, () => {
    const tables = sheets.flatMap((sheet) => numberTable(sheet) ?? []);
    if (tables.length !== 1)
      throw new InputError(
        tables.length === 0 ? "it holds no table of numbers" : "several of its sheets hold numbers; keep only one",
      );
    return use(tables[0]);
  });
}

/** The columns whose heading matches. */
export const columnsLike = ({ labels = [] }: NumberTable, pattern: RegExp): number[] =>
  labels.flatMap((label, i) => (pattern.test(label) ? i : []));
