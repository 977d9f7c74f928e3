// The headings of a table's columns, which may take several rows: groups, names, and units.

import type { Row } from "../sheets/lines.ts";
import { toSi, unbracketed } from "../si.ts";

export interface Headings {
  /** Each column's name, with its unit in brackets. Undefined if no row has words for the columns. */
  readonly labels: readonly string[] | undefined;
  /** What else stands over each column. A merged cell counts for every column that it spans. */
  readonly groups: readonly string[];
}

const NO_UNIT = /^[([]?(?:[-―ー—]?|unitless|text|units?|単位)[)\]]?$/i;
const FIGURE = /^(?:(?:dt|npts) ?= ?)?(?:\d*\.\d+|\d{3,})$/i;
const RULE = /^[-=_+*#]{3,}$|^$/;
/** A mark that a heading starts with, as a remark does. */
const MARK = /^[#%!]\s*/;
const MOST_ROWS = 6;

/** A small t heads the time far more often than it is a tonne. */
const isUnit = (word: string): boolean =>
  /[\p{L}%]/u.test(word) && word !== "t" && !NO_UNIT.test(word) && toSi(unbracketed(word)) !== undefined;

/** A row's words for the columns at `places`, or undefined if it has not one for each. */
function wordsOf({ cells }: Row, places: readonly number[], isDelimited: boolean): string[] | undefined {
  const span = places[places.length - 1] + 1;
  if (isDelimited && cells.length >= span) return places.map((place) => cells[place]);
  if (isDelimited && cells.length > 1) return undefined;
  const line = cells.join(" ").replace(MARK, "");
  if (span === 1) return [line];
  // Blanks do not part a unit from its name.
  const words = line.slice(0, 20_000).match(/(?:[^\s([]|\s?[([][^()[\]]{0,40}[)\]])+/g) ?? [];
  const spaced = line.split(/\s+/);
  const fitting = [spaced, words].find((each) => each.length === span);
  return fitting && places.map((place) => fitting[place].trim());
}

/** A spreadsheet saves a merged cell's text in its first column alone. */
const spread = ({ cells }: Row, places: readonly number[]): string[] =>
  places.map((place) => cells.slice(0, place + 1).findLast(Boolean) ?? "");

/** The rows that have words for the columns, from the lowest up. Above them are titles. */
function stackOf(heading: readonly Row[], places: readonly number[], isDelimited: boolean): string[][] {
  const rows = heading.filter(({ cells }) => !cells.every((cell) => RULE.test(cell))).slice(-MOST_ROWS);
  const stack: string[][] = [];
  const isFull = (row: Row | undefined): boolean => isDelimited && row?.cells[places[places.length - 1]] !== undefined;
  for (let at = rows.length - 1; at >= 0; at--) {
    const row = rows[at];
    const hasGaps = isDelimited && row.cells.includes("");
    const isUnderMore = isFull(rows[at - 1]) && (rows[at - 1].cells[0] === "" || row.cells.some(isUnit));
    const isNamed = stack.some((words) => !isUnits(words) && words.at(-1));
    const own = wordsOf(row, places, isDelimited);
    // Such as each column's time step.
    if (isDelimited && at > 0 && places.length > 1 && own?.every((word) => FIGURE.test(word))) continue;
    if (isNamed && row.cells.length === 1) break;
    if (hasGaps && isNamed) stack.push(spread(row, places));
    else if (own) stack.push(own);
    else if (stack.length === 0 && isUnderMore) stack.push(places.map((place) => row.cells[place] ?? ""));
    else break;
  }
  return stack;
}

/** In brackets beside known units, a word is a unit too. */
function isUnits(words: readonly string[]): boolean {
  const hasKnown = words.some(isUnit);
  return words.every((word) => isUnit(word) || NO_UNIT.test(word) || (hasKnown && unbracketed(word) !== word));
}

/** "(-)" says that a column has no unit. */
const tidy = (label: string): string =>
  label
    .slice(0, 300)
    .replace(MARK, "")
    .replace(/\s*[([]-?[)\]]$/, "");

export function headingsOf(heading: readonly Row[], places: readonly number[], isDelimited: boolean): Headings {
  const stack = stackOf(heading, places, isDelimited);
  if (stack.length === 0) return { labels: undefined, groups: places.map(() => "") };
  const units = stack.length > 1 && isUnits(stack[0]) ? stack.shift() : undefined;
  const columns = places.map((_, i) => {
    const [name = "", ...above] = stack.map((words) => words[i]).filter(Boolean);
    const unit = units && !NO_UNIT.test(units[i]) ? ` (${unbracketed(units[i])})` : "";
    // Between blanks a title may have as many words as there are columns, and a figure beside its key is no group.
    const groups =
      isDelimited && places.length > 1 ? above.filter((word) => !/^[+-]?\.?\d(?!\d?(?:F\b|階))/.test(word)) : [];
    return { label: tidy(name + unit), group: tidy(groups.reverse().join(" ")) };
  });
  return { labels: columns.map(({ label }) => label), groups: columns.map(({ group }) => group) };
}
