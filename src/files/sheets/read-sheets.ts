import { InputError } from "../../common/errors.ts";
import { at, type Diagnostic, warning } from "../../diagnostics/diagnostic.ts";
import { isZip } from "../io/archives.ts";
import { readInput } from "../io/read.ts";
import { decodeText, encodingWarnings } from "../text/encoding.ts";
import { readWorkbook } from "../xlsx/read-workbook.ts";
import { linesAsTyped, linesOf } from "./lines.ts";
import { delimitedSheet, parseSheet, type Sheet } from "./sheet.ts";

type FindDelimiter = (lines: readonly string[]) => string | undefined;

function textSheet(text: string, findDelimiter: FindDelimiter | undefined): Sheet {
  const typed = findDelimiter ? linesAsTyped(text) : [];
  const delimiter = findDelimiter?.(typed);
  return delimiter === undefined ? parseSheet(linesOf(text)) : delimitedSheet(typed, delimiter);
}

/**
 * The visible sheets of a workbook, or a text table. Every error and warning names the file.
 * With `findDelimiter` the text is kept as it was typed. Otherwise it is normalized by `plainForms`.
 */
export async function readSheets(
  path: string,
  findDelimiter?: FindDelimiter,
): Promise<{ sheets: Sheet[]; warnings: Diagnostic[] }> {
  const bytes = await readInput(path);
  try {
    if (isZip(bytes)) {
      const { sheets, hidden } = await readWorkbook(bytes, findDelimiter !== undefined);
      return { sheets, warnings: hidden.map((name) => at(path, warning("hidden-sheet", { name, isSentence: true }))) };
    }
    const text = decodeText(bytes);
    if (text === undefined) throw new InputError("this is a binary file; save it as CSV or .xlsx");
    if (text.trim() === "") throw new InputError("the file is empty; save it again");
    const warnings = encodingWarnings(bytes, text).map((each) => at(path, each));
    return { sheets: [textSheet(text, findDelimiter)], warnings };
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`) : error;
  }
}
