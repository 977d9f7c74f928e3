// The headings of a table of numbers. They may take several rows: groups, names and units.
// Unlike in heading-rows.ts, no name is known beforehand, so the rows are read upwards from the numbers.

import type { Row } from "../sheets/lines.ts";
import { toSi, unbracketed } from "../si.ts";

export interface Headings {
  /** Each column's name, with its unit in brackets. Undefined if the columns have no headings. */
  readonly labels: readonly string[] | undefined;
  /** The text above each column's name. A merged cell counts for every column that it spans. */
  readonly groups: readonly string[];
}

const NO_UNIT = /^[([]?(?:[-―ー—]?|unitless|text|units?|単位)[)\]]?$/i;
const FIGURE = /^(?:(?:dt|npts) ?= ?)?(?:\d*\.\d+|\d{3,})$/i;
const RULER = /^[-=_+*#]{3,}$|^$/;
const COMMENT_MARK = /^[#%!]\s*/;
const MOST_ROWS = 6;

/** As a heading, t is far more often time than tonnes. */
const isUnit = (word: string): boolean =>
  /[\p{L}%]/u.test(word) && word !== "t" && !NO_UNIT.test(word) && toSi(unbracketed(word)) !== undefined;

/** One text for each column at `places`. Undefined if the row does not have one for each. */
function wordsOf({ cells }: Row, places: readonly number[], isDelimited: boolean): string[] | undefined {
  const span = places[places.length - 1] + 1;
  if (isDelimited && cells.length >= span) return places.map((place) => cells[place]);
  if (isDelimited && cells.length > 1) return undefined;
  const line = cells.join(" ").replace(COMMENT_MARK, "");
  if (span === 1) return [line];
  // "acc (gal)" is one heading, though it has a blank.
  const words = line.slice(0, 20_000).match(/(?:[^\s([]|\s?[([][^()[\]]{0,40}[)\]])+/g) ?? [];
  const spaced = line.split(/\s+/);
  const fitting = [spaced, words].find((each) => each.length === span);
  return fitting && places.map((place) => fitting[place].trim());
}

/** A spreadsheet saves a merged cell's text in its first column alone. */
const fillMerged = ({ cells }: Row, places: readonly number[]): string[] =>
  places.map((place) => cells.slice(0, place + 1).findLast(Boolean) ?? "");

/** The heading's rows, from the lowest up. The rows above them are titles. */
function headingRows(heading: readonly Row[], places: readonly number[], isDelimited: boolean): string[][] {
  const rows = heading.filter(({ cells }) => !cells.every((cell) => RULER.test(cell))).slice(-MOST_ROWS);
  const stack: string[][] = [];
  const isFull = (row: Row | undefined): boolean => isDelimited && row?.cells[places[places.length - 1]] !== undefined;
  for (let at = rows.length - 1; at >= 0; at--) {
    const row = rows[at];
    const hasGaps = isDelimited && row.cells.includes("");
    const isUnderNames = isFull(rows[at - 1]) && (rows[at - 1].cells[0] === "" || row.cells.some(isUnit));
    const isNamed = stack.some((words) => !isUnitRow(words) && words.at(-1));
    const own = wordsOf(row, places, isDelimited);
    // Skips a row of figures, such as each column's time step.
    if (isDelimited && at > 0 && places.length > 1 && own?.every((word) => FIGURE.test(word))) continue;
    if (isNamed && row.cells.length === 1) break;
    if (hasGaps && isNamed) stack.push(fillMerged(row, places));
    else if (own) stack.push(own);
    else if (stack.length === 0 && isUnderNames) stack.push(places.map((place) => row.cells[place] ?? ""));
    else break;
  }
  return stack;
}

/** Beside known units, any word in brackets counts as a unit. */
function isUnitRow(words: readonly string[]): boolean {
  const hasKnown = words.some(isUnit);
  return words.every((word) => isUnit(word) || NO_UNIT.test(word) || (hasKnown && unbracketed(word) !== word));
}

/** "(-)" says that a column has no unit. */
const cleanLabel = (label: string): string =>
  label
    .slice(0, 300)
    .replace(COMMENT_MARK, "")
    .replace(/\s*[([]-?[)\]]$/, "");

export function headingsOf(heading: readonly Row[], places: readonly number[], isDelimited: boolean): Headings {
  const stack = headingRows(heading, places, isDelimited);
  if (stack.length === 0) return { labels: undefined, groups: places.map(() => "") };
  const units = stack.length > 1 && isUnitRow(stack[0]) ? stack.shift() : undefined;
  const columns = places.map((_, i) => {
    const [name = "", ...above] = stack.map((words) => words[i]).filter(Boolean);
    const unit = units && !NO_UNIT.test(units[i]) ? ` (${unbracketed(units[i])})` : "";
    // In a blank-separated file, a title may have as many words as there are columns by chance. A figure is no group.
    const groups =
      isDelimited && places.length > 1 ? above.filter((word) => !/^[+-]?\.?\d(?!\d?(?:F\b|階))/.test(word)) : [];
    return { label: cleanLabel(name + unit), group: cleanLabel(groups.reverse().join(" ")) };
  });
  return { labels: columns.map(({ label }) => label), groups: columns.map(({ group }) => group) };
}
