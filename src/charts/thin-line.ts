// Shortens a line while its points stream past, so that a history of any length can be drawn.

import { unique } from "../common/collections.ts";
import type { Stream } from "../common/row-stream.ts";
import type { Point } from "./chart.ts";

const MOST = { onALine: 5000, onALoop: 20_000 };
export const LEAST_ON_A_LINE = 40;

interface Placed {
  readonly point: Point;
  readonly index: number;
}

function shapeOf(line: Stream<Point>): { length: number; isLoop: boolean } {
  const shape = { length: 0, isLoop: false };
  let last: Point | undefined;
  line((point) => {
    shape.length++;
    shape.isLoop ||= last !== undefined && point.x < last.x;
    last = point;
  });
  return shape;
}

/** A line keeps its ends, and the extremes of each stretch: of y, and in a loop of x too. It keeps at most about `share` points. */
export function thinLine(line: Stream<Point>, share: number = Infinity): { points: Point[]; isThinned: boolean } {
  const { length, isLoop } = shapeOf(line);
  const most = Math.max(LEAST_ON_A_LINE, Math.min(share, isLoop ? MOST.onALoop : MOST.onALine));
  const size = length <= most ? 1 : Math.ceil(((isLoop ? 4 : 2) * length) / most);
  const kept: Placed[] = [];
  let [low, high, left, right]: Placed[] = [];
  let index = 0;
  line((point) => {
    const placed = { point, index: index++ };
    if (placed.index % size === 0) [low, high, left, right] = [placed, placed, placed, placed];
    if (point.y < low.point.y) low = placed;
    if (point.y > high.point.y) high = placed;
    if (point.x < left.point.x) left = placed;
    if (point.x > right.point.x) right = placed;
    if (placed.index === 0 || index === length) kept.push(placed);
    if (index % size === 0 || index === length) kept.push(low, high, ...(isLoop ? [left, right] : []));
  });
  const points = unique(kept)
    .sort((a, b) => a.index - b.index)
    .map(({ point }) => point);
  return { points, isThinned: points.length < length };
}
