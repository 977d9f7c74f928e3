import { InputError } from "../../common/errors.ts";
import { isZip } from "../io/archives.ts";
import { readInput } from "../io/read.ts";
import { decodeText, encodingWarnings } from "../text/encoding.ts";
import { readWorkbook } from "../xlsx/read-workbook.ts";
import { linesAsTyped, linesOf } from "./lines.ts";
import { delimitedSheet, parseSheet, type Sheet, type Sheets } from "./sheet.ts";

/** For a table whose text must be kept as it was typed. Where it finds no delimiter, the text is made plain after all. */
export interface AsTyped {
  delimiterOf(lines: readonly string[]): string | undefined;
}

function textSheet(text: string, asTyped: AsTyped | undefined): Sheet {
  const typed = asTyped ? linesAsTyped(text) : [];
  const delimiter = asTyped?.delimiterOf(typed);
  return delimiter === undefined ? parseSheet(linesOf(text)) : delimitedSheet(typed, delimiter);
}

/** A text table or a workbook. Every error and warning names the file. */
export async function readSheets(path: string, asTyped?: AsTyped): Promise<Sheets> {
  const bytes = await readInput(path);
  try {
    if (isZip(bytes)) {
      const { sheets, warnings } = await readWorkbook(bytes, asTyped !== undefined);
      return { sheets, warnings: warnings.map((warning) => `${path}: ${warning}.`) };
    }
    const text = decodeText(bytes);
    if (text === undefined) throw new InputError("this is a binary file; save it as CSV or .xlsx");
    if (text.trim() === "") throw new InputError("the file is empty; save it again");
    return {
      sheets: [textSheet(text, asTyped)],
      warnings: encodingWarnings(bytes, text).map((warning) => `${path}: ${warning}.`),
    };
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`) : error;
  }
}
