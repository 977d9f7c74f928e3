// A table whose columns are known by their headings, and may hold text: an inventory, or published values.

import { InputError, within } from "../../common/errors.ts";
import { LIMITS } from "../../common/limits.ts";
import { grouped, suggest } from "../../common/words.ts";
import { at, type Diagnostic, warning } from "../../diagnostics/diagnostic.ts";
import type { Row } from "../sheets/lines.ts";
import { readSheets } from "../sheets/read-sheets.ts";
import type { Sheet } from "../sheets/sheet.ts";
import { toSi } from "../si.ts";
import { normalizeText } from "../text/encoding.ts";
import { unitOfColumn } from "./format-units.ts";
import {
  delimiterForHeading,
  findHeadingRow,
  type IsWanted,
  isNumeral,
  mentionsUnit,
  type WarnAtLine,
} from "./heading.ts";
import { isWantedTitle, type NamedTitle, namedTitles, type WantedNames } from "./heading-names.ts";
import { type Heading, headingAt } from "./heading-rows.ts";
import { withoutSummaryRows } from "./summary-rows.ts";

export interface HeadedColumn extends NamedTitle {
  readonly cells: readonly string[];
  /** Set if the number formats of its cells show different units. */
  readonly unitFault?: string;
}

export interface HeadedTable {
  readonly path: string;
  readonly columns: readonly HeadedColumn[];
  /** The line of each row, from 1. */
  readonly lines: readonly number[];
  readonly warnings: readonly Diagnostic[];
  /** Parses a cell with the file's decimal mark, or gives NaN. */
  number(cell: string): number;
}

export interface WantedColumns extends WantedNames {
  /** The columns that must hold numbers. Only these decide the decimal mark, since a name may look like 1.1. */
  readonly numbers: readonly string[];
  /** The sheet that the user named. */
  readonly sheet?: string;
  /** The sheet to take if several have a heading. */
  readonly likelySheet?: string;
  /** A curve's points may sum up those above them by chance, so none is taken for a row of totals. */
  readonly isCurve?: boolean;
}

const LONGEST_CELL = 5000;
/** Ditto marks, which repeat the cell above. */
const DITTO = new Set(["〃", "″", "同上", "同", "仝", "々", "↑", "ditto", "Ditto"]);

export function sheetsNamed(path: string, sheets: readonly Sheet[], sheet: string | undefined): readonly Sheet[] {
  const titles = sheets.flatMap(({ name }) => name ?? []);
  if (sheet !== undefined && !titles.includes(sheet))
    throw new InputError(`${path}: it shows no sheet ${sheet}; ${suggest(sheet, titles)}`);
  return sheets.filter(({ name }) => sheet === undefined || name === sheet);
}

function headedSheet(path: string, sheets: readonly Sheet[], wanted: WantedColumns, isWanted: IsWanted): Sheet {
  const headed = sheetsNamed(path, sheets, wanted.sheet).filter((each) => findHeadingRow(each, isWanted));
  if (headed.length === 0)
    throw new InputError(
      `${path}: no heading was found; head its columns with names such as ${wanted.names.slice(0, 12).join(", ")}, or with names that the study's formulas read${wanted.columns ? ", or say in the study which column is which, as { file: FILE, columns: { period: T } }" : ""}`,
    );
  const chosen = headed.length === 1 ? headed[0] : headed.find(({ name }) => name === wanted.likelySheet);
  if (chosen) return chosen;
  throw new InputError(
    `${path}: its sheets ${headed.map(({ name }) => name).join(", ")} could each be meant; name one in the study, as { file: FILE, sheet: NAME }, or hide the others`,
  );
}

/** The rows under a heading, without comments and without repeats of the heading. */
export function* rowsUnder(path: string, sheet: Sheet, heading: Heading, warn: WarnAtLine): Generator<Row> {
  const width = heading.titles.length;
  const headingTexts = [heading.line, heading.lastLine].map((line) => sheet.cellsAt(line - 1).join());
  const hidden: number[] = [];
  let above: readonly string[] = [];
  for (let line = heading.lastLine + 1; line <= sheet.length; line++) {
    const cells = sheet.cellsAt(line - 1).map((cell, place) => (DITTO.has(cell) ? (above[place] ?? cell) : cell));
    if (cells.length === 0 || cells[0] === "```" || headingTexts.includes(cells.join())) continue;
    if (cells.length === 1 && width > 1 && /^(?:#\s|\/\/|※)/.test(cells[0])) {
      warn(line, warning("comment-row", { hasUnit: mentionsUnit(cells[0]) }));
      continue;
    }
    if (cells.length > width)
      throw new InputError(
        `${path}:${line}: this row has ${cells.length} cells, and the heading ${width}; head every column${sheet.name === undefined ? ", and quote any cell that holds the delimiter" : ""}`,
      );
    if (cells.some((cell) => cell.length > LONGEST_CELL))
      throw new InputError(
        `${path}:${line}: a cell has over ${grouped(LONGEST_CELL)} characters, the limit; shorten it`,
      );
    above = cells;
    if (sheet.cells?.isHidden(line - 1)) hidden.push(line);
    yield { line, cells };
  }
  if (hidden.length > 0) warn(hidden[0], warning("hidden-rows", { count: hidden.length }));
}

function dataRows(path: string, sheet: Sheet, heading: Heading, warn: WarnAtLine): Row[] {
  const rows: Row[] = [];
  for (const row of rowsUnder(path, sheet, heading, warn))
    if (rows.push(row) > LIMITS.inventoryRows || rows.length * heading.titles.length > LIMITS.inventoryCells)
      throw new InputError(
        `${path}: it has over ${grouped(LIMITS.inventoryRows)} rows or ${grouped(LIMITS.inventoryCells)} cells, the limit; split it, or drop columns`,
      );
  if (rows.length === 0) throw new InputError(`${path}:${heading.line}: there is no row under this heading; add one`);
  return rows;
}

/** If the heading gives no unit, the column takes the one that its number formats show. */
export function columnUnder(sheet: Sheet, title: NamedTitle, rows: readonly Row[]): HeadedColumn {
  const { place, bracket } = title;
  const cells = rows.map((row) => row.cells[place] ?? "");
  if (!sheet.cells) return { ...title, cells };
  const lines = rows.flatMap(({ line }, i) => (isNumeral(cells[i]) ? line : []));
  const { unit, fault } = unitOfColumn(sheet, place, lines, bracket);
  return { ...title, bracket: unit ?? bracket, unitFault: fault, cells };
}

/** Cells are kept as they were typed. Every error and warning names the file. */
export async function readHeadedTable(path: string, wanted: WantedColumns): Promise<HeadedTable> {
  const isWanted: IsWanted = (title) => isWantedTitle(title, wanted);
  const read = await readSheets(path, (lines) => delimiterForHeading(isWanted, lines));
  const sheet = headedSheet(path, read.sheets, wanted, isWanted);
  const names = findHeadingRow(sheet, isWanted) as Row;
  if (names.cells.length > LIMITS.tableColumns)
    throw new InputError(
      `${path}:${names.line}: it has over ${grouped(LIMITS.tableColumns)} columns, the limit; drop some`,
    );
  const heading = headingAt(sheet, names);
  const warnings = [...read.warnings];
  const warn: WarnAtLine = (line, each) => void warnings.push(at(`${path}:${line}`, each));
  if (read.sheets.length > 1 && wanted.sheet === undefined)
    warnings.push(at(path, warning("other-sheets-unread", { count: read.sheets.length, name: sheet.name })));
  for (const each of heading.warnings) warn(heading.line, each);

  const body = dataRows(path, sheet, heading, warn);
  const filled = heading.titles.filter(({ title, place }) => title !== "" || body.some(({ cells }) => cells[place]));
  const titles = within(`${path}:${heading.line}`, () => namedTitles(filled, wanted));
  const numeric = titles.filter(({ name, bracket }) => wanted.numbers.includes(name) || toSi(bracket ?? "?"));
  const numberIn = within(path, () => sheet.numberAs(numeric.map(({ place }) => place)));
  const number = (cell: string): number => numberIn(normalizeText(cell));
  const rows = wanted.isCurve ? body : withoutSummaryRows(sheet, body, number, warn);
  const columns = titles.map((title) => columnUnder(sheet, title, rows));
  return { path, columns, lines: rows.map(({ line }) => line), warnings, number };
}
