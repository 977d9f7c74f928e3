// Turns a figure's rows into charts, with a remark on anything that they do not show.

import { type Chart, onSharedAxes, type Point, pointsOf, type Series, swapped } from "../../charts/chart.ts";
import { evenSample } from "../../charts/drawable.ts";
import type { FigureSpec } from "../../charts/figure-schema.ts";
import { nameOf } from "../../charts/labels.ts";
import { MOST_COLOURS } from "../../charts/styles.ts";
import { groupBy, unique } from "../../common/collections.ts";
import { display } from "../../common/display.ts";
import { sum } from "../../common/numbers.ts";
import type { Value } from "../../common/values.ts";
import { grouped } from "../../common/words.ts";
import { type Diagnostic, type Message, message, notice } from "../../diagnostics/diagnostic.ts";
import { compareKeys, type DataFrame } from "../../tables/data-frame.ts";
import { CASES } from "../../tables/spec/steps.ts";
import { FigureRows, type Panel } from "./figure-rows.ts";
import { type FigureSource, type Remark, subtitleOf } from "./figure-source.ts";
import type { PointSums } from "./point-sums.ts";
import { RecordCurves } from "./record-curves.ts";

const MOST = { panels: 24, onARamp: 100, namedCategories: 20 };

const compareValues = (a: Value, b: Value): number => compareKeys([a], [b]);

const nameOfValue = (value: Value): string =>
  typeof value === "number" ? display(value).replace(/^-/, "−") : display(value) || "not known";

function meanLine(lines: readonly (readonly Point[])[]): Point[] {
  const means = [...groupBy(lines.flat(), ({ x }) => x)].map(([x, points]) => ({
    x,
    y: sum(points.map(({ y }) => y)) / points.length,
  }));
  return typeof means[0]?.x === "number" ? means.sort((a, b) => Number(a.x) - Number(b.x)) : means;
}

/** Labels only the highest point or, for a signed quantity, the largest in magnitude. */
function withHighestNamed(series: readonly Series[], isSigned: boolean): Series[] {
  const sizeOf = ({ y }: Point): number => (isSigned ? Math.abs(y) : y);
  const highest = series
    .flatMap(({ points }) => points)
    .reduce((most, point) => (sizeOf(point) > sizeOf(most) ? point : most));
  const word = isSigned ? "Largest" : "Highest";
  return series.map((each) => ({
    ...each,
    points: each.points.map((point) =>
      !point.label ? point : { ...point, label: point === highest ? `${word}: ${point.label}` : undefined },
    ),
  }));
}

const withRecordLines = (others: Chart["behind"], lines: Point[][]): Chart["behind"] => ({
  name: others ? `${others.name}; Each record` : "Each record",
  lines: [...(others?.lines ?? []), ...lines],
});

type Lines = Pick<Chart, "series" | "behind" | "legendTitle"> & { remark?: Remark };

export interface Drawing {
  readonly charts: Chart[];
  /** Says what could not be drawn. */
  readonly problem?: Diagnostic;
}

export class FigureData {
  readonly spec: FigureSpec;
  /** Each record's own curve. It reads the cases, whatever the figure's table is. */
  readonly behind: RecordCurves | undefined;
  readonly #source: FigureSource;
  readonly #rows: FigureRows;
  readonly #ys: readonly string[];

  constructor(spec: FigureSpec, sourceOf: (spec: FigureSpec) => FigureSource) {
    this.spec = spec;
    this.#source = sourceOf(spec);
    this.#rows = new FigureRows(spec, this.#source);
    this.#ys = [spec.y].flat();
    this.behind = spec.behind ? new RecordCurves(spec, sourceOf({ ...spec, table: CASES })) : undefined;
  }

  /** The number held in memory. */
  get points(): number {
    return this.#rows.points + (this.behind?.points ?? 0);
  }

  add(frame: DataFrame): void {
    this.#rows.add(frame);
  }

  #seriesOf(
    name: string,
    sums: PointSums,
    members: number[],
    index: number,
    areMany: boolean,
    isCrowded = false,
  ): Series {
    const { band, swap, along, intervals } = this.spec;
    const [y, mark] = [this.#ys[index], [this.spec.mark].flat()[index] ?? this.spec.mark];
    const mean = (id: number, column: string | undefined): number | undefined => {
      const i = this.#rows.columns.indexOf(column as string);
      return i >= 0 && sums.count(id, i) > 0 ? sums.mean(id, i) : undefined;
    };
    const isInOrder = mark === "point" || sums.categories[members[0]] !== undefined;
    const ordered = isInOrder ? members : members.toSorted((a, b) => compareValues(sums.alongs[a], sums.alongs[b]));
    // Intervals would hide a dense family of lines, or a curve that turns back.
    const hidesIntervals = band || swap || (intervals !== true && (along || isCrowded));
    const interval = hidesIntervals ? undefined : this.#source.intervalOf(y);
    const published = this.#source.publishedOf(y);
    const pointsIn = (column: string, more?: (id: number) => Partial<Point>): Point[] =>
      ordered.flatMap((id) => {
        const value = mean(id, column);
        return value === undefined ? [] : { x: sums.categories[id] ?? sums.mean(id, 0), y: value, ...more?.(id) };
      });
    const points = pointsIn(y, (id) => {
      // The ends of several rows' intervals do not bound their mean.
      const [low, high] = sums.count(id, 1 + index) > 1 ? [] : (interval ?? []).map((end) => mean(id, end));
      const spread = index === 0 ? mean(id, band) : undefined;
      const label = sums.names[id] ?? (areMany ? sums.categories[id] : undefined);
      const isBounded = low !== undefined && high !== undefined;
      // Most points have none of these, and need no room for them.
      if (spread === undefined && label === undefined && !isBounded) return {};
      return { spread, interval: isBounded ? [low, high] : undefined, label };
    });
    return { name, mark: mark as Series["mark"], points, published: published ? pointsIn(published) : undefined };
  }

  /**
   * A few series get a colour each, and many numeric ones a colour ramp.
   * More than that are grey lines under their mean, or dots of one colour.
   */
  #linesOf({ sums }: Panel, values: readonly Value[]): Lines {
    const { series: by, labels, mark } = this.spec;
    const all = sums.all();
    const areMany = new Set(sums.categories).size > MOST.namedCategories;
    const nameOfY = (y: string, i: number): string => labels?.[i] ?? nameOf(y, this.#source.hasNotes);
    if (!by) return { series: this.#ys.map((y, i) => this.#seriesOf(nameOfY(y, i), sums, all, i, areMany)) };
    const members = groupBy(all, (id) => sums.series[id]);
    const each = (): Series[] =>
      values.map((value) =>
        this.#seriesOf(nameOfValue(value), sums, members.get(value) ?? [], 0, areMany, values.length > MOST_COLOURS),
      );
    const areNumbers = values.every((value) => typeof value === "number");
    if (values.length <= (areNumbers ? MOST.onARamp : MOST_COLOURS))
      return { series: each(), legendTitle: this.#source.labelOf(by) };
    const count = values.length;
    if (mark === "point")
      return {
        series: [this.#seriesOf(by, sums, all, 0, areMany)],
        remark: message("series-alike", { count, series: by }),
      };
    const lines = each()
      .map(({ points }) => points)
      .filter((points) => points.length > 0);
    const mean = meanLine(lines);
    const isShared = mean.length < lines.flat().length;
    return {
      series: isShared ? [{ name: "Mean", points: mean }] : [],
      behind: { name: `Each of ${grouped(count)} values of ${by}`, lines },
      remark: isShared && lines.some(({ length }) => length < mean.length) && message("mean-of-some-lines"),
    };
  }

  #blankWhereRemark(): Remark {
    const { rows: count, collapsed, first: example } = this.#rows.blankWhere;
    const [hasPanels, ofCases] = [Boolean(this.spec.panels), this.spec.table === CASES];
    const values = { hasPanels, count, ofCases, collapsed: collapsed || undefined, example };
    return count > 0 && message("blank-where-not-drawn", values);
  }

  #remarksOn({ rows, sums, ofSurvivors, firstCollapse: example }: Panel): Remark[] {
    const { table, band, title } = this.spec;
    const ofCases = table === CASES;
    const counts = sums.all().map((id) => sums.count(id, 1));
    const most = counts.reduce((a, b) => Math.max(a, b), 1);
    const isEven = counts.every((count) => count === most);
    const signed = this.#ys.find((y) => this.#source.isSigned(y));
    const bandName = band !== undefined && !title.includes("±") && nameOf(band, this.#source.hasNotes);
    const isThinned = this.#rows.areDots && sums.size < rows.drawn;
    return [
      most > 1 && message("points-averaged", { isEven, count: most, ofCases }),
      most > 1 && signed !== undefined && message("signs-cancel", { y: signed }),
      bandName !== false && message("band-shaded", { band: bandName }),
      rows.collapsed > 0 &&
        message("collapses-not-drawn", { someDrawn: rows.drawnCollapses > 0, count: rows.collapsed, example }),
      ofSurvivors && rows.collapsed === 0 && message("survivors-drawn"),
      rows.failed > 0 && message("failed-not-drawn", { count: rows.failed, ofCases }),
      rows.blank > 0 && message("blanks-not-drawn", { count: rows.blank, ofCases }),
      rows.overflow > 0 && message("lines-too-long", { count: rows.overflow, ofCases }),
      this.#blankWhereRemark(),
      isThinned && message("dots-thinned", { shown: sums.size, count: rows.drawn }),
    ];
  }

  /** A chart for each panel that has a point. */
  charts(): Drawing {
    const { title, x, series: by, panels, log, overlay, swap, width, height, xLimits, yLimits } = this.spec;
    const { labelOf } = this.#source;
    const all = [...this.#rows.panels].sort(([a], [b]) => compareValues(a, b));
    const filled = all.filter(([, { sums }]) => sums.size > 0);
    const values = unique(filled.flatMap(([, { sums }]) => unique(sums.series))).sort(compareValues);
    const empty = (why: Message, blanks?: Remark): Drawing => ({
      charts: [],
      problem: notice("figure-empty", { title, why, blanks }),
    });
    if (all.length === 0 && this.spec.where) return empty(message("no-row-passes"), this.#blankWhereRemark());
    if (all.length === 0) return empty(message("no-table-rows"));
    if (filled.length === 0) return empty(message("no-xy-values", { x, ys: this.#ys }));
    if (by && values.every((value) => value === null)) return empty(message("no-series-value", { series: by }));

    const areCategories = filled.some(([, { sums }]) => sums.categories.some((category) => category !== undefined));
    const curves = this.behind?.linesByPanel();
    const { xTitle = labelOf(x), yTitle = unique(this.#ys.map(labelOf)).join("; ") } = this.spec;
    const reference =
      overlay && !areCategories
        ? [{ name: overlay.label, reference: true, points: pointsOf(overlay.points, 0, 1) }]
        : [];
    const charts = evenSample(filled, MOST.panels).map(([value, panel]): Chart => {
      const { remark, series, behind, legendTitle } = this.#linesOf(panel, values);
      const own = curves?.get(value);
      const heading = !!panels && message("panel-value", { label: labelOf(panels), value: nameOfValue(value) });
      const named = series.length > 0 ? withHighestNamed(series, this.#ys.some(this.#source.isSigned)) : [];
      const chart = {
        ...{ title, xTitle, yTitle, legendTitle, log, width, height, xLimits, yLimits },
        subtitle: subtitleOf([heading, remark, ...this.#remarksOn(panel), ...(own?.omissions ?? [])]) || undefined,
        series: [...named, ...reference],
        behind: own ? withRecordLines(behind, own.lines) : behind,
      };
      return swap ? swapped(chart) : chart;
    });
    const unfilled = all.filter(([, { sums }]) => sums.size === 0);
    const [first, second, third] = [
      overlay && areCategories && message("overlay-on-text"),
      unfilled.length > 0 && message("empty-panels", { count: unfilled.length, example: unfilled[0][0] }),
      charts.length < filled.length && message("panels-cut", { shown: charts.length, count: filled.length }),
    ].flatMap((each) => each || []);
    const problem = first && notice("figure-incomplete", { title, first, second, third });
    return { charts: onSharedAxes(charts), problem };
  }
}
