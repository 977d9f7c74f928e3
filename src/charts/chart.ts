import { collected, type Stream, streamOf } from "../common/row-stream.ts";

export interface Point {
  readonly x: number | string;
  readonly y: number;
  /** A band is shaded from y − spread to y + spread. */
  readonly spread?: number;
  /** The 95% interval of y. */
  readonly interval?: readonly [number, number];
  readonly label?: string;
}

export interface Series {
  readonly name: string;
  /** A line joins them in this order. */
  readonly points: readonly Point[];
  readonly mark?: "line" | "point";
  /** A reference to judge the others by, drawn in black. */
  readonly reference?: boolean;
  /** Drawn thicker, as a mean among its members. */
  readonly isBold?: boolean;
  /** Set if `thinLine` has left points out already, which the chart must say. */
  readonly isThinned?: boolean;
  /** Published values, drawn dashed in the same colour. */
  readonly published?: readonly Point[];
}

/** Either end may be left to the data. */
export interface Limits {
  readonly min?: number;
  readonly max?: number;
}

/** A dot or a line that explains a chart, with its text. It does not widen the axes. */
export interface Annotation {
  readonly at: readonly [x: number, y: number];
  /** The other end, if it is a line. */
  readonly to?: readonly [x: number, y: number];
  /** An arrow has one head, and a dimension has two. By default the line is dashed. */
  readonly line?: "arrow" | "dimension";
  readonly text?: string;
  /** From the dot, or the middle of the line, to the text: in pixels, to the right and downwards. */
  readonly offset?: readonly [x: number, y: number];
}

/** The data of one panel. */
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
  readonly annotations?: readonly Annotation[];
  /** Of the area within the axes, in pixels. */
  readonly width?: number;
  readonly height?: number;
  readonly xLimits?: Limits;
  readonly yLimits?: Limits;
  /** The panels that share this one's axes. */
  readonly beside?: readonly Chart[];
}

/** For a time history. */
export const WIDE = { width: 720, height: 170 };

export const pointsOf = <T>(rows: readonly T[], x: keyof T, y: keyof T): Point[] =>
  rows.map((row) => ({ x: row[x] as number, y: row[y] as number }));

export const pointSetsOf = ({ series, behind }: Chart): (readonly Point[])[] => [
  ...series.flatMap(({ points, published }) => (published ? [points, published] : [points])),
  ...(behind?.lines ?? []),
];

function isVertex(before: Point, point: Point, after: Point): boolean {
  const [x1, y1] = [Number(point.x) - Number(before.x), point.y - before.y];
  const [x2, y2] = [Number(after.x) - Number(point.x), after.y - point.y];
  return x1 * x2 < 0 || Math.abs(x1 * y2 - x2 * y1) > 1e-4 * (Math.abs(x1 * y2) + Math.abs(x2 * y1));
}

/** Drops the points that are collinear with their neighbours, as most of a hysteresis loop's are. */
export function streamVertices(path: Stream<Point>): Stream<Point> {
  return (visit) => {
    let before: Point | undefined;
    let point: Point | undefined;
    path((after) => {
      if (point && (!before || isVertex(before, point, after))) visit(point);
      before = point;
      point = after;
    });
    if (point) visit(point);
  };
}

export const vertices = (points: readonly Point[]): readonly Point[] => collected(streamVertices(streamOf(points)));

/** Columns of a history against another, as lines. */
export function linesOf<T>(
  rows: readonly T[],
  x: keyof T,
  ys: Readonly<Record<string, keyof T>>,
  simplify = (points: readonly Point[]): readonly Point[] => points,
): Series[] {
  return Object.entries(ys).map(([name, y]) => ({ name, points: simplify(pointsOf(rows, x, y)) }));
}

export function mapPointSets(
  chart: Chart,
  change: (points: readonly Point[], isDots: boolean) => readonly Point[],
): Chart {
  const { series, behind } = chart;
  return {
    ...chart,
    series: series.map((each) => ({
      ...each,
      points: change(each.points, each.mark === "point"),
      published: each.published && change(each.published, each.mark === "point"),
    })),
    behind: behind && { ...behind, lines: behind.lines.map((line) => change(line, false)) },
  };
}

/** Transposes a chart that has a numeric x, and no band or interval. */
export const swapped = (chart: Chart): Chart => ({
  ...mapPointSets(chart, (points) => points.map(({ x, y, label }) => ({ x: y, y: Number(x), label }))),
  xTitle: chart.yTitle,
  yTitle: chart.xTitle,
  xLimits: chart.yLimits,
  yLimits: chart.xLimits,
  log: chart.log && ({ x: "y", y: "x", both: "both" } as const)[chart.log],
});

export const onSharedAxes = (panels: readonly Chart[]): Chart[] =>
  panels.map((panel) => ({ ...panel, beside: panels }));
