// Finds a sheet's block of numbers. A bad cell is kept as NaN, and is an error only if its column is used.

import { groupBy, unique } from "../../common/collections.ts";
import { InputError } from "../../common/errors.ts";
import { LIMITS } from "../../common/limits.ts";
import { grouped, quoted } from "../../common/words.ts";
import { FileError } from "../file-error.ts";
import { withFormatUnits } from "../headed-table/format-units.ts";
import type { Row } from "../sheets/lines.ts";
import { Doubles } from "../sheets/plain-lines.ts";
import { rowsOf, type Sheet } from "../sheets/sheet.ts";
import { splitUnit, toSi } from "../si.ts";
import { type Headings, headingsOf } from "./labels.ts";

export interface NumberTable extends Headings {
  readonly sheet: Sheet;
  /** The rows above the numbers. */
  readonly heading: readonly Row[];
  /** For each column of numbers, its index among a row's cells. */
  readonly places: readonly number[];
  /** The same for the columns of text. */
  readonly texts: readonly number[];
  readonly width: number;
  /** In row-major order. */
  readonly values: Float64Array;
  /** The line of each row, from 1. */
  readonly lines: readonly number[];
}

const MOST_HEADING_LINES = 300;
const MOST_VALUES = 8 * LIMITS.samples;

const NO_VALUE = /^(?:[+-]?(?:nan|inf|infinity)|n\/?a|null|#[A-Z/0]+[!?]?)$/i;
const STARTS_LIKE_NUMBER = /^(?!\d{2,4}[-/年]\d\d?[-/月]\d|\d\d?:\d\d)[+-]?[.,]?\d/;

/** Numbers that run together. Fortran prints stars for one that is too wide. */
const RUN_TOGETHER = /^(?:[+-]?(?:\d*\.\d|nan|inf)|\*{3}).{0,40}[+-]\d*\.\d/i;

/** The label of a row of statistics or settings, above or below the data. */
const ROW_LABEL =
  /^(?:dt|Δt|npts|max\w*|min\w*|mean|average|peak|pga|sum|total|std\w*|scale|time ?step|sampling|number of)(?![a-z])|^(?:最大|最小|平均|合計|時間刻み|データ数|倍率)/i;

/** Programs pad a short column with NaN. */
export const isBlank = (cell = ""): boolean => cell === "" || cell.toLowerCase() === "nan";

const isComment = ([first]: readonly string[]): boolean => /^(?:[#%!]|\/\/)/.test(first) && !NO_VALUE.test(first);

/** The columns in which a typical row has numbers, and those in which it has text. */
interface Shape {
  readonly numeric: readonly number[];
  readonly texts: readonly number[];
}

function typicalShape(sheet: Sheet, skip: number): Shape | undefined {
  const rows = sheet.sample.flatMap(({ line, cells }) => {
    const numeric = [...cells.keys()].filter((place) => sheet.isNumber(cells[place]));
    const texts = [...cells.keys()].filter((place) => !isBlank(cells[place]) && !sheet.isNumber(cells[place]));
    // In a blank-separated file, words with a number among them are a sentence.
    const isProse = !sheet.isDelimited && texts.some((place) => !/\d[-/:]\d/.test(cells[place]));
    return line > skip && numeric.length > 0 && !isProse && !isComment(cells) ? [{ numeric, texts }] : [];
  });
  const kinds = [...groupBy(rows, ({ numeric }) => numeric.join()).values()];
  const weight = (kind: typeof rows): number => kind.length + kind[0].numeric.length / (kind[0].numeric.length + 1);
  if (kinds.length === 0) return undefined;
  const commonest = kinds.reduce((a, b) => (weight(b) >= weight(a) ? b : a));
  const isText = (place: number): boolean =>
    commonest.filter(({ texts }) => texts.includes(place)).length > commonest.length / 2;
  return {
    numeric: commonest[0].numeric,
    texts: commonest[commonest.length - 1].texts.slice(0, LIMITS.tableColumns).filter(isText),
  };
}

const spanOf = (places: readonly number[]): number => places[places.length - 1] + 1;

function isDataRow({ isNumber, isDelimited }: Sheet, { numeric }: Shape, cells: readonly string[]): boolean {
  const isSentence = !isDelimited && spanOf(numeric) === 1 && !cells.slice(1).every(isNumber);
  const isComplete = numeric.every((place) => isNumber(cells[place])) && !isSentence;
  return isComplete || cells.every((cell) => cell === "" || isNumber(cell));
}

/** Such as "max, 3.1, 2.7". Only in a footer may the label stand to the right; at the top, text there is a note. */
function isLabelledRow({ numeric, texts }: Shape, cells: readonly string[], isFooter: boolean): boolean {
  const after = isFooter && cells.length === spanOf(numeric) + 1 ? cells.slice(-1) : [];
  return texts.length === 0 && [...cells.slice(0, numeric[0]), ...after].some((cell) => ROW_LABEL.test(cell));
}

/** A row next to the data counts as a title or a footer only if it cannot be a damaged row of data. */
function isDamagedRow({ isNumber, isDelimited }: Sheet, { numeric }: Shape, cells: readonly string[]): boolean {
  const own = numeric.map((place) => cells[place] ?? "");
  if (isComment(cells) || (!isDelimited && cells.length > spanOf(numeric))) return false;
  if (own.some((cell) => NO_VALUE.test(cell))) return true;
  if (!isDelimited && cells.length === 1 && RUN_TOGETHER.test(cells[0])) return true;
  if (/^\*+$/.test(own[0]) && own.filter(isNumber).length >= own.length / 2) return true;
  if (own.some(isNumber)) return own[0] === "" || /\d/.test(own[0]);
  return own.every((cell) => STARTS_LIKE_NUMBER.test(cell));
}

/** The first and the last line of data, from 0. */
function extentOf(sheet: Sheet, shape: Shape, skip: number): [first: number, last: number] {
  const isData = (index: number, isFooter: boolean): boolean => {
    const cells = sheet.cellsAt(index);
    return cells.length > 0 && !isLabelledRow(shape, cells, isFooter) && isDataRow(sheet, shape, cells);
  };
  const withDamaged = (from: number, step: number): number => {
    let edge = from;
    for (let index = from + step; index >= skip && index < sheet.length; index += step) {
      const cells = sheet.cellsAt(index);
      if (cells.length === 0) continue;
      if (isLabelledRow(shape, cells, step > 0) || !isDamagedRow(sheet, shape, cells)) break;
      edge = index;
    }
    return edge;
  };
  let [first, last] = [skip, sheet.length - 1];
  while (first < last && !isData(first, false)) first++;
  while (last > first && !isData(last, true)) last--;
  return [withDamaged(first, -1), withDamaged(last, 1)];
}

/** The typical row's columns of numbers, and the headed columns that have numbers only in some rows. */
function placesOf({ sample, isNumber, isDelimited }: Sheet, { numeric }: Shape, above: Row | undefined): number[] {
  if (!above || !isDelimited) return [...numeric];
  const body = sample.filter(({ line }) => line > above.line);
  const isSparse = (place: number): boolean =>
    above.cells[place] !== "" &&
    body.some(({ cells }) => isNumber(cells[place])) &&
    body.every(({ cells }) => isBlank(cells[place]) || isNumber(cells[place]));
  const gap = above.cells.indexOf("", spanOf(numeric));
  const headed = [...above.cells.keys()].slice(0, Math.min(gap < 0 ? Infinity : gap, LIMITS.tableColumns));
  return unique([...numeric, ...headed.filter(isSparse)]).sort((a, b) => a - b);
}

/** `validRows` counts the rows that have at least half of a typical row's numbers. */
function readBlock(
  sheet: Sheet,
  { numeric }: Shape,
  [first, last]: readonly number[],
  places: readonly number[],
  above: Row | undefined,
): Pick<NumberTable, "values" | "lines"> & { validRows: number } {
  const end = spanOf(places);
  const isHeadedPastEnd = sheet.isDelimited && Boolean(above?.cells[end]);
  const found = new Doubles();
  const lines: number[] = [];
  let validRows = 0;
  const add = (values: ArrayLike<number>, from: number, to: number): void => {
    found.append(values);
    for (let line = from + 1; line <= to; line++) lines.push(line);
    if (found.length > MOST_VALUES) throw new InputError(`it has over ${grouped(MOST_VALUES)} cells, the limit`);
  };
  const row = new Float64Array(places.length);
  const other = (index: number): void => {
    const cells = sheet.cellsAt(index);
    let numbers = 0;
    for (let i = 0; i < row.length; i++) {
      row[i] = places[i] < cells.length ? sheet.number(cells[places[i]]) : Number.NaN;
      if (!Number.isNaN(row[i])) numbers++;
    }
    if (cells.length === 0 || (numbers < row.length && isComment(cells))) return;
    // With one cell too many, or one too few between blanks, no cell's column is known.
    const isLong = !isHeadedPastEnd && sheet.isNumber(cells[end]);
    if (isLong || (!sheet.isDelimited && cells.length < end && index < last)) row.fill(Number.NaN);
    if (numbers >= numeric.length / 2) validRows++;
    add(row, index, index + 1);
  };
  const plain = (values: Float64Array, from: number, to: number): void => {
    validRows += to - from;
    add(values, from, to);
  };
  if (end === places.length) sheet.scan(first, last + 1, { width: end, plain, other });
  else for (let index = first; index <= last; index++) other(index);
  return { values: found.values, lines, validRows };
}

/** Undefined if the sheet is not mainly numbers. Its first `skip` lines are heading, whatever they hold. */
export function numberTable(sheet: Sheet, skip = 0): NumberTable | undefined {
  const shape = typicalShape(sheet, skip);
  if (!shape) return undefined;
  if (shape.numeric.length > LIMITS.tableColumns)
    throw new InputError(
      `it has ${shape.numeric.length} columns, and the limit is ${LIMITS.tableColumns}; if its rows are series, transpose it`,
    );
  const extent = extentOf(sheet, shape, skip);
  const heading = rowsOf(sheet, Math.max(0, extent[0] - MOST_HEADING_LINES), extent[0]);
  const places = placesOf(sheet, shape, heading.at(-1));
  const { values, lines, validRows } = readBlock(sheet, shape, extent, places, heading.at(-1));
  if (validRows < Math.max(2, lines.length / 2, heading.length / 4)) return undefined;
  const headings = headingsOf(heading, places, sheet.isDelimited);
  const texts = shape.texts.filter((place) => !places.includes(place));
  return withFormatUnits({ ...headings, sheet, heading, places, texts, width: places.length, values, lines });
}

/** Units in a column's group or in a title, which are not applied to it. */
export function unitsAbove({ heading, groups, labels }: NumberTable, column: number): string[] {
  const titles = heading.slice(0, labels ? -1 : undefined).filter(({ cells }) => cells.filter(Boolean).length === 1);
  return [groups[column], ...titles.map(({ cells }) => cells.join(" "))].flatMap((text) => {
    const { bracket = "" } = splitUnit(text);
    // The % of "h = 5%" is not a unit, and a lone capital is usually a label.
    const isUnit = /\p{L}|%/u.test(bracket) && !/^[A-Z]$/.test(bracket) && !/\d ?%$/.test(text);
    return isUnit && toSi(bracket) ? bracket : [];
  });
}

const WITH_UNIT = /^[+-]?[\d.,]{1,20}(?:e[+-]?\d+)? ?(?:m?s|sec|m?g|gal|[kM]?N|tf|Hz|%|[cm]?m(?:\/s.{0,3})?)$/i;
const WITHOUT_E = /^[+-]?\d*\.\d+[+-]\d{1,3}$/;
const OTHER_MARK = /^[+-]?\d*[.,]\d+(?:e[+-]?\d+)?$/i;

const MALFORMED = [
  [WITH_UNIT, "its cells carry units", "keep the unit in the heading alone"],
  [WITHOUT_E, "its exponents have no E", "write one before each"],
  [OTHER_MARK, "it has both decimal points and decimal commas", "use one of them"],
] as const;

/** Why most of these cells are not numbers, if they were meant to be. */
function malformedNumbers(cells: readonly string[]): FileError | undefined {
  for (const [pattern, problem, advice] of MALFORMED) {
    const alike = cells.filter((cell) => pattern.test(cell));
    if (alike.length > cells.length / 2) return new FileError(`${problem}, as in ${quoted(alike[0])}`, advice);
  }
  return undefined;
}

const ACCOUNTING_NEGATIVE = /^(?:\([\d.,]{1,20}\)|[▲△][\d.,]{1,20}|[\d.,]{1,20}-)$/;

function accountingNegatives(rows: readonly Row[]): FileError | undefined {
  const found = rows.flatMap(({ cells }) => cells.find((cell) => ACCOUNTING_NEGATIVE.test(cell)) ?? []);
  if (found.length <= Math.max(2, rows.length / 10)) return undefined;
  return new FileError(
    `its negative numbers are written as ${quoted(found[0])}`,
    "format the cells with a minus sign in front",
  );
}

/** For a sheet in which no table was found. */
export function numberFormatError({ sample, isNumber }: Sheet): FileError | undefined {
  const firstTexts = sample.map(({ cells }) => cells.find((cell) => !isNumber(cell)) ?? "");
  return accountingNegatives(sample) ?? malformedNumbers(firstTexts);
}

/** Columns of text are ignored, so a column of malformed numbers must be an error. */
export function refuseMalformedNumbers({ sheet, texts, lines }: NumberTable): void {
  const body = sheet.sample.filter(({ line }) => line >= lines[0]);
  const [error = accountingNegatives(body)] = texts.flatMap(
    (place) => malformedNumbers(body.map(({ cells }) => cells[place] ?? "")) ?? [],
  );
  if (error) throw error;
}
