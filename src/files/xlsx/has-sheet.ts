import { readFileSync } from "node:fs";
import { WORKBOOK_INDEX, workbookParts } from "../io/zip.ts";

/** False too where the file is missing, damaged or no workbook. */
export async function hasSheet(path: string, name: string): Promise<boolean> {
  try {
    return (await workbookParts(readFileSync(path)))[WORKBOOK_INDEX].includes(`"${name}"`);
  } catch {
    return false;
  }
}
