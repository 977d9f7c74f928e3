import { InputError } from "../../common/errors.ts";
import { significant } from "../../common/numbers.ts";
import type { Value } from "../../common/values.ts";
import { quoted } from "../../common/words.ts";
import { at, type Diagnostic, warning } from "../../diagnostics/diagnostic.ts";
import { type Conversion, toSi } from "../si.ts";
import { normalizeText } from "../text/encoding.ts";
import type { HeadedColumn, HeadedTable } from "./headed-table.ts";

/** A dash or N/A. */
export const isBlankMark = (cell: string): boolean => /^(?:[-‐-―−ー－]*|n\/?a)$/i.test(cell);

export const conversionOf = ({ bracket }: HeadedColumn): Conversion | undefined =>
  bracket === undefined ? undefined : toSi(bracket);

/** Gives a cell in SI, or NaN. A cell that ends in % is a percentage, whatever its heading says. */
export function numberReaderOf(table: Pick<HeadedTable, "number">, column: HeadedColumn): (cell: string) => number {
  const { factor, unit } = conversionOf(column) ?? { factor: 1, unit: "" };
  return (cell) => {
    const isPercentage = unit === "" && /[%％]$/.test(cell);
    const value = table.number(isPercentage ? normalizeText(cell).slice(0, -1).trim() : cell);
    const scale = isPercentage ? 0.01 : factor;
    return scale === 1 ? value : significant(value * scale, 15);
  };
}

/** Such as 007, or more digits than a number keeps. */
const CODE = /^0\d|^\d{16,}$/;

/** `textRow` is the first cell that makes the column text. Among names 12 is a number, but 1.10 and 2E1 are text. */
export function carriedColumn(
  table: Pick<HeadedTable, "number">,
  column: HeadedColumn,
  isName: boolean,
): { values: Value[]; textRow?: number } {
  const numberIn = numberReaderOf(table, column);
  const { cells } = column;
  const numbers = cells.map((cell) => (isBlankMark(cell) ? null : numberIn(cell)));
  const textRow = numbers.findIndex(
    (number, row) =>
      number !== null && (Number.isNaN(number) || CODE.test(cells[row]) || (isName && String(number) !== cells[row])),
  );
  return textRow < 0 ? { values: numbers } : { values: cells.map((cell) => cell || null), textRow };
}

/** Ratios are often typed under a heading in %. */
export function percentWarnings(table: HeadedTable, column: HeadedColumn): Diagnostic[] {
  if (conversionOf(column)?.factor !== 0.01 || conversionOf(column)?.unit !== "") return [];
  const values = column.cells.map((cell) => Math.abs(table.number(cell))).filter((value) => value > 0);
  if (values.length === 0 || values.some((value) => value > 1)) return [];
  return [at(table.path, warning("ratios-under-percent", { title: column.title, value: values[0] }))];
}

/** In a file with decimal commas, 1.250 is read as 1250, but it may have been meant as 1.25. */
export function thousandsWarnings(table: HeadedTable, { name, cells }: HeadedColumn): Diagnostic[] {
  const row = cells.findIndex(
    (cell) => /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/.test(cell) && Math.abs(table.number(cell)) >= 1000,
  );
  if (row < 0) return [];
  const values = { name, cell: cells[row], value: table.number(cells[row]) };
  return [at(`${table.path}:${table.lines[row]}`, warning("thousands-mark", values))];
}

/** Throws if the number formats of a column show different units. */
export function checkFormatUnits({ path }: Pick<HeadedTable, "path">, { title, unitFault }: HeadedColumn): void {
  if (unitFault) throw new InputError(`${path}: in its column ${quoted(title)}, ${unitFault}`);
}

export function notANumber(name: string, cell: string): string {
  const fault = `${name} ${quoted(cell)} is not a number`;
  if (/^#[A-Z]/.test(cell))
    return `${fault}; mend its formula in the spreadsheet, or let that work it out, and save it again`;
  return `${fault}; ${/\d\s*\p{L}[\p{L}/]*$/u.test(cell) ? "give the number alone, with its unit in the heading, as in period (s)" : "mend it"}`;
}
