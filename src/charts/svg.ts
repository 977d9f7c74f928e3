import * as vega from "vega";
import { compile, type TopLevelSpec } from "vega-lite";
import { harmless } from "../common/display.ts";
import type { Chart, Point, Series } from "./chart.ts";

/** Okabe and Ito's colours, which colour-blind readers can tell apart. Dashes and shapes differ as well. */
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#777777"];
const DASHES = [
  [1, 0],
  [7, 2],
  [2, 2],
  [8, 2, 2, 2],
  [4, 4],
  [12, 3],
  [1, 3],
];
const SHAPES = ["circle", "square", "triangle-up", "diamond", "triangle-down", "cross", "triangle-right"];
export const MOST_SERIES = COLOURS.length;

const GREY = "#b8b8b8";
const WIDTH = 320;
const TITLE_CHARACTERS = 46;

interface TextMetrics {
  width(item: { fontSize?: number }, text: unknown): number;
}

// With no canvas, Vega takes every letter as 0.8 em wide, which pads each figure. Arial's average about 0.56 em.
(vega as unknown as { textMetrics: TextMetrics }).textMetrics.width = ({ fontSize = 11 }, text) =>
  [...String(text ?? "")].reduce(
    (width, letter) => width + (letter > "\u2e7f" ? 1 : /[A-Zmw]/.test(letter) ? 0.75 : 0.56),
    0,
  ) * fontSize;

function wrapped(text: string): string[] {
  return (
    harmless(text)
      .replace(/\s+/g, " ")
      .match(new RegExp(`\\S.{0,${TITLE_CHARACTERS - 1}}(?= |$)|\\S{1,${TITLE_CHARACTERS}}`, "g")) ?? []
  );
}

/** Users' text enters only as data and titles, never as a field name or an expression. */
function specOf(
  { title, subtitle, xTitle, yTitle, legendTitle, log, series: own, behind }: Chart,
  stamp: string | undefined,
): TopLevelSpec {
  const [logX, logY] = [log === "x" || log === "both", log === "y" || log === "both"];
  // The grey lines stand in the legend as a series that has no points.
  const series: readonly Series[] = behind ? [...own, { name: behind.name, points: [] }] : own;
  const names = series.map(({ name }) => harmless(name));
  const isDrawn = ({ x, y }: Point): boolean => (!logX || (x as number) > 0) && (!logY || y > 0);
  const values = series.flatMap(({ points, mark = "line" }, i) =>
    points.flatMap(({ x, y, spread }, order) => {
      if (!isDrawn({ x, y })) return [];
      const band = spread === undefined || (logY && spread >= y) ? {} : { low: y - spread, high: y + spread };
      return {
        x: typeof x === "string" ? harmless(x) : x,
        y,
        order,
        name: names[i],
        unlisted: names[i],
        kind: points.length === 1 ? "point" : mark,
        ...band,
      };
    }),
  );
  const categories = values.some(({ x }) => typeof x === "string");
  const anyLine = !categories && values.some(({ kind }) => kind === "line");
  const styled = <T>(choices: readonly T[], reference: T, grey: T = reference): object => {
    let next = 0;
    return {
      domain: names,
      range: series.map((each, i) =>
        i === own.length ? grey : each.reference ? reference : choices[next++ % choices.length],
      ),
    };
  };
  const longest = Math.max(...names.map((name) => name.length));
  const legend = series.length > 1 && {
    title: legendTitle ? harmless(legendTitle) : null,
    columns: longest > 18 ? 1 : longest > 10 ? 2 : longest > 5 ? 3 : 4,
  };
  const by = (scale: object, shown = true): object => ({
    field: shown ? "name" : "unlisted",
    type: "nominal",
    scale,
    legend: (shown && legend) || null,
  });
  const numbers = (isLog: boolean, zero: boolean): object => ({
    type: "quantitative",
    scale: isLog ? { type: "log", nice: false } : { zero },
    axis: { tickCount: isLog ? 4 : 6, format: isLog ? "~g" : ".4~g" },
  });
  const x = {
    field: "x",
    title: harmless(xTitle),
    ...(categories
      ? {
          type: "nominal",
          sort: null,
          axis: { labelAngle: values.some((value) => String(value.x).length > 10) ? -35 : 0, labelOverlap: false },
        }
      : numbers(logX, false)),
  };
  const y = { field: "y", title: harmless(yTitle), ...numbers(logY, anyLine || categories) };
  const color = by(styled(COLOURS, "#000000", GREY));
  const only = (test: (value: (typeof values)[number]) => boolean): object => ({
    data: { values: values.filter(test) },
  });
  const isDot = ({ kind }: { kind: string }): boolean => categories || kind === "point";
  const shapes = names.map((name, i) =>
    values.some((value) => value.name === name && isDot(value)) ? SHAPES[i % SHAPES.length] : "stroke",
  );
  const layers = [
    behind && {
      data: {
        values: behind.lines.flatMap((points, line) =>
          points.filter(isDrawn).map((point, order) => ({ ...point, line, order })),
        ),
      },
      mark: { type: "line", stroke: GREY, strokeWidth: 0.6 },
      encoding: { x, y, detail: { field: "line" }, order: { field: "order" } },
    },
    values.some((value) => "low" in value) && {
      ...only((value) => "low" in value),
      mark: { type: categories ? "rule" : "area", opacity: 0.18 },
      encoding: { x, y: { ...y, field: "low" }, y2: { field: "high" }, fill: by(styled(COLOURS, "#000000"), false) },
    },
    anyLine && {
      ...only((value) => !isDot(value)),
      mark: { type: "line", strokeJoin: "round", strokeWidth: values.length > 1500 ? 0.9 : 2 },
      encoding: {
        x,
        y,
        stroke: color,
        strokeDash: by(styled(DASHES, DASHES[0]), !values.some(isDot)),
        order: { field: "order" },
      },
    },
    values.some(isDot) && {
      ...only(isDot),
      mark: { type: "point", size: values.length > 100 ? 24 : 60, strokeWidth: 1.5, opacity: 0.85 },
      encoding: {
        x,
        y,
        stroke: color,
        shape: by({ domain: names, range: shapes }),
        ...(categories ? { xOffset: { field: "name", sort: null } } : {}),
      },
    },
  ];
  return {
    width: WIDTH,
    height: 220,
    title: {
      text: wrapped(title),
      subtitle: [subtitle ?? [], stamp ?? []].flat().flatMap(wrapped),
      anchor: "start",
      frame: "bounds",
    },
    layer: layers.filter(Boolean),
    config: {
      aria: false,
      font: "Arial, Helvetica, sans-serif",
      title: { fontSize: 13, subtitleFontSize: 12, subtitleColor: "#444444" },
      axis: {
        labelFontSize: 12,
        titleFontSize: 12,
        titleFontWeight: "normal",
        gridColor: "#e6e6e6",
        labelOverlap: "greedy",
        labelSeparation: 6,
      },
      legend: {
        orient: "bottom",
        labelFontSize: 12,
        titleFontSize: 12,
        titleFontWeight: "normal",
        labelLimit: 300,
        titleLimit: 320,
        offset: 10,
        symbolStrokeWidth: 2,
        symbolSize: values.some(isDot) ? 80 : 500,
      },
    },
  } as TopLevelSpec;
}

/** `stamp` marks the figure, as "Synthetic records" does. */
export async function renderChart(chart: Chart, stamp?: string): Promise<string> {
  const view = new vega.View(vega.parse(compile(specOf(chart, stamp)).spec), { renderer: "none" });
  return view.toSVG().finally(() => view.finalize());
}
