import { readFileSync } from "node:fs";
import { workbookIndex } from "./archives.ts";

/** False too where the file is missing, damaged or no workbook. */
export async function hasSheet(path: string, name: string): Promise<boolean> {
  try {
    return (await workbookIndex(readFileSync(path))).includes(`"${name}"`);
  } catch {
    return false;
  }
}
