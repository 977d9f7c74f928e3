// Gathers one figure's rows as they stream past, in bounded memory.

import type { FigureSpec } from "../../charts/figure-schema.ts";
import { display } from "../../common/display.ts";
import { sum } from "../../common/numbers.ts";
import type { Value } from "../../common/values.ts";
import { type Code, hasCode, type Message } from "../../diagnostics/diagnostic.ts";
import { notesIn } from "../../diagnostics/stored.ts";
import { ROW_AXIS } from "../../study/inventory/inventory.ts";
import { type DataFrame, finiteOrNull, groupRows, rowsWhere } from "../../tables/data-frame.ts";
import { toNumber } from "../../tables/formulas/values.ts";
import { isEligible } from "../../tables/row-metadata.ts";
import { COLLAPSED } from "../../tables/statuses.ts";
import type { FigureSource } from "./figure-source.ts";
import { type PointKey, PointSums } from "./point-sums.ts";

const MOST = { dots: 1200, linePoints: 200_000 };
/** Thinning keeps this many dots at each end of x, and of each y. */
const EXTREMES = 25;

const SURVIVOR_NOTES: Code[] = ["survivors-only", "survivors-ranked"];
const COLLAPSE_NOTES: Code[] = [
  ...SURVIVOR_NOTES,
  "some-collapses-excluded",
  "collapses-as-numbers",
  "collapse-exceeds",
  "rank-on-collapse",
  "blank-limit",
];

export class Panel {
  /** Its columns are `FigureRows.columns`. */
  sums: PointSums;
  /** Counts of the rows that pass the figure's `where`, by whether and why they are drawn. */
  readonly rows = { drawn: 0, collapsed: 0, failed: 0, blank: 0, overflow: 0, drawnCollapses: 0 };
  firstCollapse: string | undefined;
  /** Whether a table's note says that its values are those of the survivors. */
  ofSurvivors = false;
  /** Of the dots that are not extremes, one in this many is kept. */
  stride = 1;
  /** For x and each y: a dot within this range is not an extreme. */
  inner: readonly (readonly [number, number])[] = [];

  constructor(width: number) {
    this.sums = new PointSums(width);
  }
}

export class FigureRows {
  readonly panels = new Map<Value, Panel>();
  /** x, each y, and then all else that is drawn. */
  readonly columns: readonly string[];
  /** The rows whose `where` is blank, and so neither true nor false. */
  readonly blankWhere: { rows: number; collapsed: number; first?: string } = { rows: 0, collapsed: 0 };
  readonly areDots: boolean;
  readonly #spec: FigureSpec;
  readonly #source: FigureSource;
  readonly #ys: readonly string[];
  readonly #notes = new Map<Value, Message[]>();
  #linePoints = 0;

  constructor(spec: FigureSpec, source: FigureSource) {
    this.#spec = spec;
    this.#source = source;
    this.#ys = [spec.y].flat();
    this.areDots = [spec.mark].flat().every((mark) => mark === "point");
    const others = this.#ys.flatMap((y) => [...(source.intervalOf(y) ?? []), source.publishedOf(y) ?? []]).flat();
    this.columns = [spec.x, ...this.#ys, ...(spec.band ? [spec.band] : []), ...others];
  }

  get points(): number {
    return sum([...this.panels.values()].map(({ sums }) => sums.size));
  }

  add(given: DataFrame): void {
    const { panels, series, x, along = x } = this.#spec;
    const frame = this.#source.withFormulas(given);
    for (const rows of groupRows(frame, panels ? [panels] : [], this.#filtered(frame))) {
      const value = panels ? finiteOrNull(frame.column(panels)[rows[0]]) : null;
      const panel = this.panels.get(value) ?? new Panel(this.columns.length);
      this.panels.set(value, panel);
      const drawn = this.#drawable(frame, rows, panel);
      if (this.areDots) this.#addDots(frame, drawn, panel);
      else
        for (const members of groupRows(frame, series ? [series, along] : [along], drawn))
          this.#addToLine(frame, members, panel);
    }
  }

  /** Each distinct note is read once. */
  #hasNote(frame: DataFrame, row: number, codes: readonly Code[]): boolean {
    const note = this.#source.hasNotes && frame.column("note")[row];
    if (!note) return false;
    const messages = this.#notes.get(note) ?? notesIn(String(note));
    this.#notes.set(note, messages);
    return messages.some((each) => hasCode(each, ...codes));
  }

  #filtered(frame: DataFrame): number[] {
    const [passes, { blankWhere }] = [this.#source.filterOf(frame), this];
    return rowsWhere(frame, (row) => {
      const truth = passes(row);
      if (truth !== null) return truth;
      blankWhere.rows++;
      const isCollapse = frame.meta.statuses[row] === COLLAPSED || this.#hasNote(frame, row, COLLAPSE_NOTES);
      if (isCollapse && blankWhere.collapsed++ === 0) blankWhere.first = this.#nameAt(frame, row);
      return false;
    });
  }

  #nameAt(frame: DataFrame, row: number): string | undefined {
    const parts = this.#source.naming.map(
      (name) => `${name === ROW_AXIS ? "row " : ""}${display(frame.column(name)[row])}`,
    );
    return parts.join(", ") || undefined;
  }

  /** The rows that can be drawn. The others are counted in the panel. */
  #drawable(frame: DataFrame, rows: readonly number[], panel: Panel): number[] {
    const { x, along = x } = this.#spec;
    const [xs, alongs, ...ys] = [x, along, ...this.#ys].map((name) => frame.column(name));
    const isInfinite = (row: number): boolean => this.#ys.some((y) => frame.ofAllCases?.column(y)[row] === Infinity);
    // A percentile of a peak ranks the collapses, and leaves none out.
    const arePercentiles = this.#ys.every((name) => /^p\d+(?:_\d+)?$/.test(name));
    return rows.filter((row) => {
      const isCollapse = frame.meta.statuses[row] === COLLAPSED;
      const isRanked = arePercentiles && this.#hasNote(frame, row, ["rank-on-collapse", "all-excluded"]);
      panel.ofSurvivors ||= !isRanked && this.#hasNote(frame, row, SURVIVOR_NOTES);
      const hasValue =
        finiteOrNull(xs[row]) !== null &&
        finiteOrNull(alongs[row]) !== null &&
        ys.some((y) => Number.isFinite(toNumber(y[row])));
      if (hasValue && isCollapse && !this.#source.hasNotes) panel.rows.drawnCollapses++;
      if (!isEligible(frame.meta, row)) panel.rows.failed++;
      else if (hasValue) return true;
      else if (isCollapse || (!isRanked && isInfinite(row))) {
        if (panel.rows.collapsed++ === 0) panel.firstCollapse = this.#nameAt(frame, row);
      } else if (!isRanked) panel.rows.blank++;
      return false;
    });
  }

  #keyAt(frame: DataFrame, row: number, along: Value): PointKey {
    const { series, x } = this.#spec;
    const across = frame.column(x)[row];
    return {
      series: series ? finiteOrNull(frame.column(series)[row]) : null,
      along,
      category: typeof across === "number" ? undefined : String(across),
      name: this.areDots ? this.#nameAt(frame, row) : undefined,
    };
  }

  #accumulate(frame: DataFrame, rows: readonly number[], sums: PointSums, id: number): void {
    for (const [i, name] of this.columns.entries()) {
      const column = frame.column(name);
      for (const row of rows) {
        const value = toNumber(column[row]);
        if (Number.isFinite(value)) sums.add(id, i, value);
      }
    }
  }

  #addToLine(frame: DataFrame, rows: readonly number[], panel: Panel): void {
    const { x, along = x } = this.#spec;
    const key = this.#keyAt(frame, rows[0], frame.column(along)[rows[0]]);
    const known = panel.sums.find(key.series, key.along);
    const hasRoom = known !== undefined || this.#linePoints++ < MOST.linePoints;
    panel.rows[hasRoom ? "drawn" : "overflow"] += rows.length;
    if (hasRoom) this.#accumulate(frame, rows, panel.sums, known ?? panel.sums.open(key));
  }

  #addDots(frame: DataFrame, rows: readonly number[], panel: Panel): void {
    const sizes = this.columns.slice(0, 1 + this.#ys.length).map((name) => frame.column(name));
    for (const row of rows) {
      const index = panel.rows.drawn++;
      const isExtreme = (): boolean =>
        panel.inner.some(([low, high], i) => toNumber(sizes[i][row]) < low || toNumber(sizes[i][row]) > high);
      if (index % panel.stride !== 0 && !isExtreme()) continue;
      this.#accumulate(frame, [row], panel.sums, panel.sums.open(this.#keyAt(frame, row, index)));
      if (panel.sums.size > MOST.dots + 4 * EXTREMES * sizes.length) thin(panel, sizes.length);
    }
  }
}

/** Keeps the extremes of the first `count` columns, and every `stride`-th of the other dots. */
function thin(panel: Panel, count: number): void {
  while (panel.rows.drawn > MOST.dots * panel.stride) panel.stride *= 2;
  const { sums } = panel;
  const all = sums.all();
  const kept = new Set(all.filter((id) => Number(sums.alongs[id]) % panel.stride === 0));
  panel.inner = Array.from({ length: count }, (_, i) => {
    const sorted = all.filter((id) => sums.count(id, i) > 0).sort((a, b) => sums.mean(a, i) - sums.mean(b, i));
    for (const id of [...sorted.slice(0, EXTREMES), ...sorted.slice(-EXTREMES)]) kept.add(id);
    if (sorted.length < EXTREMES) return [Infinity, -Infinity];
    return [sums.mean(sorted[EXTREMES - 1], i), sums.mean(sorted[sorted.length - EXTREMES], i)];
  });
  panel.sums = sums.only(all.filter((id) => kept.has(id)));
}
