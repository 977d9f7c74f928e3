import type { Chart, Series } from "../../charts/chart.ts";
import { pointsOf, swapped } from "../../charts/chart.ts";
import type { FigureSpec } from "../../charts/figure-schema.ts";
import { labelOf } from "../../charts/labels.ts";
import { MOST_COLOURS } from "../../charts/styles.ts";
import { groupBy, unique } from "../../common/collections.ts";
import { display } from "../../common/display.ts";
import type { Value } from "../../common/values.ts";
import { toNumber } from "../../tables/formulas/values.ts";
import { compareKeys, type Frame, groupRows, present, rowsWhere } from "../../tables/frame.ts";
import { mayEnter } from "../../tables/lineage.ts";
import { COLLAPSED } from "../../tables/statuses.ts";
import { CASES } from "../../tables/steps.ts";
import { RecordCurves } from "./record-curves.ts";

/** These bound the report's size and memory, whatever the run's. */
const MOST = { dots: 1200, places: 20_000, panels: 6, pointsOnLine: 400, categories: 12 };

interface Place {
  readonly panel: Value;
  readonly series: Value;
  readonly along: Value;
  /** For x, each y and the band: the sum, and how many rows gave it. */
  readonly sums: number[];
  readonly counts: number[];
  readonly category: string | undefined;
}

export function spreadOver<T>(items: readonly T[], most: number): readonly T[] {
  return items.length <= most
    ? items
    : Array.from({ length: most }, (_, i) => items[Math.round((i * (items.length - 1)) / (most - 1))]);
}

const sortedValues = (values: readonly Value[]): Value[] => unique(values).sort((a, b) => compareKeys([a], [b]));

/** Gathers one figure's rows as they stream past. A line takes the mean of the rows that fall on one place. */
export class FigureData {
  readonly spec: FigureSpec;
  /** To be shown the cases, whatever the figure's table. */
  readonly behind: RecordCurves | undefined;
  readonly #ys: readonly string[];
  #places = new Map<string | number, Place>();
  #seen = 0;
  #stride = 1;
  #partial = false;
  #ofSurvivors = false;

  constructor(spec: FigureSpec) {
    this.spec = spec;
    this.behind = spec.behind ? new RecordCurves(spec) : undefined;
    this.#ys = [spec.y].flat();
  }

  add(frame: Frame): void {
    const { x, band, series, panels, along = x, where = {}, mark } = this.spec;
    const tests = Object.entries(where).map(([name, wanted]) => ({
      column: frame.column(name),
      wanted: [wanted].flat() as Value[],
    }));
    const names = [panels, series, along];
    const keys = names.map((name) => (name ? frame.column(name) : undefined));
    const columns = [x, ...this.#ys, ...(band ? [band] : [])].map((name) => frame.column(name));
    const notes = this.spec.table === CASES ? undefined : frame.column("note");
    // A percentile of a peak ranks the collapses, and leaves none out.
    const arePercentiles = this.#ys.every((name) => /^p\d+(?:_\d+)?$/.test(name));
    const shown = (row: number): boolean => {
      if (!mayEnter(frame.lineage, row) || !tests.every(({ column, wanted }) => wanted.includes(column[row])))
        return false;
      const grouped = typeof notes?.[row] === "string";
      const isCollapse = !grouped && frame.lineage.statuses[row] === COLLAPSED;
      const lost = isCollapse && columns.some((column) => present(column[row]) === null);
      const isRanked = arePercentiles && /falls on a collapse|every case of the group/.test(String(notes?.[row]));
      this.#ofSurvivors ||= lost || (grouped && !isRanked && String(notes[row]).includes("survivors"));
      return !lost;
    };

    const gather = (rows: readonly number[], dot?: number): void => {
      const [panel, name, position] = keys.map((column) => present(column?.[rows[0]]));
      const key = dot ?? `${panel}\n${name}\n${position}`;
      if (position === null) return;
      const category = typeof columns[0][rows[0]] === "number" ? undefined : String(columns[0][rows[0]]);
      const place = this.#places.get(key) ?? {
        panel,
        series: name,
        along: position,
        sums: columns.map(() => 0),
        counts: columns.map(() => 0),
        category,
      };
      if (this.#places.size < MOST.places) this.#places.set(key, place);
      else this.#partial = true;
      for (let i = 0; i < columns.length; i++) {
        for (const row of rows) {
          const value = toNumber(columns[i][row]);
          if (!Number.isFinite(value)) continue;
          place.sums[i] += value;
          place.counts[i]++;
        }
      }
    };
    if (mark !== "point") {
      const by = names.filter((name) => name !== undefined);
      for (const rows of groupRows(frame, by, rowsWhere(frame, shown))) gather(rows);
      return;
    }
    for (let row = 0; row < frame.length; row++) {
      if (shown(row) && this.#seen++ % this.#stride === 0) gather([row], this.#seen - 1);
      if (this.#places.size > MOST.dots) this.#thin();
    }
  }

  #thin(): void {
    this.#stride *= 2;
    this.#partial = true;
    this.#places = new Map([...this.#places].filter(([key]) => (key as number) % this.#stride === 0));
  }

  #seriesOf(name: string, places: readonly Place[], y: number): Series {
    const mean = (place: Place, i: number): number => place.sums[i] / place.counts[i];
    const { band } = this.spec;
    const mark = Array.isArray(this.spec.mark) ? this.spec.mark[y] : this.spec.mark;
    const areCategories = places[0]?.category !== undefined;
    const ordered = areCategories ? places : places.toSorted((a, b) => compareKeys([a.along], [b.along]));
    const points = ordered
      .filter((place) => place.counts[1 + y] > 0 && (place.category !== undefined || place.counts[0] > 0))
      .map((place) => {
        const hasBand = y === 0 && band && place.counts[1 + this.#ys.length] > 0;
        const spread = hasBand ? mean(place, 1 + this.#ys.length) : undefined;
        return { x: place.category ?? mean(place, 0), y: mean(place, 1 + y), spread };
      });
    const most = typeof points[0]?.x === "string" ? MOST.categories : MOST.pointsOnLine;
    return { name, mark, points: mark === "point" ? points : spreadOver(points, most) };
  }

  /** One chart for each panel that has anything to show. */
  charts(units: Readonly<Record<string, string>>): Chart[] {
    const { title, x, series: by, panels, log, overlay, labels, swap } = this.spec;
    const curves = this.behind?.linesByPanel();
    const places = [...this.#places.values()];
    const allPanels = sortedValues(places.map((place) => place.panel));
    const allSeries = sortedValues(places.map((place) => place.series));
    const partial = this.#partial || allPanels.length > MOST.panels || allSeries.length > MOST_COLOURS;
    const inPanel = groupBy(places, (place) => place.panel);
    return spreadOver(allPanels, MOST.panels).flatMap((panel) => {
      const members = inPanel.get(panel) ?? [];
      const inSeries = groupBy(members, (place) => place.series);
      const ofValue = (value: Value): Series =>
        this.#seriesOf(display(value) || "not known", inSeries.get(value) ?? [], 0);
      const ofColumn = (y: string, i: number): Series => this.#seriesOf(labels?.[i] ?? labelOf(y), members, i);
      const series = by
        ? spreadOver(allSeries, MOST_COLOURS).map(ofValue)
        : this.#ys.slice(0, MOST_COLOURS).map(ofColumn);
      const drawn = series.filter(({ points }) => points.length > 0);
      if (drawn.length === 0 || (by && allSeries.every((value) => value === null))) return [];
      if (overlay) drawn.push({ name: overlay.label, reference: true, points: pointsOf(overlay.points, 0, 1) });
      const remarks = [
        panels && `${labelOf(panels, units)}: ${display(panel)}`,
        this.#ofSurvivors && "Survivors only: collapsed cases are left out",
        partial && "An even selection is shown",
        ...(curves?.get(panel)?.remarks ?? []),
      ];
      const subtitle = remarks.filter(Boolean).join(". ") || undefined;
      const { xTitle = labelOf(x, units), yTitle = this.#ys.map((y) => labelOf(y, units)).join(", ") } = this.spec;
      const lines = curves?.get(panel)?.lines;
      const behind = lines && { name: "Each record", lines };
      const chart = {
        title,
        subtitle,
        xTitle,
        yTitle,
        legendTitle: by && labelOf(by, units),
        log,
        series: drawn,
        behind,
      };
      return swap ? swapped(chart) : chart;
    });
  }
}
