// What of a chart can be drawn, in a file of bounded size. All that is left out is said.

import { sum } from "../common/numbers.ts";
import { streamOf } from "../common/row-stream.ts";
import { counted, grouped } from "../common/words.ts";
import { type Chart, type Point, runsOf, withRuns } from "./chart.ts";
import { LEAST_ON_A_LINE, thinLine } from "./thin-line.ts";

const MOST = { onAllLines: 20_000, dots: 2400, linesBehind: 500 };

export function spreadOver<T>(items: readonly T[], most: number): readonly T[] {
  return items.length <= most
    ? items
    : Array.from({ length: most }, (_, i) => items[Math.round((i * (items.length - 1)) / (most - 1))]);
}

const at = <T>(items: readonly T[], places: Iterable<number>): T[] =>
  [...new Set(places)].sort((a, b) => a - b).map((i) => items[i]);

function thinDots(points: readonly Point[], most: number): readonly Point[] {
  if (points.length <= most) return points;
  const places = [...points.keys()];
  const ends = [(i: number): number => points[i].y, (i: number): number => Number(points[i].x)].flatMap((sizeOf) => {
    const sorted = places.toSorted((a, b) => sizeOf(a) - sizeOf(b));
    const count = Math.ceil(most / 20);
    return [...sorted.slice(0, count), ...sorted.slice(-count)];
  });
  return at(points, [...spreadOver(places, most), ...ends, ...places.filter((i) => points[i].label)]);
}

/** An even selection, and each line that is anywhere the highest or the lowest. */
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
  const outer = spreadOver(byHeight, MOST.linesBehind / 4).flatMap(({ lowest, highest }) => [lowest, highest]);
  return at(lines, [...spreadOver([...lines.keys()], MOST.linesBehind / 2), ...outer]);
}

export const logAxes = ({ log }: Chart): [x: boolean, y: boolean] => [
  log === "x" || log === "both",
  log === "y" || log === "both",
];

const countOf = (chart: Chart): number => sum(runsOf(chart).map((run) => run.length));

export function drawable(given: Chart): { chart: Chart; remarks: string[] } {
  const [logX, logY] = logAxes(given);
  const keeping = (chart: Chart, test: (point: Point) => boolean): Chart =>
    withRuns(chart, (points) => (points.every(test) ? points : points.filter(test)));
  const finite = keeping(given, ({ x, y }) => Number.isFinite(y) && (typeof x === "string" || Number.isFinite(x)));
  const placed = keeping(finite, ({ x, y }) => (!logX || typeof x === "string" || x > 0) && (!logY || y > 0));
  const { xLimits, yLimits, behind } = placed;
  const isOutside = (value: Point["x"], { min = -Infinity, max = Infinity } = {}): boolean =>
    typeof value === "number" && (value < min || value > max);
  const outside = sum(
    runsOf(placed).map((run) => run.filter(({ x, y }) => isOutside(x, xLimits) || isOutside(y, yLimits)).length),
  );

  const lines = behind && thinLines(behind.lines);
  const fewer = lines ? { ...placed, behind: { name: behind.name, lines } } : placed;
  const share = 1 / runsOf(fewer).filter((run) => run.length > LEAST_ON_A_LINE).length;
  const chart = withRuns(fewer, (points, isDots) =>
    isDots
      ? thinDots(points, Math.max(LEAST_ON_A_LINE, Math.floor(share * MOST.dots)))
      : thinLine(streamOf(points), share * MOST.onAllLines).points,
  );
  const [all, withValue, onAxes] = [given, finite, placed].map(countOf);
  const isThinned = countOf(chart) < countOf(fewer) || given.series.some((series) => series.isThinned);
  const remarks = [
    all > withValue && `Not drawn: ${counted(all - withValue, "point")} with no value`,
    withValue > onAxes && `Not drawn on a log axis: ${counted(withValue - onAxes, "point")} at zero or less`,
    outside > 0 && `Outside the axes: ${counted(outside, "point")}`,
    lines &&
      lines.length < behind.lines.length &&
      `${grouped(lines.length)} of ${counted(behind.lines.length, "line")} are shown, the outermost among them`,
    isThinned && "Thinned, with the extremes kept",
  ];
  return { chart, remarks: remarks.filter((each) => typeof each === "string") };
}
