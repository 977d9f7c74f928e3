// Rows that sum up those above them, such as a total or an average. Their label and their content each give evidence.

import { sum } from "../../common/numbers.ts";
import { quoted } from "../../common/words.ts";
import type { Row } from "../sheets/lines.ts";
import type { Sheet } from "../sheets/sheet.ts";
import { plainForms } from "../text/encoding.ts";
import { isNumeral } from "./heading.ts";

const LABEL =
  /^(?:(?:grand ?|sub-? ?)?totals?|sum|average|avg|mean|median|max(?:imum)?|min(?:imum)?|st(?:d|dev|andard dev\w*))(?![\p{L}\d_-])|(?:平均|最大|最小|中央値|標準偏差|計)値?(?!\p{L})/iu;
/** A function of a range of several rows, as SUM(B2:B9), or of a table's column. */
const OF_RANGE = /\((?:\d+,\s?)?(?:\$?[A-Z]+\$?(\d+):\$?[A-Z]+\$?(\d+)|\w*\[[^@\]]+\])/;
/** A row with no label and no formula is compared with those above it only among so many last rows. */
const LAST_ROWS = 6;
/** Of a value, for the rounding of the numbers above it. */
const ROUNDING = 0.002;
/** With fewer rows above it, a row's values may be their sum or their mean by chance. */
const FEWEST_ABOVE = 3;

/** Some rows of data, as far as their sums, means and extremes need. */
class Totals {
  rows = 0;
  readonly #columns: { count: number; sum: number; min: number; max: number }[] = [];

  add(numbers: readonly number[]): void {
    this.rows++;
    for (const [place, value] of numbers.entries()) {
      if (Number.isNaN(value)) continue;
      this.#columns[place] ??= { count: 0, sum: 0, min: value, max: value };
      const column = this.#columns[place];
      column.count++;
      column.sum += value;
      column.min = Math.min(column.min, value);
      column.max = Math.max(column.max, value);
    }
  }

  /** How many of a row's numbers are a statistic of a column that varies, or 0 if any is not. */
  matches({ cells }: Row, numbers: readonly number[], withExtremes: boolean): number {
    const counts = numbers.map((value, place) => {
      const column = this.#columns[place];
      if (Number.isNaN(value)) return 0;
      if (!column) return Number.NaN;
      const decimals = /[.,](\d+)/.exec(plainForms(cells[place]))?.[1].length ?? 0;
      const tolerance = Math.max(Number(`0.5e-${decimals}`), ROUNDING * Math.abs(value));
      const statistics = [column.sum, column.sum / column.count];
      if (withExtremes) statistics.push(column.min, column.max, column.count);
      if (!statistics.some((each) => Math.abs(each - value) <= tolerance)) return Number.NaN;
      return Number(withExtremes || column.max - column.min > 2 * tolerance);
    });
    return sum(counts) || 0;
  }
}

/** Whether every number of a row is a formula over rows above it. */
function isFormulaOverRows(sheet: Sheet, { line }: Row, numbers: readonly number[]): boolean {
  const places = [...numbers.keys()].filter((place) => !Number.isNaN(numbers[place]));
  const isOverRows = (place: number): boolean => {
    const formula = sheet.cells?.formulaAt(line - 1, place) ?? "";
    const [whole, from = "1", to = "2"] = /LOOKUP|INDEX|!/.test(formula) ? [] : (OF_RANGE.exec(formula) ?? []);
    return whole !== undefined && Number(from) < Number(to) && Number(to) < line;
  };
  return places.length > 0 && places.every(isOverRows);
}

/** The cells before a row's first number, without those that only repeat the row above, as a route's name does. */
function ownNames(row: Row, numbers: readonly number[], above: Row | undefined): string[] {
  const first = numbers.findIndex(Number.isFinite);
  const lead = first < 0 ? row.cells : row.cells.slice(0, first);
  return lead.filter((cell, place) => /\p{L}/u.test(cell) && cell !== above?.cells[place]);
}

/**
 * The rows of data. A row is left out if both its name and its content say that it is a summary; one with no name
 * needs the content alone. On less evidence it is kept. Either way `warn` is told. A remark is no evidence.
 */
export function withoutSummaries(
  sheet: Sheet,
  rows: readonly Row[],
  numberIn: (cell: string) => number,
  warn: (line: number, text: string) => void,
): Row[] {
  const all = new Totals();
  let sinceSummary = new Totals();
  let haveDigits = true;
  return rows.filter((row, i) => {
    const numbers = row.cells.map((cell) => (cell === "" ? Number.NaN : numberIn(cell.replace(/\s?[%％]$/, ""))));
    // A column that numbers the rows may have been filled down past the last structure.
    if (i > 1 && [1, 2].every((back) => Number(rows[i - back].cells[0]) === numbers[0] - back)) numbers[0] = Number.NaN;
    const [name] = ownNames(row, numbers, rows[i - 1]);
    const isLabelled = name !== undefined && LABEL.test(plainForms(name).replace(/(?<=\p{Lo})\s+(?=\p{Lo})/gu, ""));
    const first = numbers.findIndex(Number.isFinite);
    const isUnnamed =
      first > 0 && !row.cells.slice(0, first).some(Boolean) && rows[0].cells.slice(0, first).some(Boolean);
    const isFormula = sheet.cells !== undefined && isFormulaOverRows(sheet, row, numbers);
    const hasValuesOf = (above: Totals): boolean =>
      isLabelled || isUnnamed
        ? above.rows > 1 && above.matches(row, numbers, isLabelled) >= (isLabelled ? 1 : 2)
        : above.rows >= FEWEST_ABOVE && i >= rows.length - LAST_ROWS && above.matches(row, numbers, false) >= 2;
    const isSummary = isFormula || hasValuesOf(all) || hasValuesOf(sinceSummary);
    const subject = name === undefined ? "this row" : `the row ${quoted(name)}`;
    if (
      isSummary &&
      (isLabelled || isUnnamed || (isFormula && row.cells.every((cell) => cell === "" || isNumeral(cell))))
    ) {
      warn(row.line, `${subject} sums up the rows above it, and is left out; to keep it, give it a name of its own`);
      sinceSummary = new Totals();
      return false;
    }
    // Such as S.D. after P1, P2 and P3.
    const hasDigit = /\p{N}/u.test(name ?? "0");
    const isUnlike = haveDigits && !hasDigit && i >= Math.max(FEWEST_ABOVE, rows.length - LAST_ROWS);
    haveDigits &&= name !== undefined && (hasDigit || isUnlike);
    if (isSummary || isLabelled || isUnlike) {
      const why = isSummary ? ", though its numbers sum up those above it" : "";
      warn(row.line, `${subject} is read like any other${why}; if it is only a total or an average, remove it`);
    }
    for (const totals of [all, sinceSummary]) totals.add(numbers);
    return true;
  });
}
