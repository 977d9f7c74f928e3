// The lines of a header that may give a step or a unit in words that are not understood. They are found by their
// numbers and symbols, so the language does not matter.

import { shortened } from "../../common/words.ts";
import { type Message, message } from "../../diagnostics/diagnostic.ts";
import { sizeIn } from "../../files/si.ts";
import { parseNumber } from "../../files/text/number.ts";
import type { Channel } from "../formats/format.ts";
import { namesAcceleration } from "../formats/table/quantity.ts";
import { bracketedUnit, isSameStep, mentionsStep, withExponents } from "../formats/table/titles.ts";
import { directionOf } from "./direction.ts";
import { unitIn } from "./units.ts";

/** The steps of accelerograms, s, and the rates that recorders use, Hz. */
const STEPS = { least: 0.0002, most: 0.1 };
const RATES = [20, 25, 40, 50, 64, 80, 100, 125, 128, 200, 250, 256, 400, 500, 512, 1000];

/** A number that is no part of a code, a date or a range, and the word after it. */
const FIGURE = /(?<![A-Za-z\d._/-]|\d[:,])(\d*[.,]?\d+(?:[ed][-+]?\d+)?)(?![.,:/_-]?\d| - \d) ?([\p{L}%]*)/giu;
const OTHER_UNIT = /^(?:m?g|gals?|[kcm]?m|ft|in|%|kine|deg)$/i;

const FRACTION = /(?<![\d./])1 ?\/ ?(\d+)(?![\d./])/g;

function stepsOn(line: string): number[] {
  const decimals = withExponents(line).replace(FRACTION, (_, rate) => (1 / Number(rate)).toFixed(8));
  // A comma is a decimal mark only between digits, and on a line whose numbers have no point.
  const spaced = decimals.replace(/\d\.\d/.test(decimals) ? /,/g : /(?<!\d),/g, " ");
  return [...spaced.matchAll(FIGURE)].flatMap(([, digits, word]) => {
    const value = parseNumber(digits.replace(",", "."));
    if (OTHER_UNIT.test(word)) return [];
    const [seconds, hertz] = ["s", "Hz"].map((unit) => (word ? sizeIn(word, unit) : undefined));
    if (hertz) return value * hertz >= RATES[0] ? 1 / (value * hertz) : [];
    const step = value * (seconds ?? (/^ms/i.test(word) ? 1e-3 : 1));
    if (step >= STEPS.least && step < STEPS.most) return step;
    return RATES.includes(value) && !seconds && !/^se[cgk]/i.test(word) ? 1 / value : [];
  });
}

const cleanLine = (line: string): string =>
  line
    .replace(/^[#%!]/, "")
    .replace(/\s+/g, " ")
    .trim();

const linesOf = ({ header = "", heading = "" }: Channel): string[] =>
  [...new Set([...header.split("\n"), heading].map((line) => cleanLine(line)))].filter(Boolean);

/** Lines that mention the step, or have a possible step or rate, unless they agree with the `given` step. */
export const linesOnStep = (channel: Channel, given?: number): string[] =>
  linesOf(channel).filter((line) => {
    const steps = stepsOn(line);
    return (
      (steps.length > 0 || mentionsStep(line)) && !steps.some((step) => given !== undefined && isSameStep(step, given))
    );
  });

/** Something over something squared, in any script, or a gal or a g. */
const UNIT_LIKE =
  /(?<!\p{L})(?:\p{L}{1,8} ?\/ ?\p{L}{1,8}(?:(?:\^|\*\*)?2(?!\d)| ?\/ ?\p{L}{1,8})|[mµμu]?[Gg]als?|[mµμu]?g)(?![\p{L}\d])/gu;
const UNIT_KEY = /(?:\b(?:uni[dt]|einheit)\p{L}*|[単单]位) ?[:=] ?(\S+)|(\S+) units\b|(\S*毎秒\S*)/giu;

/** Lines with a word like a unit, unless that is the given unit, or the line states the `peak` (m/s²) in it. */
export function linesOnUnit(channel: Channel, given?: { unit: number; peak: number }): string[] {
  return linesOf(channel).filter((line) => {
    const words = [
      ...[...line.matchAll(UNIT_LIKE)].map(([word]) => word),
      ...[...line.matchAll(UNIT_KEY)].map(([, ...words]) => words.join("")),
      ...(line === cleanLine(channel.heading ?? "") ? bracketedUnit(line) : []),
    ];
    const figures = (line.match(/\d*\.?\d+/g) ?? []).map(Number);
    const agrees = (unit: number | undefined): boolean =>
      unit !== undefined &&
      given !== undefined &&
      (unit === given.unit || figures.some((figure) => Math.abs((figure * unit) / given.peak - 1) < 0.02));
    return words.length > 0 && !words.some((word) => agrees(unitIn(`(${word})`)));
  });
}

/** The lines that may name another quantity: all with words, if none says acceleration. */
export function linesOnQuantity(channel: Channel): string[] {
  const lines = linesOf(channel);
  const isUnknown = (word: string): boolean => !directionOf(word) && !/^(?:time|sec|npts|時間|時刻)$/i.test(word);
  return lines.some(namesAcceleration)
    ? []
    : lines.filter((line) => line.match(/\p{L}{3,}|\p{Lo}+/gu)?.some(isUnknown));
}

export const headerLines = (lines: readonly string[]): Message => message("header-lines", shortened(lines, 3));
