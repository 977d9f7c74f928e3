// The heading of a table whose columns are known by name. It may take several rows: groups, names and units.

import { unique } from "../../common/collections.ts";
import { LIMITS } from "../../common/limits.ts";
import { counted, quoted } from "../../common/words.ts";
import type { Row } from "../sheets/lines.ts";
import { rowsOf, type Sheet } from "../sheets/sheet.ts";
import { splitTrailingUnit, splitUnit, toSi } from "../si.ts";
import { plainForms } from "../text/encoding.ts";
import { parseNumber } from "../text/number.ts";

export interface Title {
  /** Among a row's cells, from 0. */
  readonly place: number;
  /** As written. */
  readonly title: string;
  /** Without its bracket. */
  readonly stem: string;
  /** What it has in brackets, or else the unit that another row of the heading gives it. */
  readonly bracket?: string;
  /** The words that stand above it, and may say more of what it means. */
  readonly group?: string;
  /** If it has no unit, the one just to its left in the row of units, which may have been merged over both. */
  readonly unitBeside?: string;
}

export interface Heading {
  readonly titles: readonly Title[];
  /** The line of the names, from 1. */
  readonly line: number;
  /** The line after which the data start. */
  readonly lastLine: number;
  /** Without the file and the line, which the caller puts in front. */
  readonly warnings: readonly string[];
}

export type IsWanted = (title: string) => boolean;

/** The heading is sought among this many first lines. */
const FIRST_LINES = 100;
/** So many rows tell which columns hold numbers. */
const SAMPLE_ROWS = 30;

/** `Yield coefficient` and `yield_coefficient` both spell yieldCoefficient. */
export const spelling = (name: string): string =>
  plainForms(name)
    .toLowerCase()
    .replace(/[\s_.-]/g, "");

/** Orders rows by how much they look like the heading, and is 0 for one that has no wanted name. */
function scoreOf(cells: readonly string[], isWanted: IsWanted): number {
  const first = cells.slice(0, LIMITS.tableColumns);
  const words = first.filter((cell) => cell !== "" && Number.isNaN(parseNumber(cell.trim())));
  const hits = words.filter((word) => isWanted(word.trim().slice(0, 300))).length;
  return hits && hits * LIMITS.tableColumns + words.length;
}

function bestOf<T>(items: readonly T[], score: (item: T) => number): T | undefined {
  const scores = items.map(score);
  const best = Math.max(0, ...scores);
  return best > 0 ? items[scores.indexOf(best)] : undefined;
}

/** The heading tells it, since the rows' text may hold any mark. A lone column is split at tabs, of which it has none. */
export function delimiterBy(isWanted: IsWanted, lines: readonly string[]): string | undefined {
  const first = lines.slice(0, FIRST_LINES).map((line) => line.slice(0, 100_000).replaceAll('"', ""));
  return bestOf(["\t", ",", ";", "|"], (mark) => Math.max(...first.map((line) => scoreOf(line.split(mark), isWanted))));
}

/** The row that has the most wanted names. */
export const headingRowIn = (sheet: Sheet, isWanted: IsWanted): Row | undefined =>
  bestOf(rowsOf(sheet, 0, FIRST_LINES), ({ cells }) => scoreOf(cells, isWanted));

export const isNumeral = (cell: string): boolean => /^[+-]?[.,]?\d[\d.,' ]*(?:e[+-]?\d+)? ?%?$/i.test(plainForms(cell));

/** The unit of a cell that holds nothing else. It is "" for one that says there is none. */
function unitAlone(cell: string): string | undefined {
  const plain = plainForms(cell);
  const [, inner] = /^[([【〔](.*)[)\]】〕]$/.exec(plain) ?? [];
  if (/^(?:units?|単位|text|[-―ー—]*)$/i.test(inner ?? plain)) return "";
  return inner ?? (!isNumeral(plain) && toSi(plain) ? plain : undefined);
}

const hasKnownUnit = (cell: string): boolean =>
  unitAlone(cell) === undefined && toSi(splitUnit(cell).bracket ?? "?") !== undefined;

/** Among symbols that have their units in brackets, a lone letter or an unknown word is a symbol too. */
function unitInRow(cell: string, { cells }: Row): string {
  if (!cells.some(hasKnownUnit)) return unitAlone(cell) ?? cell;
  return /^[A-Za-z]$/.test(cell) ? "" : (unitAlone(cell) ?? splitUnit(cell).bracket ?? "");
}

export const UNIT_WORD = /\bunits?\b|単位/i;

/** Whether a line that is not read speaks of a unit. */
export const mentionsUnit = (text: string): boolean =>
  UNIT_WORD.test(text) ||
  [...plainForms(text.slice(0, 300)).matchAll(/(?:[([]|\bin )([\p{L}%][^\s()[\],;]*)/gu)].some(([, word]) =>
    toSi(word),
  );

/** A group may announce its unit with no brackets, as 変位 単位:mm does. */
function splitGroup(text: string): { stem: string; bracket?: string } {
  const own = splitUnit(text);
  return own.bracket === undefined && UNIT_WORD.test(text) ? (splitTrailingUnit(text) ?? own) : own;
}

/** Nothing but a merge shows how far a group reaches. */
function spanWarning(group: string, title: string, bracket: string | undefined, stated: string | undefined): string[] {
  if (stated !== undefined || splitUnit(title).bracket !== undefined) return [];
  return [
    bracket === undefined
      ? `the unit of ${quoted(group)} is not applied to ${quoted(title)}; if it should be, put it in that column's heading`
      : `the unit of ${quoted(group)} is applied to ${quoted(title)} too; to settle that, give it its own, or (-) for none`,
  ];
}

/** The rows of one heading, which is found by its row of names. */
class HeadingRows {
  readonly #sheet: Sheet;
  readonly #names: Row;
  readonly #numeric: ReadonlySet<number>;
  readonly #textual: ReadonlySet<number>;
  /** The row just above the names, whether or not it belongs to the heading. */
  readonly #above: Row | undefined;
  /** From the top. */
  readonly rows: Row[];
  /** Those that give units, known or not, either alone or after symbols, as in T (s). */
  readonly #ofUnits = new Set<Row>();

  constructor(sheet: Sheet, names: Row) {
    this.#sheet = sheet;
    this.#names = names;
    const below = rowsOf(sheet, names.line, names.line + SAMPLE_ROWS);
    this.#numeric = new Set(
      below.flatMap(({ cells }) => cells.flatMap((cell, place) => (isNumeral(cell) ? place : []))),
    );
    const filled = below.slice(1).flatMap(({ cells }) => cells.flatMap((cell, place) => (cell ? place : [])));
    this.#textual = new Set(filled.filter((place) => !this.#numeric.has(place)));
    this.rows = [names];
    for (const row of below.slice(0, 2)) {
      if (!this.#isPartBelow(row)) break;
      this.rows.push(row);
    }
    const [above] = names.line > 1 ? rowsOf(sheet, names.line - 2, names.line - 1) : [];
    this.#above = above;
    if (above && this.#isPartAbove(above)) this.rows.unshift(above);
  }

  /** The place at which a merged cell starts, if it reaches this one from the left. */
  #mergedFrom({ line }: Row, place: number): number | undefined {
    return this.#sheet.cells?.merges.find(
      ({ startRow, endRow, startCol, endCol }) =>
        startRow < line && line <= endRow + 1 && startCol < place && place <= endCol,
    )?.startCol;
  }

  /** Whether a row below the names is of the heading too. A row of data has a number, or a name in a column of text. */
  #isPartBelow(row: Row): boolean {
    const isNew = (cell: string, place: number): boolean =>
      cell !== "" && !this.rows.some(({ cells }) => cells[place] === cell);
    const own = [...row.cells.entries()].filter(([place, cell]) => isNew(cell, place));
    // In a column of names, S is a name and no second.
    const isName = (cell: string, place: number): boolean => this.#textual.has(place) && /^\p{L}$/u.test(cell);
    const words = own.filter(([place, cell]) => unitAlone(cell) === undefined || isName(cell, place));
    if (row.cells.some(isNumeral) || own.length === 0) return false;
    const hasNewColumn = words.some(([place]) => this.rows.every(({ cells }) => !cells[place]));
    const isUnderGroup = (place: number): boolean => !this.#names.cells[place] || !this.#names.cells[place + 1];
    if (!words.every(([place]) => this.#numeric.has(place) || (hasNewColumn && isUnderGroup(place)))) return false;
    if (hasNewColumn) return words.some(([place]) => this.#numeric.has(place));
    const hasUnits = words.length < own.length || words.some(([, cell]) => hasKnownUnit(cell));
    if (hasUnits) this.#ofUnits.add(row);
    return hasUnits;
  }

  /** Whether the row above the names is of the heading too. The table's title is not: it starts at the left edge. */
  #isPartAbove({ cells }: Row): boolean {
    const names = this.#names.cells;
    const edge = names.findIndex(Boolean);
    const filled = [...cells.keys()].filter((place) => cells[place] !== "");
    if (cells.some(isNumeral) || (filled.length === 1 && UNIT_WORD.test(cells[filled[0]]))) return false;
    const isShared = (place: number): boolean =>
      cells[place] === names[place] || (!names[place] && this.#numeric.has(place));
    return filled.some(isShared) || (filled[0] > edge && cells.some(mentionsUnit));
  }

  /** Whether some columns have their name in this row alone, so that its gaps can only be merged cells. */
  #hasNamesIn(row: Row): boolean {
    const others = this.rows.filter(({ line }) => line > row.line);
    return others.length > 0 && row.cells.some((cell, place) => cell && !others[0].cells[place]);
  }

  /** A spreadsheet saves a merged cell's text in its first column alone. */
  #textAt(row: Row, place: number): string {
    if (row.cells[place]) return row.cells[place];
    const from = this.#mergedFrom(row, place);
    if (this.#ofUnits.has(row)) return from === undefined ? "" : (row.cells[from] ?? "");
    const isOverName = this.rows.some((each) => each.line > row.line && !this.#ofUnits.has(each) && each.cells[place]);
    if (!isOverName) return "";
    if (from !== undefined) return row.cells[from] ?? "";
    return this.#hasNamesIn(row) ? (row.cells.slice(0, place).findLast(Boolean) ?? "") : "";
  }

  /** A column's name, after those of its groups, and the unit that stands alone. */
  #stackAt(place: number): { names: string[]; unit?: string } {
    const names: string[] = [];
    let unit: string | undefined;
    for (const row of this.rows) {
      const text = this.#textAt(row, place);
      if (text === "" || names.includes(text)) continue;
      const isName = row === this.#names && (names.length === 0 || !/^[([（]/.test(text));
      const alone = isName ? undefined : this.#ofUnits.has(row) ? unitInRow(text, row) : unitAlone(text);
      if (alone === undefined) names.push(text);
      else unit = alone || unit;
    }
    return { names, unit };
  }

  /** The text of a group that may span this column. Text at the left edge is taken for the table's title. */
  #wordsAbove(place: number, title: string): string | undefined {
    const cells = this.#above?.cells ?? [];
    const from = cells.slice(0, place + 1).findLastIndex(Boolean);
    const isOwnName = cells[from] === title || cells[from] === this.#names.cells[from] || !this.#names.cells[from];
    const isMergedShort =
      this.#above &&
      from < place &&
      this.#mergedFrom(this.#above, from + 1) === from &&
      this.#mergedFrom(this.#above, place) !== from;
    return from > this.#names.cells.findIndex(Boolean) && !isOwnName && !isMergedShort ? cells[from] : undefined;
  }

  titles(): Title[] {
    const width = Math.max(...this.rows.map(({ cells }) => cells.length));
    const stacks = Array.from({ length: width }, (_, place) => this.#stackAt(place));
    return stacks.map(({ names, unit }, place) => {
      const [title = "", group] = names.toReversed();
      const [own, over] = [splitUnit(title), splitGroup(group ?? "")];
      // Such as L1 under both period and capacity.
      const isRepeated = group !== undefined && stacks.filter((each) => each.names.at(-1) === title).length > 1;
      const outer = unit ?? (this.#numeric.has(place) ? over.bracket : undefined);
      // With a unit from another row, the L2 of "capacity (L2)" is a part of its name.
      const isQualified = own.bracket !== undefined && !toSi(own.bracket) && outer !== undefined && toSi(outer);
      const stem = isQualified ? `${own.stem} ${own.bracket}` : own.stem;
      return {
        place,
        title: isRepeated ? `${over.stem} ${title}` : title,
        stem: isRepeated ? `${over.stem} ${stem}` : stem,
        bracket: isQualified ? outer : (own.bracket ?? outer),
        unitBeside: [...this.#ofUnits].some(({ cells }) => cells[place]) ? undefined : stacks[place - 1]?.unit,
        group: group ?? this.#wordsAbove(place, title),
      };
    });
  }

  /** On the units that a heading has twice, or that may or may not reach a column. */
  warnings(titles: readonly Title[]): string[] {
    const [top] = this.rows;
    return titles.flatMap(({ place, title, bracket }) => {
      const { unit } = this.#stackAt(place);
      const [own, other] = [bracket, unit].map((each) => toSi(each ?? "?"));
      if (own && other && (own.unit !== other.unit || own.factor !== other.factor))
        return `${quoted(title)} is read in ${bracket}, and not in the ${unit} of the row of units; remove one of the two`;
      const isSpanned = this.rows.some((row) => row !== top && !this.#ofUnits.has(row) && row.cells[place]);
      const left = !isSpanned || top.cells[place] ? undefined : top.cells.slice(0, place).findLast(Boolean);
      const isOpen =
        left && mentionsUnit(left) && this.#numeric.has(place) && this.#mergedFrom(top, place) === undefined;
      return isOpen ? spanWarning(left, title, bracket, unit) : [];
    });
  }
}

export function headingAt(sheet: Sheet, names: Row): Heading {
  const heading = new HeadingRows(sheet, names);
  const titles = heading.titles();
  const above = rowsOf(sheet, 0, heading.rows[0].line - 1).filter(({ cells }) => !/^sep=/i.test(cells[0]));
  const units = unique(above.flatMap(({ cells }) => cells.filter(mentionsUnit)));
  const unread = `this is taken for the heading, and nothing is read from the ${counted(above.length, "line")} above it`;
  return {
    titles,
    line: names.line,
    lastLine: heading.rows[heading.rows.length - 1].line,
    warnings: [
      ...(above.length > 0 ? [unread] : []),
      ...units.map(
        (text) => `the unit in ${quoted(text)} is not applied; put it in the heading of each column that has it`,
      ),
      ...heading.warnings(titles),
    ],
  };
}
