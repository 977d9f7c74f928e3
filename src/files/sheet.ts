import Papa from "papaparse";
import { InputError } from "../common/errors.ts";
import { LIMITS } from "../common/limits.ts";
import { parseNumber } from "./number.ts";
import { readInput } from "./read.ts";
import { decodeText, plainForms } from "./text.ts";

export interface Row {
  /** From 1, as an editor counts. */
  readonly line: number;
  /** Trimmed, and without empty cells at the end. */
  readonly cells: readonly string[];
}

/** The rows of a delimited file or a worksheet that are not blank. */
export interface Sheet {
  readonly name: string | undefined;
  readonly rows: readonly Row[];
  /** A cell's number under this file's decimal mark, or NaN. */
  number(cell: string): number;
}

const COMMA_DECIMAL = /^[+-]?(?:\d{1,3}(?:[. ']\d{3})+|\d*),\d+(?:[eEdD][+-]?\d+)?$/;
const GROUPED = /^[+-]?\d{1,3}(?:[, ']\d{3})+(?:\.\d*)?$/;

/** One value on each line with a decimal comma looks like two columns of whole numbers. */
function isOneColumnWithCommas(lines: readonly string[]): boolean {
  const data = lines.filter((line) => /^[+-]?[\d,.]+(?:[eEdD][+-]?\d+)?$/.test(line));
  if (data.length < lines.length / 2 || !data.every((line) => COMMA_DECIMAL.test(line) || /^[+-]?\d+$/.test(line)))
    return false;
  if (data.some((line) => line.includes("."))) return false;
  const firsts = data.map((line) => Number.parseInt(line, 10));
  return !firsts.every((first, i) => i === 0 || first > firsts[i - 1]);
}

/** Judged from the last lines, since titles come first. Undefined means blanks. */
function delimiterOf(lines: readonly string[]): string | undefined {
  const declared = /^sep=(.)$/i.exec(lines[0]);
  if (declared) return declared[1];
  const sample = lines
    .slice(-2000)
    .map((line) => line.trim().replace(/"[^"]*"/g, "q"))
    .filter((line) => line !== "")
    .slice(-200);
  const most = (test: (line: string) => boolean): boolean => sample.filter(test).length > sample.length / 2;
  const marked = [";", "|"].find((mark) => most((line) => line.includes(mark)));
  if (marked) return marked;
  const spaced = most((line) => /\d[ \t]+[+-]?[\d.]/.test(line) && !/,[ \t]|[a-cf-z:]/i.test(line));
  if (most((line) => line.includes("\t") && !/\d +[+-]?\d*\.\d/.test(line))) return "\t";
  if (most((line) => line.includes(",")) && !spaced && !isOneColumnWithCommas(sample)) return ",";
  return undefined;
}

/** Takes over the arrays of cells. */
function rowsOf(table: readonly string[][]): Row[] {
  const rows: Row[] = [];
  let indent = Number.POSITIVE_INFINITY;
  table.forEach((cells, index) => {
    for (let i = 0; i < cells.length; i++) cells[i] = cells[i].trim();
    while (cells.at(-1) === "") cells.pop();
    if (cells.length === 0) return;
    if (indent > 0)
      indent = Math.min(
        indent,
        cells.findIndex((cell) => cell !== ""),
      );
    rows.push({ line: index + 1, cells });
  });
  return indent > 0 ? rows.map(({ line, cells }) => ({ line, cells: cells.slice(indent) })) : rows;
}

function sheetOf(name: string | undefined, rows: readonly Row[]): Sheet {
  const some = (test: (cell: string) => boolean): boolean => rows.slice(-5000).some((row) => row.cells.some(test));
  const hasPoint = some(
    (cell) => cell.includes(".") && !/^[+-]?[1-9]\d{0,2}\.\d{3}$/.test(cell) && !Number.isNaN(parseNumber(cell)),
  );
  const commas = !hasPoint && some((cell) => COMMA_DECIMAL.test(cell));
  const number = (cell: string): number => {
    if (commas) {
      if (COMMA_DECIMAL.test(cell)) return parseNumber(cell.replace(/[. ']/g, "").replace(",", "."));
      return cell.includes(".") ? Number.NaN : parseNumber(GROUPED.test(cell) ? cell.replace(/[ ']/g, "") : cell);
    }
    const value = parseNumber(cell);
    return Number.isNaN(value) && hasPoint && GROUPED.test(cell) ? parseNumber(cell.replace(/[, ']/g, "")) : value;
  };
  return { name, rows, number };
}

/** Splits lines, which have been through plainForms, at their delimiter. */
export function parseSheet(lines: readonly string[]): Sheet {
  const delimiter = delimiterOf(lines);
  if (delimiter === undefined) {
    const split = (line: string): string[] =>
      line
        .trim()
        .split(/\s+/)
        .map((cell) => cell.replace(/^"(.*)"$/, "$1"));
    return sheetOf(undefined, rowsOf(lines.map(split)));
  }
  if (!lines.some((line) => line.includes('"')))
    return sheetOf(undefined, rowsOf(lines.map((line) => line.split(delimiter))));
  // A stray quote in a title must not swallow the lines after it.
  const balanced = lines.map((line) =>
    line.includes('"') && line.split('"').length % 2 === 0 ? line.replaceAll('"', "") : line,
  );
  return sheetOf(undefined, rowsOf(Papa.parse<string[]>(balanced.join("\n"), { delimiter, newline: "\n" }).data));
}

export const isZip = (bytes: Uint8Array): boolean => bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] <= 5;

export async function readWorkbook(bytes: Uint8Array): Promise<Sheet[]> {
  const { checkWorkbookSize } = await import("./archives.ts");
  await checkWorkbookSize(bytes);
  const { default: readExcelFile } = await import("read-excel-file/node");
  const sheets = await readExcelFile(Buffer.from(bytes)).catch((error: Error) => {
    throw new InputError(`the workbook cannot be read (${error.message}); save it again as .xlsx or CSV`);
  });
  const textOf = (cell: unknown): string =>
    cell instanceof Date ? cell.toISOString() : plainForms(String(cell ?? ""));
  return sheets.map(({ sheet, data }) => sheetOf(sheet, rowsOf(data.map((row) => row.map(textOf)))));
}

/** The sheets of a text table or a workbook that hold anything. Every error names the file. */
export async function readSheets(path: string): Promise<Sheet[]> {
  const bytes = await readInput(path);
  try {
    const text = isZip(bytes) ? "" : decodeText(bytes);
    if (text === undefined) throw new InputError("this is a binary file; save it as CSV or .xlsx");
    return (isZip(bytes) ? await readWorkbook(bytes) : [parseSheet(linesOf(text))]).filter(
      (sheet) => sheet.rows.length > 0,
    );
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`) : error;
  }
}

export function linesOf(text: string): string[] {
  const lines = plainForms(text).split("\n", LIMITS.samples * 2 + 1);
  if (lines.length > LIMITS.samples * 2) throw new InputError(`it has over ${LIMITS.samples * 2} lines, the limit`);
  return lines;
}
