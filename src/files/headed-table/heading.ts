// Finds the heading row of a table whose columns are known by name, and classifies its cells.

import { LIMITS } from "../../common/limits.ts";
import type { Diagnostic } from "../../diagnostics/diagnostic.ts";
import type { Row } from "../sheets/lines.ts";
import { rowsOf, type Sheet } from "../sheets/sheet.ts";
import { toSi } from "../si.ts";
import { normalizeText } from "../text/encoding.ts";
import { parseNumber } from "../text/number.ts";

export type IsWanted = (title: string) => boolean;
export type WarnAtLine = (line: number, diagnostic: Diagnostic) => void;

const FIRST_LINES = 100;
/** `Yield coefficient` and `yield_coefficient` both spell yieldCoefficient. */
export const spellingKey = (name: string): string =>
  normalizeText(name)
    .toLowerCase()
    .replace(/[\s_.-]/g, "");

/** Ranks a row by its wanted names, and then by its other words. It is 0 with no wanted name. */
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

/** The delimiter that gives the best heading, since data cells may hold any mark. One column gives a tab. */
export function delimiterForHeading(isWanted: IsWanted, lines: readonly string[]): string | undefined {
  const first = lines.slice(0, FIRST_LINES).map((line) => line.slice(0, 100_000).replaceAll('"', ""));
  return bestOf(["\t", ",", ";", "|"], (mark) => Math.max(...first.map((line) => scoreOf(line.split(mark), isWanted))));
}

export const findHeadingRow = (sheet: Sheet, isWanted: IsWanted): Row | undefined =>
  bestOf(rowsOf(sheet, 0, FIRST_LINES), ({ cells }) => scoreOf(cells, isWanted));

export const isNumeral = (cell: string): boolean =>
  /^[+-]?[.,]?\d[\d.,' ]*(?:e[+-]?\d+)? ?%?$/i.test(normalizeText(cell));

export const UNIT_WORD = /\bunits?\b|単位/i;

/** Whether a text has the word "unit", or a known unit in brackets or after "in". */
export const mentionsUnit = (text: string): boolean =>
  UNIT_WORD.test(text) ||
  [...normalizeText(text.slice(0, 300)).matchAll(/(?:[([]|\bin )([\p{L}%][^\s()[\],;]*)/gu)].some(([, word]) =>
    toSi(word),
  );
