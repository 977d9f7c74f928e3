// Finds summary rows, such as a total or an average, by their label and by their numbers.

import { sum } from "../../common/numbers.ts";
import { warning } from "../../diagnostics/diagnostic.ts";
import type { Row } from "../sheets/lines.ts";
import type { Sheet } from "../sheets/sheet.ts";
import { normalizeText } from "../text/encoding.ts";
import { isNumeral, type WarnAtLine } from "./heading.ts";

const LABEL =
  /^(?:(?:grand ?|sub-? ?)?totals?|sum|average|avg|mean|median|max(?:imum)?|min(?:imum)?|st(?:d|dev|andard dev\w*))(?![\p{L}\d_-])|(?:平均|最大|最小|中央値|標準偏差|計)値?(?!\p{L})/iu;
/** A spreadsheet function of several rows, such as SUM(B2:B9) or SUM(Table1[period]). */
const OF_RANGE = /\((?:\d+,\s?)?(?:\$?[A-Z]+\$?(\d+):\$?[A-Z]+\$?(\d+)|\w*\[[^@\]]+\])/;
/** A named row with no formula is checked only among this many last rows. */
const LAST_ROWS = 6;
/** Relative tolerance, since the numbers above were rounded. */
const ROUNDING = 0.002;
/** With fewer rows above it, a row may equal their sum or mean by chance. */
const FEWEST_ABOVE = 3;

/** The count, sum and extremes of each column, over some rows. */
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

  /** How many of a row's numbers equal a statistic of a column that varies. It is 0 if any number equals none. */
  matches({ cells }: Row, numbers: readonly number[], withExtremes: boolean): number {
    const counts = numbers.map((value, place) => {
      const column = this.#columns[place];
      if (Number.isNaN(value)) return 0;
      if (!column) return Number.NaN;
      const decimals = /[.,](\d+)/.exec(normalizeText(cells[place]))?.[1].length ?? 0;
      const tolerance = Math.max(Number(`0.5e-${decimals}`), ROUNDING * Math.abs(value));
      const statistics = [column.sum, column.sum / column.count];
      if (withExtremes) statistics.push(column.min, column.max, column.count);
      if (!statistics.some((each) => Math.abs(each - value) <= tolerance)) return Number.NaN;
      return Number(withExtremes || column.max - column.min > 2 * tolerance);
    });
    return sum(counts) || 0;
  }
}

function isFormulaOverRows(sheet: Sheet, { line }: Row, numbers: readonly number[]): boolean {
  const places = [...numbers.keys()].filter((place) => !Number.isNaN(numbers[place]));
  const isOverRows = (place: number): boolean => {
    const formula = sheet.cells?.formulaAt(line - 1, place) ?? "";
    const [whole, from = "1", to = "2"] = /LOOKUP|INDEX|!/.test(formula) ? [] : (OF_RANGE.exec(formula) ?? []);
    return whole !== undefined && Number(from) < Number(to) && Number(to) < line;
  };
  return places.length > 0 && places.every(isOverRows);
}

/** The first text before a row's numbers. Text that repeats the row above, such as a route, is skipped. */
function rowName(row: Row, numbers: readonly number[], above: Row | undefined): string | undefined {
  const first = numbers.findIndex(Number.isFinite);
  const leading = first < 0 ? row.cells : row.cells.slice(0, first);
  return leading.find((cell, place) => /\p{L}/u.test(cell) && cell !== above?.cells[place]);
}

/** Japanese labels are often spaced out, as in 合 計. */
const isSummaryLabel = (name = ""): boolean =>
  LABEL.test(normalizeText(name).replace(/(?<=\p{Lo})\s+(?=\p{Lo})/gu, ""));

/** Whether a row is blank before its numbers, where the first row has a name. */
function lacksName(row: Row, numbers: readonly number[], firstRow: Row): boolean {
  const first = numbers.findIndex(Number.isFinite);
  const hasName = ({ cells }: Row): boolean => cells.slice(0, first).some(Boolean);
  return first > 0 && !hasName(row) && hasName(firstRow);
}

/** Leaves out each row whose name and numbers both mark it as a summary. On less evidence it only warns. */
export function withoutSummaryRows(
  sheet: Sheet,
  rows: readonly Row[],
  numberIn: (cell: string) => number,
  warn: WarnAtLine,
): Row[] {
  const all = new Totals();
  let sinceSummary = new Totals();
  let namesHaveDigits = true;
  return rows.filter((row, i) => {
    const numbers = row.cells.map((cell) => (cell === "" ? Number.NaN : numberIn(cell.replace(/\s?[%％]$/, ""))));
    // A column of row numbers may have been filled down past the data.
    if (i > 1 && [1, 2].every((back) => Number(rows[i - back].cells[0]) === numbers[0] - back)) numbers[0] = Number.NaN;
    const name = rowName(row, numbers, rows[i - 1]);
    const isNamed = name !== undefined;
    const isLabelled = isSummaryLabel(name);
    const isUnnamed = lacksName(row, numbers, rows[0]);
    const isNearEnd = i >= rows.length - LAST_ROWS;
    const summarizes = (above: Totals): boolean => {
      if (isLabelled) return above.rows > 1 && above.matches(row, numbers, true) >= 1;
      const isCandidate = isUnnamed ? above.rows > 1 : above.rows >= FEWEST_ABOVE && isNearEnd;
      return isCandidate && above.matches(row, numbers, false) >= 2;
    };
    const isFormula = sheet.cells !== undefined && isFormulaOverRows(sheet, row, numbers);
    const isSum = isFormula || summarizes(all) || summarizes(sinceSummary);
    const isOnlyFormulas = isFormula && row.cells.every((cell) => cell === "" || isNumeral(cell));
    if (isOnlyFormulas || (isSum && (isLabelled || isUnnamed))) {
      warn(row.line, warning("summary-row-left-out", { name, isNamed }));
      sinceSummary = new Totals();
      return false;
    }
    // Such as S.D. after P1, P2 and P3.
    const hasDigit = /\p{N}/u.test(name ?? "0");
    const hasOddName = namesHaveDigits && !hasDigit && i >= FEWEST_ABOVE && isNearEnd;
    namesHaveDigits &&= isNamed && (hasDigit || hasOddName);
    if (isSum || isLabelled || hasOddName) warn(row.line, warning("possible-summary-row", { name, isNamed, isSum }));
    for (const totals of [all, sinceSummary]) totals.add(numbers);
    return true;
  });
}
