// A delimited file or a worksheet. Its rows are kept as lines, and split when asked for.

import Papa from "papaparse";
import { InputError } from "../../common/errors.ts";
import type { NumberFormat } from "../xlsx/number-format.ts";
import { numberReader, showsDecimalMark, withDecimalPoint } from "./decimal-mark.ts";
import { blankSplitter, delimiterOf } from "./delimiter.ts";
import { type Row, sampleOf } from "./lines.ts";
import { type LineReader, scanLines } from "./plain-lines.ts";

/** A worksheet's merges, formats and formulas. Rows and columns count from 0. */
export interface CellDetails {
  readonly merges: readonly Readonly<Record<"startRow" | "endRow" | "startCol" | "endCol", number>>[];
  formatAt(index: number, place: number): NumberFormat | undefined;
  formulaAt(index: number, place: number): string | undefined;
  isHidden(index: number): boolean;
}

export interface Sheet {
  readonly name: string | undefined;
  /** Undefined for a text file. */
  readonly cells?: CellDetails;
  /** In lines, blank ones too. */
  readonly length: number;
  /** Whether a cell keeps its column when one before it is empty. */
  readonly isDelimited: boolean;
  /** A few hundred rows, spread over the whole. */
  readonly sample: readonly Row[];
  /** `index` counts lines from 0. */
  cellsAt(index: number): string[];
  /** Parses a cell with this file's decimal mark, or gives NaN. */
  readonly number: (cell: string) => number;
  /** As `number`, with the decimal mark taken from some columns alone, if they show it. */
  numberAs(places: readonly number[]): (cell: string) => number;
  isNumber(cell: string | undefined): boolean;
  /** As `scanLines`. A line of numbers may still go to `other`. */
  scan(from: number, to: number, reader: Required<Omit<LineReader, "delimiter">>): void;
}

/** Joins cells whose quotes have been removed. */
const SEPARATOR = "\x1f";
const MOST_STRAY_QUOTES = 100;
const WINDOW = 200;

/** The rows that are not blank. */
export function rowsOf(sheet: Sheet, from = 0, to: number = sheet.length): Row[] {
  const rows: Row[] = [];
  for (let index = from; index < Math.min(to, sheet.length); index++) {
    const cells = sheet.cellsAt(index);
    if (cells.length > 0) rows.push({ line: index + 1, cells });
  }
  return rows;
}

function sheetOf(
  name: string | undefined,
  lines: readonly string[],
  splitter: string | ((line: string) => string[]),
  delimiter: string | undefined,
  skip = 0,
  details?: CellDetails,
): Sheet {
  const cellsAt = (index: number): string[] => {
    const cells = typeof splitter === "string" ? lines[index].split(splitter) : splitter(lines[index]);
    for (let i = 0; i < cells.length; i++) cells[i] = cells[i].trim();
    while (cells.length > 0 && cells[cells.length - 1] === "") cells.pop();
    return cells;
  };
  const sample = sampleOf(lines, skip).map((index) => ({ line: index + 1, cells: cellsAt(index) }));
  let cached: Sheet["number"] | undefined;
  const number = (): Sheet["number"] => {
    cached ??= numberReader(sample, delimiter);
    return cached;
  };
  const numberAs: Sheet["numberAs"] = (places) => {
    const rows = sample.map(({ line, cells }) => ({ line, cells: places.map((place) => cells[place] ?? "") }));
    return rows.some(({ cells }) => cells.some(showsDecimalMark)) ? numberReader(rows, delimiter) : number();
  };
  const scan: Sheet["scan"] = (from, to, reader) => {
    if (typeof splitter === "string" && number() === withDecimalPoint)
      scanLines(lines, from, to, { ...reader, delimiter: splitter });
    else for (let index = from; index < to; index++) reader.other(index);
  };
  return {
    name,
    length: lines.length,
    isDelimited: delimiter !== undefined,
    sample,
    cells: details,
    cellsAt,
    get number() {
      return number();
    },
    numberAs,
    isNumber: (cell) => cell !== undefined && !Number.isNaN(number()(cell)),
    scan,
  };
}

const joined = (cells: readonly string[]): string => cells.join(SEPARATOR).replaceAll("\n", " ");

/** The parser leaves the quotes of a cell that has a space before them. */
const withoutLateQuotes = (cell: string): string => (cell[0] <= " " ? cell.replace(/^\s+"(.*)"\s*$/, "$1") : cell);

/** Removes CSV quoting. A row of several lines is put on its first, so that line numbers stay right. */
function unquoted(lines: readonly string[], delimiter: string): string[] {
  const rows: string[] = [];
  for (let strays = 0; rows.length < lines.length; ) {
    const start = rows.length;
    Papa.parse<string[]>(lines.slice(start, start + WINDOW).join("\n"), {
      delimiter,
      newline: "\n",
      step({ data, errors }, parser) {
        // The row runs past this window, or has a stray quote, which must not swallow the lines after it.
        if (errors.length > 0) return parser.abort();
        rows.push(joined(data.map(withoutLateQuotes)));
        for (const cell of data)
          for (let at = cell.indexOf("\n"); at >= 0; at = cell.indexOf("\n", at + 1)) rows.push("");
      },
    });
    if (rows.length > start) continue;
    if (lines[start] !== "" && ++strays > MOST_STRAY_QUOTES)
      throw new InputError(`line ${start + 1}: its quotes do not pair up; save the file again as CSV`);
    rows.push(joined(lines[start].replaceAll('"', "").split(delimiter)));
  }
  return rows;
}

/** The lines must have been through `plainForms`. The first `skipLines` do not affect the choice of delimiter. */
export function parseSheet(
  lines: readonly string[],
  { skipLines = 0, fieldWidth }: { readonly skipLines?: number; readonly fieldWidth?: number } = {},
): Sheet {
  const delimiter = delimiterOf(skipLines > 0 ? lines.slice(skipLines) : lines);
  if (delimiter === undefined) return sheetOf(undefined, lines, blankSplitter(lines, fieldWidth), delimiter, skipLines);
  return delimitedSheet(lines, delimiter, skipLines);
}

export function delimitedSheet(lines: readonly string[], delimiter: string, skipLines = 0): Sheet {
  return lines.some((line) => line.includes('"'))
    ? sheetOf(undefined, unquoted(lines, delimiter), SEPARATOR, delimiter, skipLines)
    : sheetOf(undefined, lines, delimiter, delimiter, skipLines);
}

export const worksheet = (name: string, rows: readonly (readonly string[])[], details: CellDetails): Sheet =>
  sheetOf(name, rows.map(joined), SEPARATOR, SEPARATOR, 0, details);
