// Text, guide lines and arrows that explain a chart.

import type { Annotation } from "./chart.ts";
import type { Scales } from "./marks.ts";
import { markAt } from "./styles.ts";
import { linesAt, px, widthOf } from "./text.ts";

const [SIZE, LINE, HEAD] = [12, 14, 7];
const INK = "#222222";

/** In pixels. */
export type Position = readonly [x: number, y: number];

export const pathThrough = (...positions: Position[]): string => `M${positions.flat().map(px).join(" ")}`;

/** The path of an arrow's head, with its tip at `to`. */
export function arrowHead(from: Position, to: Position): string {
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  const scale = HEAD / Math.sqrt(dx * dx + dy * dy);
  const corner = (side: number): Position => [to[0] - scale * (dx + side * dy), to[1] - scale * (dy - side * dx)];
  return `${pathThrough(to, corner(0.45), corner(-0.45))}z`;
}

function lineOf(from: Position, to: Position, line: Annotation["line"]): string {
  const stroke = `<path d="${pathThrough(from, to)}" stroke="${INK}"`;
  if (!line) return `${stroke} stroke-width=".8" stroke-dasharray="4 3"/>`;
  return `${stroke}/><path d="${arrowHead(from, to)}${line === "dimension" ? arrowHead(to, from) : ""}" fill="${INK}"/>`;
}

/** The text lies on the far side of its offset, and a leader line joins it to `at`. */
function labelOf(at: Position, text: string, [dx, dy]: Position): string[] {
  const lines = text.split("\n");
  const [width, height] = [Math.max(...lines.map((line) => widthOf(line, SIZE))), LINE * lines.length];
  const end: Position = [at[0] + dx, at[1] + dy];
  const side = Math.sign(dx);
  const x = end[0] + 3 * side;
  const top = end[1] + ((side === 0 ? Math.sign(dy) - 1 : -1) * height) / 2;
  const anchor = ["end", "middle", "start"][side + 1];
  return [
    `<path d="${pathThrough(at, end)}" stroke="#777777" stroke-width=".8"/>`,
    `<rect x="${px(x + ((side - 1) * width) / 2)}" y="${px(top)}" width="${px(width)}" height="${height}" fill="#ffffff" fill-opacity=".85"/>`,
    ...linesAt(x, top + 11, LINE, lines, SIZE, `class="role-label" text-anchor="${anchor}" fill="${INK}"`),
  ];
}

export function annotationOf(
  { at, to, line, text, offset = [0, -8] }: Annotation,
  scales: Pick<Scales, "x" | "y">,
): string[] {
  const [from, end] = [at, to ?? at].map(([x, y]): Position => [scales.x(x), scales.y(y)]);
  const middle: Position = [(from[0] + end[0]) / 2, (from[1] + end[1]) / 2];
  return [
    to ? lineOf(from, end, line) : `<path d="${markAt(...from, 0, 2.5)}" fill="${INK}"/>`,
    ...(text ? labelOf(middle, text, offset) : []),
  ];
}
