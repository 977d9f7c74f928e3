// The cells of a headed table as numbers in SI.

import { InputError } from "../common/errors.ts";
import { significant } from "../common/numbers.ts";
import { quoted } from "../common/words.ts";
import type { HeadedColumn, HeadedTable } from "./headed-table.ts";
import { type Conversion, toSi } from "./si.ts";
import { plainForms } from "./text.ts";

/** How people mark a cell that has no number. */
export const isBlankMark = (cell: string): boolean => /^(?:[-‐-―−ー－]*|n\/?a)$/i.test(cell);

export const conversionOf = ({ bracket }: HeadedColumn): Conversion | undefined =>
  bracket === undefined ? undefined : toSi(bracket);

/** A cell in SI, or NaN. One that has its own % is a percentage, whether or not its heading says so. */
export function numberReaderOf(table: HeadedTable, column: HeadedColumn): (cell: string) => number {
  const { factor, unit } = conversionOf(column) ?? { factor: 1, unit: "" };
  return (cell) => {
    const isPercentage = unit === "" && /[%％]$/.test(cell);
    const value = table.number(isPercentage ? plainForms(cell).slice(0, -1).trim() : cell);
    const scale = isPercentage ? 0.01 : factor;
    return scale === 1 ? value : significant(value * scale, 15);
  };
}

/** A spreadsheet shows 0.05 as 5%, and holds 0.05. Under a heading in % that could be taken for 0.05%. */
export function percentDoubt(table: HeadedTable, column: HeadedColumn): string | undefined {
  if (conversionOf(column)?.factor !== 0.01 || conversionOf(column)?.unit !== "") return undefined;
  const values = column.cells.map((cell) => Math.abs(table.number(cell))).filter((value) => value > 0);
  if (values.length === 0 || values.some((value) => value >= 1)) return undefined;
  const doubt = `${table.path}: ${quoted(column.title)} has only numbers under 1, such as ${values[0]}`;
  if (!table.isWorkbook)
    return `${doubt}, which is read as ${values[0]}%. If they are ratios, take the % out of the heading.`;
  throw new InputError(
    `${doubt}, which may be ${values[0]}% or a cell formatted as ${significant(100 * values[0], 12)}%; take the % out of the heading, and give ratios or cells formatted as percentages`,
  );
}

export const notANumber = (name: string, cell: string): string =>
  `${name} ${quoted(cell)} is not a number; ${/\d\s*\p{L}[\p{L}/]*$/u.test(cell) ? "give the number alone, with its unit in the heading, as in period (s)" : "mend it"}`;
