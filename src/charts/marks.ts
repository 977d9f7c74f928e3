// The lines, dots, bands and intervals within a chart's axes.

import { clamp, sum } from "../common/numbers.ts";
import type { Chart, Point, Series } from "./chart.ts";
import { GREY, markAt, PUBLISHED_DASH, type Style, strokeOf } from "./styles.ts";
import { linesAt, px, widthOf, wrapped } from "./text.ts";

/** From data to pixels within the axes. On a log axis, y ≤ 0 maps to the bottom. */
export interface Scales {
  readonly width: number;
  readonly height: number;
  /** The width of a category, or zero on a numeric axis. */
  readonly pitch: number;
  x(value: number | string): number;
  y(value: number): number;
}

/** The intervals of a longer line are drawn as a band. */
const MOST_BARS = 25;
const LABEL_SIZE = 11;

export const bandAt = ({ y, spread }: Point): Point["interval"] =>
  spread === undefined ? undefined : [y - spread, y + spread];

function pathOf(points: readonly Point[], { x, y }: Scales): string {
  const vertices = points.map((point) => `${px(x(point.x))} ${px(y(point.y))}`);
  return `M${vertices.filter((vertex, i) => vertex !== vertices[i - 1]).join(" ")}`;
}

function rangesOf(
  points: readonly Point[],
  endsOf: (point: Point) => Point["interval"],
  asBand: boolean,
  colour: string,
  scales: Scales,
): string {
  const ranges = points.flatMap((point) => {
    const ends = endsOf(point);
    return ends ? { x: point.x, low: ends[0], high: ends[1] } : [];
  });
  if (ranges.length === 0) return "";
  if (asBand && ranges.length > 1) {
    const outline = [
      ...ranges.map(({ x, low }) => ({ x, y: low })),
      ...ranges.map(({ x, high }) => ({ x, y: high })).reverse(),
    ];
    return `<path class="band" d="${pathOf(outline, scales)}z" fill="${colour}" fill-opacity=".16"/>`;
  }
  const cap = ranges.length > MOST_BARS ? 0 : 3;
  const bars = ranges.map(({ x, low, high }) => {
    const [at, from, to] = [scales.x(x), scales.y(low), scales.y(high)].map(px);
    return `M${at} ${from}V${to}${cap ? [from, to].map((end) => `M${px(at - cap)} ${end}h${2 * cap}`).join("") : ""}`;
  });
  return `<path class="interval" d="${bars.join("")}" stroke="${colour}"/>`;
}

function seriesMarks(
  { points, published = [], isBold }: Series,
  style: Style,
  scales: Scales,
  dotCount: number,
): { under: string; over: string } {
  const { colour, shape, isJoined, isMarked } = style;
  const radius = isJoined ? 2.8 : dotCount > 600 ? 1.7 : dotCount > 100 ? 2.3 : 3.4;
  const dots = (set: readonly Point[], fill: string): string =>
    `<path class="dots" d="${set.map(({ x, y }) => markAt(scales.x(x), scales.y(y), shape, radius)).join("")}" ${fill} stroke="${colour}" stroke-width="${isJoined ? 1 : 0.8}"/>`;
  const line = (set: readonly Point[], dash: string, width: number): string =>
    `<path class="line" d="${pathOf(set, scales)}" ${strokeOf({ colour, dash }, width)}/>`;
  const isDense = points.length > 600;
  const over = [
    published.length > 1 && isJoined && line(published, PUBLISHED_DASH, 1.2),
    published.length > 0 && (isMarked || published.length === 1) && dots(published, 'fill="#ffffff"'),
    points.length > 0 && isJoined && line(points, style.dash, isBold ? 2.8 : isDense ? 0.8 : 1.6),
    points.length > 0 && isMarked && dots(points, `fill="${colour}" fill-opacity="${dotCount > 100 ? 0.45 : 1}"`),
  ];
  return {
    under:
      rangesOf(points, bandAt, isJoined, colour, scales) +
      rangesOf(points, ({ interval }) => interval, isJoined && points.length > MOST_BARS, colour, scales),
    over: over.filter(Boolean).join(""),
  };
}

/** A point's label, on the side nearer to the middle of the chart. */
function labelOf({ x, y, label }: Point, { width, height, ...scales }: Scales): string[] {
  const [at, level] = [scales.x(x), scales.y(y)];
  if (!label || at < 0 || at > width || level < 0 || level > height) return [];
  const isRight = at < width / 2;
  const lines = wrapped(label, (isRight ? width - at : at) - 10, LABEL_SIZE);
  const boxWidth = Math.max(...lines.map((line) => widthOf(line, LABEL_SIZE)));
  const [left, top] = [isRight ? at + 7 : at - 7 - boxWidth, clamp(level - 7, 0, height - 13 * lines.length)];
  return [
    `<rect x="${px(left)}" y="${px(top)}" width="${px(boxWidth)}" height="${13 * lines.length}" fill="#ffffff" fill-opacity=".8"/>`,
    ...linesAt(left, top + 11, 13, lines, LABEL_SIZE, 'class="role-label" fill="#000000"'),
  ];
}

export function marksOf(
  { series, behind }: Chart,
  styles: readonly Style[],
  scales: Scales,
): { marks: string[]; labels: string[] } {
  const dotCount = sum(series.map(({ points }, i) => (styles[i].isJoined ? 0 : points.length)));
  // The series of one category stand side by side.
  const stride = Math.min(9, (0.7 * scales.pitch) / series.length);
  const shifted = series.map((_, i) => ({
    ...scales,
    x: (value: number | string) => scales.x(value) + stride * (i - (series.length - 1) / 2),
  }));
  const drawn = series.map((each, i) => seriesMarks(each, styles[i], shifted[i], dotCount));
  const grey = (behind?.lines ?? [])
    .filter((line) => line.length > 0)
    .map((line) => {
      const path = line.length > 1 ? pathOf(line, scales) : markAt(scales.x(line[0].x), scales.y(line[0].y), 0, 1.5);
      return `<path d="${path}"/>`;
    });
  return {
    marks: [
      ...(behind ? [`<g class="behind" ${strokeOf({ colour: GREY, dash: "" }, 0.6)}>`, ...grey, "</g>"] : []),
      ...drawn.map(({ under }) => under),
      ...drawn.map(({ over }) => over),
    ],
    labels: series.flatMap(({ points }, i) =>
      points.flatMap((point) => (point.label ? labelOf(point, shifted[i]) : [])),
    ),
  };
}
