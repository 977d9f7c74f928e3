export interface Point {
  readonly x: number | string;
  readonly y: number;
  /** Half the height of the band around it. */
  readonly spread?: number;
}

export interface Series {
  readonly name: string;
  /** A line joins them in this order. */
  readonly points: readonly Point[];
  readonly mark?: "line" | "point";
  /** A reference to judge the others by, drawn in black. */
  readonly reference?: boolean;
}

/** One panel, apart from how it is drawn. */
export interface Chart {
  readonly title: string;
  readonly subtitle?: string;
  readonly xTitle: string;
  readonly yTitle: string;
  readonly legendTitle?: string;
  readonly log?: "x" | "y" | "both";
  readonly series: readonly Series[];
  /** Many thin grey lines under the series, with one name in the legend. */
  readonly behind?: { readonly name: string; readonly lines: readonly (readonly Point[])[] };
}

export const pointsOf = <T>(rows: readonly T[], x: keyof T, y: keyof T): Point[] =>
  rows.map((row) => ({ x: row[x] as number, y: row[y] as number }));

/** At most about `most` points of a long line, keeping the extremes of each stretch. */
export function thinned(points: readonly Point[], most = 3000): readonly Point[] {
  const size = Math.ceil((2 * points.length) / most);
  if (size <= 2) return points;
  const kept: Point[] = [];
  for (let start = 0; start < points.length; start += size) {
    const stretch = points.slice(start, start + size);
    const ys = stretch.map((point) => point.y);
    const extremes = [ys.indexOf(Math.min(...ys)), ys.indexOf(Math.max(...ys))];
    kept.push(...stretch.filter((_, i) => extremes.includes(i)));
  }
  return kept;
}

/** A path without the points that lie straight between their neighbours, as most of a hysteresis loop's do. */
export function corners(points: readonly Point[]): readonly Point[] {
  const kept = points.filter((point, i) => {
    const [before, after] = [points[i - 1], points[i + 1]];
    if (!before || !after) return true;
    const [x1, y1] = [Number(point.x) - Number(before.x), point.y - before.y];
    const [x2, y2] = [Number(after.x) - Number(point.x), after.y - point.y];
    return x1 * x2 < 0 || Math.abs(x1 * y2 - x2 * y1) > 1e-4 * (Math.abs(x1 * y2) + Math.abs(x2 * y1));
  });
  return thinned(kept, 20_000);
}

/** Columns of a history against another, as lines. */
export function linesOf<T>(
  rows: readonly T[],
  x: keyof T,
  ys: Readonly<Record<string, keyof T>>,
  simplify: (points: readonly Point[]) => readonly Point[] = thinned,
): Series[] {
  return Object.entries(ys).map(([name, y]) => ({ name, points: simplify(pointsOf(rows, x, y)) }));
}

/** With x upwards. Its x must be numbers, and it must have no band. */
export function swapped({ xTitle, yTitle, log, series, behind, ...rest }: Chart): Chart {
  const turned = (points: readonly Point[]): Point[] => points.map(({ x, y }) => ({ x: y, y: Number(x) }));
  return {
    ...rest,
    xTitle: yTitle,
    yTitle: xTitle,
    log: log && ({ x: "y", y: "x", both: "both" } as const)[log],
    series: series.map((each) => ({ ...each, points: turned(each.points) })),
    behind: behind && { ...behind, lines: behind.lines.map(turned) },
  };
}
