// Takes columns out of a table of numbers, and explains any cell that is not a number.

import { InputError } from "../../common/errors.ts";
import { LIMITS } from "../../common/limits.ts";
import { quoted } from "../../common/words.ts";
import { FORTRAN_FORMAT } from "../sheets/delimiter.ts";
import type { Row } from "../sheets/lines.ts";
import { isBlank, type NumberTable } from "./number-table.ts";
import { evenStep } from "./time-step.ts";

export class UnknownHeaderError extends InputError {
  /** The lines of that header. */
  readonly lines: number;

  constructor(message: string, lines: number) {
    super(message);
    this.lines = lines;
  }
}

const MOST_HEADER_ROWS = 300;

/** The cells of a row of data. A negative `row` counts from the end. */
export const rowCells = ({ sheet, lines }: NumberTable, row: number): string[] =>
  sheet.cellsAt((lines.at(row) ?? 0) - 1);

const sampledRows = ({ sheet, lines }: NumberTable): Row[] =>
  sheet.sample.filter(({ line }) => line >= lines[0] && line <= lines[lines.length - 1]);

const isProse = (cells: readonly string[]): boolean => {
  const text = cells.join(" ").slice(0, 300);
  return (
    FORTRAN_FORMAT.test(text) || (text.match(/(?<![\d#/])\p{L}{3,}|\p{Lo}/gu)?.length ?? 0) > Number(/\d/.test(text))
  );
};

/** What is wrong with a row's cells. Undefined if the row only has too few or too many. */
function cellProblem({ sheet, places, lines }: NumberTable, row: number, column: number): string | undefined {
  const line = lines[row];
  const cells = sheet.cellsAt(line - 1);
  const bad = [places[column], ...places].map((place) => cells[place]).find((cell) => cell && !sheet.isNumber(cell));
  if (bad?.endsWith("…")) return `line ${line} is not a whole number of fields`;
  if (bad) return `line ${line}: ${quoted(bad)} is not a number`;
  return cells[places[column]] === "" ? `line ${line}: a cell is empty` : undefined;
}

function errorAt(table: NumberTable, row: number, column: number): InputError {
  const { values, width, lines, places } = table;
  const cellsOf = (each: number): string[] => rowCells(table, each);
  const isFlawed = (each: number): boolean => values.slice(each * width, (each + 1) * width).some(Number.isNaN);
  const inCell = cellProblem(table, row, column);
  if (!inCell && row === lines.length - 1)
    return new InputError(`line ${lines[row]} stops short, so the file may be cut off; mend or remove that line`);
  const flaw = inCell ?? `line ${lines[row]} has ${cellsOf(row).length} values, but most have ${places[width - 1] + 1}`;

  const flawed = [...lines.slice(0, -2).slice(0, MOST_HEADER_ROWS).keys()].filter(isFlawed);
  const end = flawed.at(-1) ?? -1;
  const hasWords = flawed.some((each) => each > 0 && isProse(cellsOf(each)));
  const isRagged = flawed.filter((each) => cellsOf(each).length !== cellsOf(end + 1).length).length > end / 2;
  if (end >= row && end < Math.max(40, lines.length / 3) && (hasWords || isRagged))
    return new UnknownHeaderError(
      `${flaw}, and the table seems to start at line ${lines[end + 1]}`,
      lines[end + 1] - 1,
    );
  if (isProse(cellsOf(row)) && row > 0)
    return new InputError(`${flaw}, and seems to start another table; save each table as a file of its own`);
  return new InputError(`${flaw}; mend that line`);
}

/** One column, with NaN where it has no number. */
export function rawColumn({ values, width, lines }: NumberTable, index: number): Float64Array {
  const column = new Float64Array(lines.length);
  for (let row = 0; row < column.length; row++) column[row] = values[row * width + index];
  return column;
}

function checked(column: Float64Array, table: NumberTable, index: number): Float64Array {
  if (column.includes(Number.NaN)) throw errorAt(table, column.findIndex(Number.isNaN), index);
  return column;
}

export const columnOf = (table: NumberTable, index: number): Float64Array =>
  checked(rawColumn(table, index), table, index);

export const firstColumnStep = (table: NumberTable): number => evenStep(columnOf(table, 0), table.lines);

const FEWEST_ROWS = 16;

/** A column's length: up to its last filled cell if it ends well before the others, and otherwise all rows. */
export function columnLength({ sheet, places, lines, values, width }: NumberTable, index: number): number {
  const isEmpty = (row: number): boolean =>
    Number.isNaN(values[row * width + index]) && isBlank(sheet.cellsAt(lines[row] - 1)[places[index]]);
  let height = lines.length;
  while (height > 0 && isEmpty(height - 1)) height--;
  // A column that is short by one row means that the file was cut off.
  return height >= FEWEST_ROWS && height < lines.length - 1 ? height : lines.length;
}

export const filledColumn = (table: NumberTable, index: number): Float64Array =>
  checked(rawColumn(table, index).subarray(0, columnLength(table, index)), table, index);

/** The first column outside the table that holds many numbers. */
export function placeBeside(table: NumberTable): number | undefined {
  const isBeside = (cell: string, place: number): boolean =>
    !table.places.includes(place) && table.sheet.isNumber(cell);
  const beside = sampledRows(table)
    .map(({ cells }) => cells.findIndex(isBeside))
    .filter((place) => place >= 0);
  return beside.length >= FEWEST_ROWS ? beside[0] : undefined;
}

/** Every number, row after row. The last row may be short. */
export function wrappedValues(table: NumberTable): Float64Array {
  const { values, width, places } = table;
  const filled = rowCells(table, -1).length;
  const length = values.length - places.filter((place) => place >= filled).length;
  const flawed = values.findIndex(Number.isNaN);
  if (flawed >= 0 && flawed < length) throw errorAt(table, Math.floor(flawed / width), flawed % width);
  return values.slice(0, length);
}

export function emptyHeadings(table: NumberTable): string[] {
  const { sheet, heading, labels, places } = table;
  if (!labels || !sheet.isDelimited) return [];
  const body = sampledRows(table);
  const names = heading.at(-1)?.cells.slice(0, LIMITS.tableColumns) ?? [];
  return names.filter((name, place) => name && !places.includes(place) && body.every(({ cells }) => !cells[place]));
}

export const columnsLike = ({ labels = [] }: NumberTable, pattern: RegExp): number[] =>
  labels.flatMap((label, i) => (pattern.test(label) ? i : []));
