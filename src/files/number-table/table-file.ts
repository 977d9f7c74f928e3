import { InputError, within } from "../../common/errors.ts";
import { readSheets } from "../sheets/read-sheets.ts";
import { type NumberTable, numberTable, refuseNearNumbers, whyNoTable } from "./number-table.ts";

export type Warn = (text: string) => void;

/** Reads a file's one table of numbers, and hands it to `use`. Every error names the file. */
export async function withTableFile<T>(
  path: string,
  warn: Warn | undefined,
  use: (table: NumberTable) => T,
): Promise<T> {
  const { sheets, warnings } = await readSheets(path);
  for (const warning of warnings) warn?.(`Warning: ${warning}`);
  return within(path, () => {
    const tables = sheets.flatMap((sheet) => numberTable(sheet) ?? []);
    if (tables.length === 0) throw new InputError(sheets[0] ? whyNoTable(sheets[0]) : "the workbook shows nothing");
    if (tables.length > 1)
      throw new InputError("several of its sheets hold numbers; keep only one, or hide the others");
    refuseNearNumbers(tables[0]);
    return use(tables[0]);
  });
}
