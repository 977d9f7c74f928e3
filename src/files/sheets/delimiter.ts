// Detects the delimiter of a text table, and splits lines that have none.

import { cutAtSigns, parseNumber } from "../text/number.ts";
import { sampleOf } from "./lines.ts";

const ONE_NUMBER = /^[+-]?\d*(?:,\d+)?(?:[eEdD][+-]?\d+)?$/;
const NUMBER_CHARACTERS = /^[\s\d.+\-eEdD]*$/;
const LONG_ROW = /([,;])(?: {0,20}[\d.+\-eEdD]{1,30}\1){49}/;
const MOST_TITLES = 100;
/** As in (10F7.2), (1P5E15.7) or (E16.7). */
export const FORTRAN_FORMAT = /\(\s?(?:\dP,?)?(\d{0,2})[FEDGI]([1-9]\d?)(?:\.\d\d?)?\s?\)/i;

/** One value on each line with a decimal comma looks like two columns of whole numbers. */
function isOneColumnWithCommas(lines: readonly string[], sample: readonly string[]): boolean {
  const data = sample.filter((line) => /^[\d,.+\-eEdD]+$/.test(line));
  if (data.length < sample.length / 2 || !data.every((line) => ONE_NUMBER.test(line))) return false;
  // No whole number is written as 05 or as −0.
  if (data.some((line) => /,0\d|^-0,|[eEdD]/.test(line))) return true;
  const first = lines.findIndex((line) => /\d/.test(line) && ONE_NUMBER.test(line.trim()));
  const heading = lines.slice(0, first).findLast((line) => line.trim() !== "");
  if (heading !== undefined) return heading.split(",").length !== 2;
  const firsts = data.map((line) => Number.parseInt(line, 10));
  return !firsts.every((value, i) => i === 0 || value >= firsts[i - 1]);
}

/** Undefined means blanks. */
export function delimiterOf(lines: readonly string[]): string | undefined {
  const declared = /^"?sep=([,;|\t])"?[,;]*$/i.exec(lines[0] ?? "");
  if (declared) return declared[1];
  const withDigits = sampleOf(lines)
    .map((place) => lines[place].slice(0, 2000).replace(/"[^"]*"/g, "0q"))
    .filter((line) => /\d/.test(line));
  // One long row of numbers outweighs a few titles.
  const rows = withDigits.length < MOST_TITLES ? withDigits.flatMap((line) => LONG_ROW.exec(line)?.[1] ?? []) : [];
  if (rows.length === 1) return rows[0];
  // Skips the first quarter, where titles are.
  const sample = withDigits.slice(Math.floor(withDigits.length / 4)).map((line) => line.replace(/^\s+| +$/g, ""));
  const most = (test: (line: string) => boolean): boolean => sample.filter(test).length > sample.length / 2;
  const marked = [";", "|"].find((mark) => most((line) => line.includes(mark)));
  if (marked) return marked;
  if (most((line) => line.includes("\t") && !/\d +[+-]?\d*\.\d|\t\t\s*[+-]?[\d.]+$/.test(line))) return "\t";
  const spaced = most(
    (line) => /,\d+(?:e[+-]?\d+)?[ \t]+[+-]?\d+(?:,|$)/i.test(line) && !/,\d+,|,[ \t]|[.a-cf-z:]/i.test(line),
  );
  if (most((line) => line.includes(",")) && !spaced && !isOneColumnWithCommas(lines, sample)) return ",";
  return undefined;
}

/** The width of fixed-width fields, from evenly spaced decimal points. */
function widthByPoints(lines: readonly string[]): number | undefined {
  const widths = sampleOf(lines).flatMap((place) => {
    const line = lines[place].slice(0, 2000).trimEnd();
    if (!NUMBER_CHARACTERS.test(line)) return [];
    const points = [...line.matchAll(/\./g)].map(({ index }) => index);
    const width = line.length / points.length;
    return points.length > 1 ? [points.every((point, i) => point === points[0] + i * width) ? width : 0] : [];
  });
  const width = widths[widths.length >> 1];
  return width > 0 && widths.filter((each) => each === width).length >= 0.8 * widths.length ? width : undefined;
}

/** A truncated field gets an ellipsis, so that it is not read as a number. */
function fieldsOf(line: string, width: number): string[] {
  const fields: string[] = [];
  const end = line.trimEnd().length;
  for (let at = 0; at < end; at += width)
    fields.push(line.slice(at, at + width).trim() + (at + width > line.length ? "…" : ""));
  return fields;
}

/** Splits at blanks. Numbers that run together are cut by a field width, or at their signs. */
export function blankSplitter(lines: readonly string[], fieldWidth?: number): (line: string) => string[] {
  const format = FORTRAN_FORMAT.exec(lines.slice(0, 60).join("\n").slice(0, 10_000));
  const [count, stated] = [Number(format?.[1]), Number(format?.[2])];
  let inferred: { width?: number } | undefined;
  return (whole) => {
    if (fieldWidth && NUMBER_CHARACTERS.test(whole) && /\d/.test(whole)) return fieldsOf(whole, fieldWidth);
    // On an 80-column punched card, the fields are followed by the card's number.
    const isCard = count > 1 && whole.length >= count * stated && whole.length <= 80;
    const fields = isCard ? fieldsOf(whole.slice(0, count * stated), stated) : [];
    if (fields.length > 0 && fields.every((field) => /^[+-]?\d*\.?\d+(?:[eEdD][+-]?\d+)?$/.test(field))) return fields;

    const cells = whole.trim().split(/\s+/);
    if (whole.includes('"')) return cells.map((cell) => cell.replace(/^"(.*)"$/, "$1"));
    if (!/\.\d*[-+.]|[eEdD][+-]\d+[-+.]/.test(whole) || !NUMBER_CHARACTERS.test(whole)) return cells;
    const cut = cutAtSigns(whole);
    if (!cut.some((cell) => Number.isNaN(parseNumber(cell)))) return cut;
    inferred ??= { width: stated || widthByPoints(lines) };
    return inferred.width ? fieldsOf(whole, inferred.width) : cells;
  };
}
