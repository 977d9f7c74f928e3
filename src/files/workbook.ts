import { InputError, within } from "../common/errors.ts";
import { quoted } from "../common/words.ts";
import { isZip, workbookIndex } from "./archives.ts";
import { linesAsTyped, linesOf } from "./lines.ts";
import { readInput } from "./read.ts";
import { delimitedSheet, parseSheet, type Sheet, worksheet } from "./sheet.ts";
import { decodeText, encodingWarnings, plainForms } from "./text.ts";

export interface Sheets {
  /** The visible ones that hold anything. */
  readonly sheets: readonly Sheet[];
  readonly warnings: readonly string[];
}

const isDate = (cell: unknown): cell is Date => cell instanceof Date && !Number.isNaN(cell.getTime());
const plainText = (cell: unknown): string => (isDate(cell) ? cell.toISOString() : plainForms(String(cell ?? "")));
const typedText = (cell: unknown): string =>
  isDate(cell)
    ? cell
        .toISOString()
        .replace("T", " ")
        .replace(/(?: 00:00:00)?\.\d+Z$/, "")
    : String(cell ?? "");

/** With `asShown`, text keeps its characters, and a cell is what the spreadsheet shows. */
export async function readWorkbook(bytes: Uint8Array, asShown = false): Promise<Sheets> {
  const { hiddenSheets, showCells } = await import("./shown-cells.ts");
  const hidden = hiddenSheets(await workbookIndex(bytes));
  const { default: readExcelFile } = await import("read-excel-file/node");
  const all = await readExcelFile(Buffer.from(bytes)).catch((error: Error) => {
    const why = error instanceof TypeError ? "a part of it is missing" : error.message;
    throw new InputError(`the workbook cannot be read (${why}); save it again as .xlsx or CSV`);
  });
  const filled = all.filter(({ data }) => data.some((row) => row.some((cell) => cell !== null)));
  const shown = filled.filter(({ sheet }) => !hidden.includes(sheet));
  if (asShown) showCells(bytes, shown);
  return {
    sheets: shown.map(({ sheet, data }) =>
      within(`sheet ${sheet}`, () =>
        worksheet(
          sheet,
          data.map((row) => row.map(asShown ? typedText : plainText)),
        ),
      ),
    ),
    warnings: filled.flatMap(({ sheet }) =>
      hidden.includes(sheet) ? `its sheet ${quoted(sheet)} is hidden, and is not read` : [],
    ),
  };
}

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
