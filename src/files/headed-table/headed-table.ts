// A table whose columns are known by their headings, and may hold text: an inventory, or published values.

import { InputError, within } from "../../common/errors.ts";
import { LIMITS } from "../../common/limits.ts";
import { grouped, quoted, suggest } from "../../common/words.ts";
import type { Row } from "../sheets/lines.ts";
import { readSheets } from "../sheets/read-sheets.ts";
import type { Sheet } from "../sheets/sheet.ts";
import { toSi } from "../si.ts";
import { plainForms } from "../text/encoding.ts";
import { unitOfColumn } from "./format-units.ts";
import {
  delimiterBy,
  type Heading,
  headingAt,
  headingRowIn,
  type IsWanted,
  isNumeral,
  mentionsUnit,
} from "./heading.ts";
import { isWantedTitle, type NamedTitle, namedTitles, type WantedNames } from "./heading-names.ts";
import { withoutSummaries } from "./summary-rows.ts";

export interface HeadedColumn extends NamedTitle {
  readonly cells: readonly string[];
  /** Why its numbers cannot be used, if the units that its cells show disagree. */
  readonly unitFault?: string;
}

export interface HeadedTable {
  readonly path: string;
  readonly columns: readonly HeadedColumn[];
  /** Of each row, as an editor or a spreadsheet counts. */
  readonly lines: readonly number[];
  readonly warnings: readonly string[];
  /** Under the file's decimal mark, or NaN. */
  number(cell: string): number;
}

/** The heading is the row that has the most of the names. */
export interface Wanted extends WantedNames {
  /** The columns that must hold numbers. They tell the decimal mark, which names such as 1.1 do not. */
  readonly numbers: readonly string[];
  /** The sheet to read, and the one to take if several would do. */
  readonly sheet?: string;
  readonly likelySheet?: string;
}

type Warn = (line: number, text: string) => void;

const LONGEST_CELL = 5000;
/** Each stands for the cell above it. */
const DITTO = new Set(["〃", "″", "同上", "同", "仝", "々", "↑", "ditto", "Ditto"]);

export function sheetsNamed(path: string, sheets: readonly Sheet[], sheet: string | undefined): readonly Sheet[] {
  const titles = sheets.flatMap(({ name }) => name ?? []);
  if (sheet !== undefined && !titles.includes(sheet))
    throw new InputError(`${path}: it shows no sheet ${sheet}; ${suggest(sheet, titles)}`);
  return sheets.filter(({ name }) => sheet === undefined || name === sheet);
}

function sheetOf(path: string, sheets: readonly Sheet[], wanted: Wanted, isWanted: IsWanted): Sheet {
  const headed = sheetsNamed(path, sheets, wanted.sheet).filter((each) => headingRowIn(each, isWanted));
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

/** The rows under a heading, without remarks, and without the heading where it stands again. */
export function* rowsUnder(path: string, sheet: Sheet, heading: Heading, warn: Warn): Generator<Row> {
  const width = heading.titles.length;
  const own = [heading.line, heading.lastLine].map((line) => sheet.cellsAt(line - 1).join());
  const hidden: number[] = [];
  let above: readonly string[] = [];
  for (let line = heading.lastLine + 1; line <= sheet.length; line++) {
    const cells = sheet.cellsAt(line - 1).map((cell, place) => (DITTO.has(cell) ? (above[place] ?? cell) : cell));
    if (cells.length === 0 || cells[0] === "```" || own.includes(cells.join())) continue;
    if (cells.length === 1 && width > 1 && /^(?:#\s|\/\/|※)/.test(cells[0])) {
      const unit = mentionsUnit(cells[0]) ? ", so any unit in it is not applied" : "";
      warn(line, `this line is taken for a remark, and is not read${unit}`);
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
  if (hidden.length > 0)
    warn(
      hidden[0],
      `hidden rows are read like any other, and this sheet has ${hidden.length}; delete any that should not count`,
    );
}

function bodyOf(path: string, sheet: Sheet, heading: Heading, warn: Warn): Row[] {
  const rows: Row[] = [];
  for (const row of rowsUnder(path, sheet, heading, warn))
    if (rows.push(row) > LIMITS.inventoryRows || rows.length * heading.titles.length > LIMITS.inventoryCells)
      throw new InputError(
        `${path}: it has over ${grouped(LIMITS.inventoryRows)} rows or ${grouped(LIMITS.inventoryCells)} cells, the limit; split it, or drop columns`,
      );
  if (rows.length === 0) throw new InputError(`${path}:${heading.line}: there is no row under this heading; add one`);
  return rows;
}

/** With the unit that its cells' formats show, if its heading gives none. */
export function columnUnder(sheet: Sheet, title: NamedTitle, rows: readonly Row[]): HeadedColumn {
  const { place, bracket } = title;
  const cells = rows.map((row) => row.cells[place] ?? "");
  if (!sheet.cells) return { ...title, cells };
  const lines = rows.flatMap(({ line }, i) => (isNumeral(cells[i]) ? line : []));
  const { unit, fault } = unitOfColumn(sheet, place, lines, bracket);
  return { ...title, bracket: unit ?? bracket, unitFault: fault, cells };
}

/** Its text is kept as it was typed. Every error and warning names the file. */
export async function readHeadedTable(path: string, wanted: Wanted): Promise<HeadedTable> {
  const isWanted: IsWanted = (title) => isWantedTitle(title, wanted);
  const read = await readSheets(path, { delimiterOf: (lines) => delimiterBy(isWanted, lines) });
  const sheet = sheetOf(path, read.sheets, wanted, isWanted);
  const names = headingRowIn(sheet, isWanted) as Row;
  if (names.cells.length > LIMITS.tableColumns)
    throw new InputError(
      `${path}:${names.line}: it has over ${grouped(LIMITS.tableColumns)} columns, the limit; drop some`,
    );
  const heading = headingAt(sheet, names);
  const warnings = [...read.warnings];
  const warn: Warn = (line, text) => void warnings.push(`${path}:${line}: ${text}.`);
  if (read.sheets.length > 1 && wanted.sheet === undefined)
    warnings.push(`${path}: of its ${read.sheets.length} sheets, only ${quoted(sheet.name ?? "")} is read.`);
  for (const text of heading.warnings) warn(heading.line, text);

  const body = bodyOf(path, sheet, heading, warn);
  const filled = heading.titles.filter(({ title, place }) => title !== "" || body.some(({ cells }) => cells[place]));
  const titles = within(`${path}:${heading.line}`, () => namedTitles(filled, wanted));
  const numeric = titles.filter(({ name, bracket }) => wanted.numbers.includes(name) || toSi(bracket ?? "?"));
  const numberIn = within(path, () => sheet.numberAs(numeric.map(({ place }) => place)));
  const number = (cell: string): number => numberIn(plainForms(cell));
  const rows = withoutSummaries(sheet, body, number, warn);
  const columns = titles.map((title) => columnUnder(sheet, title, rows));
  return { path, columns, lines: rows.map(({ line }) => line), warnings, number };
}
