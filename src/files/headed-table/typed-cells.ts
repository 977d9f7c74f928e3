// The cells of a headed table as numbers in SI.

import { InputError } from "../../common/errors.ts";
import { significant } from "../../common/numbers.ts";
import { quoted } from "../../common/words.ts";
import { type Conversion, toSi } from "../si.ts";
import { plainForms } from "../text/encoding.ts";
import type { HeadedColumn, HeadedTable } from "./headed-table.ts";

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

/** Ratios are often typed under a heading in %. */
export function percentDoubts(table: HeadedTable, column: HeadedColumn): string[] {
  if (conversionOf(column)?.factor !== 0.01 || conversionOf(column)?.unit !== "") return [];
  const values = column.cells.map((cell) => Math.abs(table.number(cell))).filter((value) => value > 0);
  if (values.length === 0 || values.some((value) => value > 1)) return [];
  return [
    `${table.path}: ${quoted(column.title)} has no number over 1, and its ${values[0]} is read as ${values[0]}%. If they are ratios, take the % out of the heading.`,
  ];
}

/** A mark before three digits may have been meant for a decimal one, in a file that has the other. */
export function thousandsDoubts(table: HeadedTable, { name, cells }: HeadedColumn): string[] {
  const row = cells.findIndex(
    (cell) => /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/.test(cell) && Math.abs(table.number(cell)) >= 1000,
  );
  return row < 0
    ? []
    : [
        `${table.path}:${table.lines[row]}: ${name} ${cells[row]} is read as ${table.number(cells[row])}, with a thousands mark.`,
      ];
}

/** For a column whose numbers are used. */
export function checkShownUnits({ path }: Pick<HeadedTable, "path">, { title, unitFault }: HeadedColumn): void {
  if (unitFault) throw new InputError(`${path}: in its column ${quoted(title)}, ${unitFault}`);
}

export function notANumber(name: string, cell: string): string {
  const fault = `${name} ${quoted(cell)} is not a number`;
  if (/^#[A-Z]/.test(cell))
    return `${fault}; mend its formula in the spreadsheet, or let that work it out, and save it again`;
  return `${fault}; ${/\d\s*\p{L}[\p{L}/]*$/u.test(cell) ? "give the number alone, with its unit in the heading, as in period (s)" : "mend it"}`;
}
