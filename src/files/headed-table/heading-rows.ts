// A heading may have a row of groups above its names, and a row of units below them:
//
//          Displacement (mm)             groups
//   id     yield    ultimate   period    names
//                              s         units
//
// The columns of this one are id, yield (mm), ultimate (mm) and period (s).

import { unique } from "../../common/collections.ts";
import { type Diagnostic, warning } from "../../diagnostics/diagnostic.ts";
import type { Row } from "../sheets/lines.ts";
import { rowsOf, type Sheet } from "../sheets/sheet.ts";
import { splitTrailingUnit, splitUnit, toSi } from "../si.ts";
import { normalizeText } from "../text/encoding.ts";
import { isNumeral, mentionsUnit, UNIT_WORD } from "./heading.ts";

/** The heading of one column. */
export interface Title {
  /** The column's index among a row's cells. */
  readonly place: number;
  readonly title: string;
  /** The title without its bracket. */
  readonly stem: string;
  /** The text in the title's brackets, or else the unit from another row. */
  readonly bracket?: string;
  readonly group?: string;
  /** If its cell in the row of units is empty, the unit to the left, which may have been merged over both. */
  readonly unitBeside?: string;
}

export interface Heading {
  readonly titles: readonly Title[];
  /** The line of the names, and the heading's last line, from 1. */
  readonly line: number;
  readonly lastLine: number;
  readonly warnings: readonly Diagnostic[];
}

/** These rows decide which columns hold numbers. */
const SAMPLE_ROWS = 30;

/** The unit of a cell that holds only a unit. "(-)" gives "", and any other text undefined. */
function loneUnit(cell: string): string | undefined {
  const plain = normalizeText(cell);
  const [, inner] = /^[([【〔](.*)[)\]】〕]$/.exec(plain) ?? [];
  if (/^(?:units?|単位|text|[-―ー—]*)$/i.test(inner ?? plain)) return "";
  return inner ?? (!isNumeral(plain) && toSi(plain) ? plain : undefined);
}

/** Such as "T (s)". */
const isSymbolWithUnit = (cell: string): boolean =>
  loneUnit(cell) === undefined && toSi(splitUnit(cell).bracket ?? "?") !== undefined;

/** In a row that has "T (s)", the cell "m" is a symbol too, and not metres. */
function unitInRow(cell: string, { cells }: Row): string {
  if (!cells.some(isSymbolWithUnit)) return loneUnit(cell) ?? cell;
  return /^[A-Za-z]$/.test(cell) ? "" : (loneUnit(cell) ?? splitUnit(cell).bracket ?? "");
}

/** A group may give its unit with no brackets, as 変位 単位:mm does. */
function splitGroup(text: string): { stem: string; bracket?: string } {
  const split = splitUnit(text);
  return split.bracket === undefined && UNIT_WORD.test(text) ? (splitTrailingUnit(text) ?? split) : split;
}

const filledPlaces = ({ cells }: Row): number[] => [...cells.keys()].filter((place) => cells[place] !== "");

/** The nearest text to the left of a place. */
const textBefore = ({ cells }: Row, place: number): string => cells.slice(0, place).findLast(Boolean) ?? "";

class HeadingRows {
  /** From the top. */
  readonly rows: Row[];
  readonly #sheet: Sheet;
  readonly #names: Row;
  /** The row just above the names, whether or not it belongs to the heading. */
  readonly #above: Row | undefined;
  readonly #unitRows = new Set<Row>();
  /** The places of the columns that hold numbers, and of those that hold only text. */
  readonly #numeric: ReadonlySet<number>;
  readonly #textual: ReadonlySet<number>;

  constructor(sheet: Sheet, names: Row) {
    this.#sheet = sheet;
    this.#names = names;
    const below = rowsOf(sheet, names.line, names.line + SAMPLE_ROWS);
    this.#numeric = new Set(below.flatMap((row) => filledPlaces(row).filter((place) => isNumeral(row.cells[place]))));
    const filled = below.slice(1).flatMap(filledPlaces);
    this.#textual = new Set(filled.filter((place) => !this.#numeric.has(place)));
    this.rows = [names];
    for (const row of below.slice(0, 2)) {
      const kind = this.#kindBelow(row);
      if (kind === "data") break;
      if (kind === "units") this.#unitRows.add(row);
      this.rows.push(row);
    }
    this.#above = names.line > 1 ? rowsOf(sheet, names.line - 2, names.line - 1)[0] : undefined;
    if (this.#above && this.#belongsAbove(this.#above)) this.rows.unshift(this.#above);
  }

  /** A row below the names may hold more names, if the row above it turns out to hold groups. */
  #kindBelow(row: Row): "names" | "units" | "data" {
    const { cells } = row;
    // A cell that is merged downwards repeats the one above it.
    const added = filledPlaces(row).filter((place) => this.rows.every((above) => above.cells[place] !== cells[place]));
    if (cells.some(isNumeral) || added.length === 0) return "data";
    // In a column of text, S is a name and not seconds.
    const isLetterName = (place: number): boolean => this.#textual.has(place) && /^\p{L}$/u.test(cells[place]);
    const words = added.filter((place) => loneUnit(cells[place]) === undefined || isLetterName(place));
    const isNumeric = (place: number): boolean => this.#numeric.has(place);
    const namesNewColumn = words.some((place) => this.rows.every((above) => !above.cells[place]));
    if (namesNewColumn) {
      const isUnderGroup = (place: number): boolean => !this.#names.cells[place] || !this.#names.cells[place + 1];
      return words.some(isNumeric) && words.every((place) => isNumeric(place) || isUnderGroup(place))
        ? "names"
        : "data";
    }
    const hasUnits = words.length < added.length || words.some((place) => isSymbolWithUnit(cells[place]));
    return hasUnits && words.every(isNumeric) ? "units" : "data";
  }

  /** The table's own title, which starts at the left edge, does not belong to the heading. */
  #belongsAbove(row: Row): boolean {
    const [{ cells }, names, filled] = [row, this.#names.cells, filledPlaces(row)];
    if (cells.some(isNumeral) || (filled.length === 1 && UNIT_WORD.test(cells[filled[0]]))) return false;
    const namesColumn = (place: number): boolean =>
      cells[place] === names[place] || (!names[place] && this.#numeric.has(place));
    const isIndented = filled[0] > names.findIndex(Boolean);
    return filled.some(namesColumn) || (isIndented && cells.some(mentionsUnit));
  }

  /** The place at which a merged cell starts, if it reaches this place from the left. */
  #mergeStart({ line }: Row, place: number): number | undefined {
    return this.#sheet.cells?.merges.find(
      ({ startRow, endRow, startCol, endCol }) =>
        startRow < line && line <= endRow + 1 && startCol < place && place <= endCol,
    )?.startCol;
  }

  #hasNameBelow({ line }: Row, place: number): boolean {
    return this.rows.some((row) => row.line > line && !this.#unitRows.has(row) && row.cells[place]);
  }

  /** A spreadsheet saves a merged cell's text in its first column alone. This gives it to the others too. */
  #textAt(row: Row, place: number): string {
    if (row.cells[place]) return row.cells[place];
    const start = this.#mergeStart(row, place);
    const merged = start === undefined ? undefined : (row.cells[start] ?? "");
    if (this.#unitRows.has(row)) return merged ?? "";
    if (!this.#hasNameBelow(row, place)) return "";
    // CSV does not record merges. But if some names are in this row alone, its gaps can only be merged cells.
    const next = this.rows[this.rows.indexOf(row) + 1];
    return merged ?? (filledPlaces(row).some((each) => !next.cells[each]) ? textBefore(row, place) : "");
  }

  /** A column's texts from the top, with its name last, and the unit that has a cell of its own. */
  #column(place: number): { names: string[]; unit?: string } {
    const names: string[] = [];
    let unit: string | undefined;
    for (const row of this.rows) {
      const text = this.#textAt(row, place);
      if (text === "" || names.includes(text)) continue;
      const isName = row === this.#names && (names.length === 0 || !/^[([（]/.test(text));
      const ownUnit = this.#unitRows.has(row) ? unitInRow(text, row) : loneUnit(text);
      if (isName || ownUnit === undefined) names.push(text);
      else unit = ownUnit || unit;
    }
    return { names, unit };
  }

  /** Text in the row above that may span this column. Text at the left edge is taken for the table's title. */
  #possibleGroup(place: number, title: string): string | undefined {
    const [above, names] = [this.#above, this.#names.cells];
    if (!above) return undefined;
    const start = above.cells.slice(0, place + 1).findLastIndex(Boolean);
    const text = above.cells[start];
    const isColumnName = text === title || text === names[start] || !names[start];
    const endsBefore =
      start < place && this.#mergeStart(above, start + 1) === start && this.#mergeStart(above, place) !== start;
    return start > names.findIndex(Boolean) && !isColumnName && !endsBefore ? text : undefined;
  }

  titles(): Title[] {
    const width = Math.max(...this.rows.map(({ cells }) => cells.length));
    const columns = Array.from({ length: width }, (_, place) => this.#column(place));
    return columns.map(({ names, unit }, place) => {
      const [title = "", group] = names.toReversed();
      const [ofTitle, ofGroup] = [splitUnit(title), splitGroup(group ?? "")];
      // L1 under both period and capacity becomes "period L1" and "capacity L1".
      const isRepeated = group !== undefined && columns.filter((each) => each.names.at(-1) === title).length > 1;
      const prefix = isRepeated ? `${ofGroup.stem} ` : "";
      const outerUnit = unit ?? (this.#numeric.has(place) ? ofGroup.bracket : undefined);
      // With a unit from another row, the L2 of "capacity (L2)" is a part of the name.
      const isQualified = ofTitle.bracket !== undefined && !toSi(ofTitle.bracket) && toSi(outerUnit ?? "?");
      return {
        place,
        title: prefix + title,
        stem: prefix + (isQualified ? `${ofTitle.stem} ${ofTitle.bracket}` : ofTitle.stem),
        bracket: isQualified ? outerUnit : (ofTitle.bracket ?? outerUnit),
        unitBeside: [...this.#unitRows].some(({ cells }) => cells[place]) ? undefined : columns[place - 1]?.unit,
        group: group ?? this.#possibleGroup(place, title),
      };
    });
  }

  unitWarning({ place, title, bracket }: Title): Diagnostic | undefined {
    const { unit } = this.#column(place);
    const [used, other] = [bracket, unit].map((each) => toSi(each ?? "?"));
    if (used && other && (used.unit !== other.unit || used.factor !== other.factor))
      return warning("conflicting-heading-units", { title, used: bracket, other: unit });
    // Only a merge shows how far a group reaches.
    const [top] = this.rows;
    const group = textBefore(top, place);
    const mayBeInGroup =
      !top.cells[place] && this.#hasNameBelow(top, place) && this.#mergeStart(top, place) === undefined;
    const needsUnit = this.#numeric.has(place) && unit === undefined && splitUnit(title).bracket === undefined;
    if (!mayBeInGroup || !needsUnit || !mentionsUnit(group)) return undefined;
    return warning(bracket === undefined ? "group-unit-not-applied" : "group-unit-applied", { group, title });
  }
}

export function headingAt(sheet: Sheet, names: Row): Heading {
  const heading = new HeadingRows(sheet, names);
  const titles = heading.titles();
  const above = rowsOf(sheet, 0, heading.rows[0].line - 1).filter(({ cells }) => !/^sep=/i.test(cells[0]));
  const units = unique(above.flatMap(({ cells }) => cells.filter(mentionsUnit)));
  return {
    titles,
    line: names.line,
    lastLine: heading.rows[heading.rows.length - 1].line,
    warnings: [
      ...(above.length > 0 ? [warning("lines-above-heading", { count: above.length })] : []),
      ...units.map((text) => warning("unit-above-heading", { text })),
      ...titles.flatMap((title) => heading.unitWarning(title) ?? []),
    ],
  };
}
