// A table whose columns are known by their headings, and may hold text: an inventory, or published values.

import { InputError } from "../common/errors.ts";
import { LIMITS } from "../common/limits.ts";
import { counted, grouped, quoted, suggest } from "../common/words.ts";
import type { Row } from "./lines.ts";
import { parseNumber } from "./number.ts";
import { rowsOf, type Sheet } from "./sheet.ts";
import { toSi } from "./si.ts";
import { plainForms } from "./text.ts";
import { readSheets } from "./workbook.ts";

export interface HeadedColumn {
  /** As written. */
  readonly title: string;
  /** One of the wanted names, if the title spells it. Otherwise the title, as a name that a formula can read. */
  readonly name: string;
  /** What the title ends in, between brackets: most often a unit. */
  readonly bracket?: string;
  readonly cells: readonly string[];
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

export interface Wanted {
  /** The heading is the row that has the most of these. */
  readonly names: readonly string[];
  /** The sheet to read, and the one to take if several would do. */
  readonly sheet?: string;
  readonly likelySheet?: string;
}

/** The heading is sought among this many first lines. */
const FIRST_LINES = 100;
const LONGEST_CELL = 5000;
const TOTAL = /^(?:(?:grand |sub)?totals?|sum|average|mean|合計|小計|総計|計|平均値?)$/i;

/** `Yield coefficient` and `yield_coefficient` both spell yieldCoefficient. */
export const spelling = (name: string): string => name.toLowerCase().replace(/[\s_.-]/g, "");

export const asName = (text: string): string =>
  text
    .replace(/[^\p{L}\p{N}_]+/gu, " ")
    .trim()
    .replaceAll(" ", "_")
    .replace(/^\p{N}/u, "_$&");

function partsOf(title: string): { stem: string; bracket?: string } {
  const plain = plainForms(title.slice(0, 300))
    .replace(/[【〔]/g, "[")
    .replace(/[】〕]/g, "]")
    .trim();
  const [, stem, round, square, percent] =
    /^(.+?)\s*(?:\(((?:[^()]|\([^()]*\))*)\)|\[([^[\]]*)\]|(%))$/.exec(plain) ?? [];
  if (stem) return { stem, bracket: (round ?? square ?? percent).trim() || undefined };
  const [inner, unit = ""] = /[([]([^()[\]]+)[)\]]/.exec(plain) ?? [];
  return inner && toSi(unit) ? { stem: plain.replace(inner, " ").trim(), bracket: unit } : { stem: plain };
}

function wantedName(stem: string, names: readonly string[]): string | undefined {
  const name = asName(stem);
  return names.includes(name) ? name : names.find((each) => spelling(each) === spelling(name));
}

/** Orders rows by how much they look like the heading, and is 0 for one that has no wanted name. */
function scoreOf(cells: readonly string[], names: readonly string[]): number {
  const first = cells.slice(0, LIMITS.tableColumns);
  const hits = first.filter((cell) => wantedName(partsOf(cell).stem, names)).length;
  const words = first.filter((cell) => cell !== "" && Number.isNaN(parseNumber(cell.trim()))).length;
  return hits && hits * LIMITS.tableColumns + words;
}

function bestOf<T>(items: readonly T[], score: (item: T) => number): T | undefined {
  const scores = items.map(score);
  const best = Math.max(0, ...scores);
  return best > 0 ? items[scores.indexOf(best)] : undefined;
}

/** The heading tells it, since the rows' text may hold any mark. A lone column is split at tabs, of which it has none. */
function delimiterBy(names: readonly string[], lines: readonly string[]): string | undefined {
  const first = lines.slice(0, FIRST_LINES).map((line) => line.slice(0, 100_000).replaceAll('"', ""));
  return bestOf(["\t", ",", ";", "|"], (mark) => Math.max(...first.map((line) => scoreOf(line.split(mark), names))));
}

const headingIn = (sheet: Sheet, names: readonly string[]): Row | undefined =>
  bestOf(rowsOf(sheet, 0, FIRST_LINES), ({ cells }) => scoreOf(cells, names));

function sheetOf(path: string, sheets: readonly Sheet[], { names, sheet, likelySheet }: Wanted): Sheet {
  const titles = sheets.flatMap(({ name }) => name ?? []);
  if (sheet !== undefined && !titles.includes(sheet))
    throw new InputError(`${path}: it shows no sheet ${sheet}; ${suggest(sheet, titles)}`);
  const headed = sheets.filter((each) => (sheet === undefined || each.name === sheet) && headingIn(each, names));
  if (headed.length === 0)
    throw new InputError(
      `${path}: no heading was found; head its columns with names such as ${names.slice(0, 12).join(", ")}, or with names that the study's formulas read`,
    );
  const chosen = headed.length === 1 ? headed[0] : headed.find(({ name }) => name === likelySheet);
  if (chosen) return chosen;
  throw new InputError(
    `${path}: its sheets ${headed.map(({ name }) => name).join(", ")} could each be meant; name one in the study, as { file: FILE, sheet: NAME }, or hide the others`,
  );
}

/** The units of a row that has nothing else. */
function unitsIn(row: readonly string[], titles: readonly string[]): (string | undefined)[] | undefined {
  // A title may be merged over both rows.
  const cells = row.map((cell, i) => (cell === titles[i] ? "" : cell));
  const units = cells.map((cell) =>
    plainForms(cell)
      .replace(/^[([](.*)[)\]]$/, "$1")
      .replace(/^(?:units?|単位|text)$/i, ""),
  );
  const isUnit = (unit: string, i: number): boolean =>
    !/^[\d.,+]/.test(unit.replace(/^1\//, "")) && (toSi(unit) !== undefined || /^[([（]/.test(cells[i]));
  return units.every(isUnit) && units.some(Boolean) ? units.map((unit) => unit || undefined) : undefined;
}

interface Body {
  readonly cells: string[][];
  readonly lines: number[];
  readonly units?: readonly (string | undefined)[];
}

function bodyOf(path: string, sheet: Sheet, heading: Row, warn: (line: number, text: string) => void): Body {
  const cells = heading.cells.map((): string[] => []);
  const lines: number[] = [];
  let units: Body["units"];
  for (let line = heading.line + 1; line <= sheet.length; line++) {
    const row = sheet.cellsAt(line - 1);
    if (row.length === 0 || row[0] === "```" || heading.cells.every((title, i) => row[i] === title)) continue;
    if (row.length === 1 && cells.length > 1 && /^(?:#\s|\/\/|※)/.test(row[0])) {
      warn(line, "this line is taken for a remark, and is not read");
      continue;
    }
    if (row.length > cells.length)
      throw new InputError(
        `${path}:${line}: this row has ${row.length} cells, and the heading ${cells.length}; head every column${sheet.name === undefined ? ", and quote any cell that holds the delimiter" : " in one row"}`,
      );
    if (lines.length === 0 && !units) {
      units = unitsIn(row, heading.cells);
      if (units) continue;
    }
    if (lines.push(line) > LIMITS.inventoryRows || lines.length * cells.length > LIMITS.inventoryCells)
      throw new InputError(
        `${path}: it has over ${grouped(LIMITS.inventoryRows)} rows or ${grouped(LIMITS.inventoryCells)} cells, the limit; split it, or drop columns`,
      );
    if (row.some((cell) => cell.length > LONGEST_CELL))
      throw new InputError(
        `${path}:${line}: a cell has over ${grouped(LONGEST_CELL)} characters, the limit; shorten it`,
      );
    for (let i = 0; i < cells.length; i++) cells[i].push(row[i] ?? "");
    const label = row.find(Boolean) as string;
    if (TOTAL.test(label))
      warn(line, `the row ${quoted(label)} is read like any other; if it only sums them up, remove it`);
  }
  if (lines.length === 0) throw new InputError(`${path}:${heading.line}: there is no row under this heading; add one`);
  return { cells, lines, units };
}

function columnsOf(
  place: string,
  { cells: titles }: Row,
  { cells, units }: Body,
  names: readonly string[],
): HeadedColumn[] {
  const columns = titles.flatMap((title, i) => {
    if (title === "" && cells[i].every((cell) => cell === "")) return [];
    const { stem, bracket = units?.[i] } = partsOf(title);
    // Such as capacity (L1) beside capacity (L2).
    const isShared = titles.some((other, k) => k !== i && partsOf(other).stem === stem) && bracket && !toSi(bracket);
    if (isShared) return { title, name: asName(`${stem} ${bracket}`), cells: cells[i] };
    return { title, name: wantedName(stem, names) ?? (asName(stem) || `column${i + 1}`), bracket, cells: cells[i] };
  });
  for (const column of columns) {
    const first = columns.find(({ name }) => name === column.name) as HeadedColumn;
    if (first !== column)
      throw new InputError(
        `${place}: the columns ${quoted(first.title)} and ${quoted(column.title)} both give ${column.name}; rename or remove one`,
      );
  }
  return columns;
}

/** Its text is kept as it was typed. Every error and warning names the file. */
export async function readHeadedTable(path: string, wanted: Wanted): Promise<HeadedTable> {
  const { names } = wanted;
  const read = await readSheets(path, { delimiterOf: (lines) => delimiterBy(names, lines) });
  const sheet = sheetOf(path, read.sheets, wanted);
  const heading = headingIn(sheet, names) as Row;
  if (heading.cells.length > LIMITS.tableColumns)
    throw new InputError(
      `${path}:${heading.line}: it has over ${grouped(LIMITS.tableColumns)} columns, the limit; drop some`,
    );
  const warnings = [...read.warnings];
  const warn = (line: number, text: string): void => void warnings.push(`${path}:${line}: ${text}.`);
  if (read.sheets.length > 1 && wanted.sheet === undefined)
    warnings.push(`${path}: of its ${read.sheets.length} sheets, only ${quoted(sheet.name ?? "")} is read.`);
  const above = rowsOf(sheet, 0, heading.line - 1).filter(({ cells }) => !/^sep=/i.test(cells[0]));
  if (above.length > 0)
    warn(
      heading.line,
      `this is taken for the heading, and nothing is read from the ${counted(above.length, "line")} above it`,
    );
  const body = bodyOf(path, sheet, heading, warn);
  return {
    path,
    columns: columnsOf(`${path}:${heading.line}`, heading, body, names),
    lines: body.lines,
    warnings,
    number: (cell) => sheet.number(plainForms(cell)),
  };
}
