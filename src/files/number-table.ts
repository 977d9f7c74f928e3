import { InputError } from "../common/errors.ts";
import { LIMITS } from "../common/limits.ts";
import { quoted } from "../common/words.ts";
import type { Row, Sheet } from "./sheet.ts";

/** A block of numbers, and the rows above it. */
export interface NumberTable {
  readonly heading: readonly Row[];
  /** Each column's heading, where one can be told. */
  readonly labels: readonly string[] | undefined;
  /** Only the last row may be short. */
  readonly rows: readonly (readonly number[])[];
  readonly lines: readonly number[];
  readonly width: number;
}

const NO_VALUE = /^(?:[+-]?(?:nan|inf|infinity)|n\/?a|null|#[A-Z/0]+[!?]?)$/i;
const startsLikeNumber = (cell: string): boolean => /^[+-]?[.,]?\d/.test(cell);
const isRemark = (row: Row): boolean => /^(?:[#%!]|\/\/)/.test(row.cells[0]) && !/^#[A-Z/0]+[!?]?$/.test(row.cells[0]);

/** Joins a row of names to a row of units, and units that blanks have split from their names. */
function labelsOf(heading: readonly Row[], width: number): string[] | undefined {
  const joined = heading.slice(-2).map(({ cells }) => {
    const parts = cells.filter((cell, i) => i > 0 || !/^[#%!]$/.test(cell));
    if (parts.length === width) return parts;
    return width === 1
      ? [parts.join(" ")]
      : parts
          .join("\n")
          .replace(/\n(?=[([])/g, " ")
          .split("\n");
  });
  const [last, before] = joined.reverse();
  if (last?.length !== width) return undefined;
  const unitsOnly = last.every((cell) => /^[([]?(?:s|sec|ms|-|g|gal|k?N|[cm]?m(?:\/s.*)?|)[)\]]?$/i.test(cell));
  const labels =
    unitsOnly && before?.length === width
      ? before.map((name, i) => `${name} (${last[i].replace(/[()[\]]/g, "")})`)
      : last;
  // "(-)" says that a column has no unit.
  return labels.map((label) => label.replace(/^[#%!]\s*|\s*[([]-?[)\]]$/g, ""));
}

/** Drops the columns of remarks to the right of two or more columns of numbers: headed ones, with no number in them. */
function withoutNotes(sheet: Sheet): Sheet {
  const isNumber = (cell: string | undefined): boolean => !Number.isNaN(sheet.number(cell ?? ""));
  const first = sheet.rows.findIndex(({ cells }) => isNumber(cells[0]) && isNumber(cells[1]));
  const width = sheet.rows[first]?.cells.findLastIndex(isNumber) + 1;
  if (first < 1 || sheet.rows[first - 1].cells.length <= width) return sheet;
  const body = sheet.rows.slice(first).map(({ cells }) => cells.slice(width));
  const isRemarks =
    body.some((cells) => cells.length > 0) &&
    body.every((cells) => !cells.some((cell) => isNumber(cell) || NO_VALUE.test(cell)));
  return isRemarks
    ? {
        ...sheet,
        rows: sheet.rows.map((row, i) => (i < first - 1 ? row : { ...row, cells: row.cells.slice(0, width) })),
      }
    : sheet;
}

/** Undefined if the sheet is not mainly numbers. Anything else inside the block is an error, never skipped. */
export function numberTable(whole: Sheet): NumberTable | undefined {
  const sheet = withoutNotes(whole);
  const values = sheet.rows.map((row) => row.cells.map(sheet.number));
  const numeric = values.map((row) => !row.some(Number.isNaN));
  const first = numeric.indexOf(true);
  const last = numeric.lastIndexOf(true);
  const count = numeric.filter(Boolean).length;
  if (count < 2 || count < (sheet.rows.length - first) / 2 || count < first / 4) return undefined;

  const width = values[first].length;
  if (width > LIMITS.tableColumns) {
    throw new InputError(
      `line ${sheet.rows[first].line} has ${width} columns, and the limit is ${LIMITS.tableColumns}`,
    );
  }
  const rows: number[][] = [];
  const lines: number[] = [];
  for (let i = Math.max(0, first - 1); i < sheet.rows.length; i++) {
    const { line, cells } = sheet.rows[i];
    if (numeric[i]) {
      if (cells.length > width || (cells.length < width && i < last)) {
        throw new InputError(
          `line ${line} has ${cells.length} values, but line ${lines[0]} has ${width}; mend that line`,
        );
      }
      rows.push(values[i]);
      lines.push(line);
      continue;
    }
    // A row beside the block is a title or a footer only if it cannot be a damaged row of data.
    const partlyNumbers = i < first ? !values[i].every(Number.isNaN) : !Number.isNaN(values[i][0]) || cells[0] === "";
    const damagedEdge =
      (i > last && startsLikeNumber(cells[0]) && cells.length <= width) ||
      (cells.length === width &&
        !isRemark(sheet.rows[i]) &&
        (partlyNumbers || cells.every(startsLikeNumber) || cells.some((cell) => NO_VALUE.test(cell))));
    if (damagedEdge || (i > first && i < last && !isRemark(sheet.rows[i]))) {
      const cell = cells[values[i].findIndex(Number.isNaN)];
      throw new InputError(
        `line ${line}: ${cell === "" ? "a cell is empty" : `${quoted(cell)} is not a number`}; mend that line`,
      );
    }
  }
  const heading = sheet.rows.slice(0, first);
  return { heading, labels: labelsOf(heading, width), rows, lines, width };
}

/** One column, refusing a last row that stops short of it. */
export function columnOf(table: NumberTable, index: number): number[] {
  if (table.rows[table.rows.length - 1].length < table.width) {
    throw new InputError(
      `line ${table.lines.at(-1)} stops short, so the file may be cut off; mend or remove that line`,
    );
  }
  return table.rows.map((row) => row[index]);
}

/** The step of a time column. Times may be rounded in print, but must otherwise be even. */
export function evenStep(times: readonly number[], lines: readonly number[]): number {
  const mean = (times[times.length - 1] - times[0]) / (times.length - 1);
  const printed = [1, 0.1, 0.01, 0.001, 1e-4, 1e-5].find((unit) =>
    times.every((time) => Math.abs(time / unit - Math.round(time / unit)) < 1e-4),
  );
  const rounding =
    printed !== undefined && printed < mean / 3 && Math.abs(mean / printed - Math.round(mean / printed)) > 0.01;
  const tolerance = 0.02 * mean + (rounding ? printed : 0);
  if (!(mean > 0) || times.some((time, i) => Math.abs(time - times[0] - i * mean) > tolerance)) {
    const errors = times.map((time, i) => (i === 0 ? 0 : Math.abs(time - times[i - 1] - mean)));
    const worst = Math.max(1, errors.indexOf(errors.reduce((a, b) => Math.max(a, b))));
    throw new InputError(
      `line ${lines[worst]}: the time steps are uneven (${times[worst - 1]} is followed by ${times[worst]}); mend the line, or resample the record to one step`,
    );
  }
  // The roundest step, or sampling rate, that the printed times allow.
  const slack = (rounding ? printed : 0.002 * mean) / (times.length - 1);
  const candidates = [1, 2, 3, 4, 6].flatMap((digits) => [
    Number(mean.toPrecision(digits)),
    1 / Number((1 / mean).toPrecision(digits)),
  ]);
  return candidates.find((step) => Math.abs(step - mean) <= slack) ?? Number(mean.toPrecision(10));
}
