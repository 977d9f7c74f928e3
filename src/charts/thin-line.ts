// Min-max decimation of a stream of points, so that a history of any length can be drawn.

import { unique } from "../common/collections.ts";
import type { Stream } from "../common/row-stream.ts";
import type { Point } from "./chart.ts";

const MOST = { onALine: 5000, onALoop: 20_000 };
export const LEAST_ON_A_LINE = 40;

interface Indexed {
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

/** Keeps the ends, and each bucket's extremes of y (in a loop, of x too): about `budget` points at most. */
export function thinLine(line: Stream<Point>, budget: number = Infinity): { points: Point[]; isThinned: boolean } {
  const { length, isLoop } = shapeOf(line);
  const most = Math.max(LEAST_ON_A_LINE, Math.min(budget, isLoop ? MOST.onALoop : MOST.onALine));
  const bucket = length <= most ? 1 : Math.ceil(((isLoop ? 4 : 2) * length) / most);
  const kept: Indexed[] = [];
  let [low, high, left, right]: Indexed[] = [];
  let index = 0;
  line((point) => {
    const current = { point, index: index++ };
    if (current.index % bucket === 0) [low, high, left, right] = [current, current, current, current];
    if (point.y < low.point.y) low = current;
    if (point.y > high.point.y) high = current;
    if (point.x < left.point.x) left = current;
    if (point.x > right.point.x) right = current;
    if (current.index === 0 || index === length) kept.push(current);
    if (index % bucket === 0 || index === length) kept.push(low, high, ...(isLoop ? [left, right] : []));
  });
  const points = unique(kept)
    .sort((a, b) => a.index - b.index)
    .map(({ point }) => point);
  return { points, isThinned: points.length < length };
}
