import { existsSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../common/errors.ts";
import { hasSheet } from "../files/xlsx/has-sheet.ts";

export const WORKBOOK = "tables.xlsx";
export const ABOUT_SHEET = "About these tables";

/** Whether the folder's workbook was written by a run. It throws if `--xlsx` would replace one of the user's. */
export async function hasOwnWorkbook(folder: string, isWanted: boolean | undefined): Promise<boolean> {
  const path = join(folder, WORKBOOK);
  if (!existsSync(path)) return false;
  const isOwn = await hasSheet(path, ABOUT_SHEET);
  if (!isOwn && isWanted) throw new InputError(`${path}: no run wrote it, and --xlsx would replace it; move it away`);
  return isOwn;
}
