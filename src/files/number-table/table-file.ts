import { InputError, within } from "../../common/errors.ts";
import type { Diagnostic } from "../../diagnostics/diagnostic.ts";
import { readSheets } from "../sheets/read-sheets.ts";
import { type NumberTable, numberFormatError, numberTable, refuseMalformedNumbers } from "./number-table.ts";

export type Warn = (diagnostic: Diagnostic) => void;

/** Reads a file's one table of numbers, and hands it to `use`. Every error names the file. */
export async function withTableFile<T>(
  path: string,
  warn: Warn | undefined,
  use: (table: NumberTable) => T,
): Promise<T> {
  const { sheets, warnings } = await readSheets(path);
  for (const each of warnings) warn?.(each);
  return within(path, () => {
    const tables = sheets.flatMap((sheet) => numberTable(sheet) ?? []);
    if (sheets.length === 0) throw new InputError("the workbook shows nothing");
    if (tables.length === 0) throw numberFormatError(sheets[0]) ?? new InputError("it holds no table of numbers");
    if (tables.length > 1)
      throw new InputError("several of its sheets hold numbers; keep only one, or hide the others");
    refuseMalformedNumbers(tables[0]);
    return use(tables[0]);
  });
}
