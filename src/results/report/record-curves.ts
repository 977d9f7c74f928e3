import type { Point } from "../../charts/chart.ts";
import type { FigureSpec } from "../../charts/figure-schema.ts";
import { groupBy } from "../../common/collections.ts";
import type { Value } from "../../common/values.ts";
import { message } from "../../diagnostics/diagnostic.ts";
import { type DataFrame, finiteOrNull, groupRows, rowsWhere } from "../../tables/data-frame.ts";
import { toNumber } from "../../tables/formulas/values.ts";
import { isEligible } from "../../tables/row-metadata.ts";
import { COLLAPSED } from "../../tables/statuses.ts";
import type { FigureSource, Remark } from "./figure-source.ts";

/** This bounds the memory. */
const MOST_POINTS = 300_000;

interface Curve {
  readonly panel: Value;
  /** By x: the sum of the values there, which a collapse makes infinite, and their number. */
  readonly sums: Map<number, [total: number, count: number]>;
}

/** Gathers each record's own curve of a figure's `behind`, as the cases stream past. */
export class RecordCurves {
  readonly #spec: FigureSpec;
  readonly #source: FigureSource;
  readonly #curves = new Map<string, Curve>();
  #points = 0;
  #isAveraged = false;

  /** `source` reads the cases. */
  constructor(spec: FigureSpec, source: FigureSource) {
    this.#spec = spec;
    this.#source = source;
  }

  get points(): number {
    return Math.min(this.#points, MOST_POINTS);
  }

  add(given: DataFrame): void {
    const { x, panels, behind = "" } = this.#spec;
    const cases = this.#source.withFormulas(given);
    const isChosen = this.#source.filterOf(cases);
    const shown = rowsWhere(cases, (row) => isEligible(cases.meta, row) && isChosen(row));
    const by = panels ? ["record", panels] : ["record"];
    const [xs, ys] = [cases.column(x), cases.column(behind)];
    for (const rows of groupRows(cases, by, shown)) {
      const key = by.map((name) => finiteOrNull(cases.column(name)[rows[0]]));
      const known = this.#curves.get(JSON.stringify(key));
      const { sums } = known ?? { sums: new Map() };
      for (const row of rows) {
        const at = toNumber(xs[row]);
        const [own, isCollapse] = [toNumber(ys[row]), cases.meta.statuses[row] === COLLAPSED];
        const value = Number.isNaN(own) && isCollapse ? Infinity : own;
        if (Number.isNaN(at) || Number.isNaN(value)) continue;
        const [total, count] = sums.get(at) ?? [0, 0];
        if (count > 0 || this.#points++ < MOST_POINTS) sums.set(at, [total + value, count + 1]);
        this.#isAveraged ||= count > 0;
      }
      if (!known && sums.size > 0) this.#curves.set(JSON.stringify(key), { panel: key[1] ?? null, sums });
    }
  }

  /** A line ends at its first collapse. From there it is extended at constant x to the panel's largest y, as in IDA. */
  linesByPanel(): Map<Value, { lines: Point[][]; omissions: Remark[] }> {
    const panels = [...groupBy([...this.#curves.values()], ({ panel }) => panel)];
    return new Map(
      panels.map(([panel, curves]) => {
        const cut = curves.map(({ sums }) => {
          const all = [...sums].map(([x, [total, count]]) => ({ x, y: total / count })).sort((a, b) => a.x - b.x);
          const collapse = all.findIndex(({ y }) => y === Infinity);
          return { points: collapse < 0 ? all : all.slice(0, collapse), collapses: collapse >= 0 };
        });
        const edge = cut.flatMap(({ points }) => points).reduce((most, { y }) => Math.max(most, y), -Infinity);
        const lines = cut.map(({ points, collapses }) =>
          collapses && points.length > 0 ? [...points, { x: points[points.length - 1].x, y: edge }] : points,
        );
        const omissions = [
          cut.some(({ collapses }) => collapses) && message("line-after-collapse"),
          cut.some(({ points }) => points.length === 0) && message("line-all-collapsed"),
          this.#isAveraged && message("lines-averaged"),
          this.#points > MOST_POINTS && message("lines-cut"),
        ];
        return [panel, { lines, omissions }];
      }),
    );
  }
}
