// Text in a figure. There is no font to measure with, so widths are those of Arial, rounded up.

import { escapeControls } from "../common/display.ts";

export const FONT = "Arial, Helvetica, sans-serif";

/** In ems. */
const WIDTHS: readonly (readonly [RegExp, number])[] = [
  [/[ijl'|]/, 0.24],
  [/[ ftI.,:;!/()[\]r²-]/, 0.32],
  [/[mwMW%@]/, 0.9],
  [/[A-Z&Δ]/, 0.71],
  [/[cksvxyz]/, 0.51],
  [/[a-z\d_]/, 0.56],
  [/[^\u2014-\u{10ffff}]|−/u, 0.6],
];
const BOLD = 1.09;

const widths = new Map<string, number>();

export function widthOf(text: string, size: number, isBold = false): number {
  let ems = 0;
  for (const letter of text) {
    if (!widths.has(letter)) widths.set(letter, WIDTHS.find(([pattern]) => pattern.test(letter))?.[1] ?? 1.02);
    ems += widths.get(letter) ?? 0;
  }
  return ems * size * (isBold ? BOLD : 1);
}

export const JAPANESE = String.raw`\u2e80-\ud7ff\uf900-\ufaff\uff00-\uffef`;
/** A line may break between Japanese letters, but neither after an opening bracket nor before a closing mark. */
const WORD = new RegExp(
  `[（「『【]*(?:[${JAPANESE}]|[^ ${JAPANESE}]+)[、。，．）」』】ー・ァィゥェォッャュョゃゅょっ]* ?| `,
  "gu",
);

/** Breaks text into lines no wider than `width`. An equation such as "r = 0" stays on one. */
export function wrapped(text: string, width: number, size: number, isBold = false): string[] {
  const plain = escapeControls(text).replace(/\s+/g, " ").trim();
  const tied = plain.replace(/ ([=±<>≤≥]) /g, "\u00a0$1\u00a0").replace(/(?<=\d) (?=(?:s|m|Hz|g|gal)\b)/g, "\u00a0");
  const fits = (line: string): boolean => widthOf(line.replaceAll("\u00a0", " ").trimEnd(), size, isBold) <= width;
  const lines = [""];
  for (const word of tied.match(WORD) ?? [])
    for (const part of fits(word) ? [word] : word) {
      if (fits(lines[lines.length - 1] + part)) lines[lines.length - 1] += part;
      else lines.push(part);
    }
  return lines.map((line) => line.replaceAll("\u00a0", " ").trim()).filter(Boolean);
}

/** To a tenth of a pixel. */
export const px = (value: number): number => Math.round(10 * value) / 10;

const escaped = (text: string): string =>
  escapeControls(text).replace(/[&<>"]|[\ufffe\uffff]|\p{Cs}/gu, (letter) =>
    letter < "z" ? `&#${letter.charCodeAt(0)};` : "\ufffd",
  );

export const textAt = (x: number, y: number, text: string, size: number, attributes = ""): string =>
  `<text x="${px(x)}" y="${px(y)}" font-size="${size}"${attributes && ` ${attributes}`}>${escaped(text)}</text>`;

/** Lines of text, one under another, `pitch` pixels apart. */
export const linesAt = (
  x: number,
  y: number,
  pitch: number,
  lines: string[],
  size: number,
  attributes = "",
): string[] => lines.map((line, i) => textAt(x, y + pitch * i, line, size, attributes));
