// The parts of a diagram that has no axes.

import { type Position, pathThrough } from "../../../src/charts/annotations.ts";
import { FONT, textAt } from "../../../src/charts/text.ts";

export const [BLUE, ORANGE, GREEN, INK] = ["#0072b2", "#d55e00", "#009e73", "#222222"];

export const line = (colour: string, width: number, ...positions: Position[]): string =>
  `<path d="${pathThrough(...positions)}" fill="none" stroke="${colour}" stroke-width="${width}"/>`;

export const drawing = (title: string, width: number, height: number, parts: readonly string[]): string =>
  [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="${FONT}">`,
    `<rect width="${width}" height="${height}" fill="#ffffff"/>`,
    textAt(8, 20, title, 13, 'font-weight="bold"'),
    ...parts,
    "</svg>",
  ].join("");
