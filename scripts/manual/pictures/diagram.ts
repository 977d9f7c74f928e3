// The parts of a diagram of boxes and arrows.

import { arrowHead, type Position } from "../../../src/charts/annotations.ts";
import { linesAt, textAt } from "../../../src/charts/text.ts";
import { INK, line } from "./drawing.ts";

const [WIDTH, HEIGHT] = [180, 70];
const CENTRED = 'text-anchor="middle"';

export function box([x, y]: Position, colour: string, title: string, text: string, height = HEIGHT): string {
  const top = y + (height - HEIGHT) / 2;
  return [
    `<rect x="${x}" y="${y}" width="${WIDTH}" height="${height}" rx="6" fill="#ffffff" stroke="${colour}" stroke-width="2"/>`,
    textAt(x + WIDTH / 2, top + 21, title, 13, `${CENTRED} font-weight="bold"`),
    ...linesAt(x + WIDTH / 2, top + 40, 15, text.split("\n"), 12, CENTRED),
  ].join("");
}

export const arrow = (...path: Position[]): string =>
  `${line(INK, 1.2, ...path)}<path d="${arrowHead(path[path.length - 2], path[path.length - 1])}" fill="${INK}"/>`;

export const label = (x: number, y: number, text: string): string => linesAt(x, y, 14, text.split("\n"), 12).join("");
