// Drops the points that cannot be drawn, and thins the rest to bound the file's size. Every omission is reported.

import { sum } from "../common/numbers.ts";
import { streamOf } from "../common/row-stream.ts";
import { type Message, message } from "../diagnostics/diagnostic.ts";
import { type Chart, mapPointSets, type Point, pointSetsOf } from "./chart.ts";
import { LEAST_ON_A_LINE, thinLine } from "./thin-line.ts";

const MOST = { onAllLines: 20_000, dots: 2400, linesBehind: 500 };

export function evenSample<T>(items: readonly T[], most: number): readonly T[] {
  return items.length <= most
    ? items
    : Array.from({ length: most }, (_, i) => items[Math.round((i * (items.length - 1)) / (most - 1))]);
}

const pick = <T>(items: readonly T[], indices: Iterable<number>): T[] =>
  [...new Set(indices)].sort((a, b) => a - b).map((i) => items[i]);

/** Keeps an even sample, the extremes of y and of x, and every labelled point. */
function thinDots(points: readonly Point[], most: number): readonly Point[] {
  if (points.length <= most) return points;
  const indices = [...points.keys()];
  const count = Math.ceil(most / 20);
  const extremes = (["y", "x"] as const).flatMap((axis) => {
    const sorted = indices.toSorted((a, b) => Number(points[a][axis]) - Number(points[b][axis]));
    return [...sorted.slice(0, count), ...sorted.slice(-count)];
  });
  return pick(points, [...evenSample(indices, most), ...extremes, ...indices.filter((i) => points[i].label)]);
}

/** Keeps an even sample, and the lines that form the upper and lower envelopes. */
function thinLines(lines: readonly (readonly Point[])[]): readonly (readonly Point[])[] {
  if (lines.length <= MOST.linesBehind) return lines;
  const ends = new Map<Point["x"], { low: number; high: number; lowest: number; highest: number }>();
  for (const [line, points] of lines.entries())
    for (const { x, y } of points) {
      const end = ends.get(x) ?? { low: y, high: y, lowest: line, highest: line };
      if (y < end.low) Object.assign(end, { low: y, lowest: line });
      if (y > end.high) Object.assign(end, { high: y, highest: line });
      ends.set(x, end);
    }
  const byHeight = [...ends.values()].sort((a, b) => b.high - a.high);
  const outer = evenSample(byHeight, MOST.linesBehind / 4).flatMap(({ lowest, highest }) => [lowest, highest]);
  return pick(lines, [...evenSample([...lines.keys()], MOST.linesBehind / 2), ...outer]);
}

export const logAxes = ({ log }: Chart): [x: boolean, y: boolean] => [
  log === "x" || log === "both",
  log === "y" || log === "both",
];

const countOf = (chart: Chart): number => sum(pointSetsOf(chart).map((points) => points.length));

export function drawable(given: Chart): { chart: Chart; omissions: Message[] } {
  const [logX, logY] = logAxes(given);
  const filtered = (chart: Chart, test: (point: Point) => boolean): Chart =>
    mapPointSets(chart, (points) => (points.every(test) ? points : points.filter(test)));
  const finite = filtered(given, ({ x, y }) => Number.isFinite(y) && (typeof x === "string" || Number.isFinite(x)));
  const placed = filtered(finite, ({ x, y }) => (!logX || typeof x === "string" || x > 0) && (!logY || y > 0));
  const { xLimits, yLimits, behind } = placed;
  const isOutside = (value: Point["x"], { min = -Infinity, max = Infinity } = {}): boolean =>
    typeof value === "number" && (value < min || value > max);
  const outside = sum(
    pointSetsOf(placed).map(
      (points) => points.filter(({ x, y }) => isOutside(x, xLimits) || isOutside(y, yLimits)).length,
    ),
  );

  const lines = behind && thinLines(behind.lines);
  const fewer = lines ? { ...placed, behind: { name: behind.name, lines } } : placed;
  const share = 1 / pointSetsOf(fewer).filter((points) => points.length > LEAST_ON_A_LINE).length;
  const chart = mapPointSets(fewer, (points, isDots) =>
    isDots
      ? thinDots(points, Math.max(LEAST_ON_A_LINE, Math.floor(share * MOST.dots)))
      : thinLine(streamOf(points), share * MOST.onAllLines).points,
  );
  const [all, withValue, onAxes] = [given, finite, placed].map(countOf);
  const isThinned = countOf(chart) < countOf(fewer) || given.series.some((series) => series.isThinned);
  const omissions = [
    all > withValue && message("blank-points", { count: all - withValue }),
    withValue > onAxes && message("points-off-log-axis", { count: withValue - onAxes }),
    outside > 0 && message("points-outside-axes", { count: outside }),
    lines && lines !== behind.lines && message("lines-omitted", { shown: lines.length, count: behind.lines.length }),
    isThinned && message("points-thinned"),
  ];
  return { chart, omissions: omissions.flatMap((each) => each || []) };
}
