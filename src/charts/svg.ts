// Lays a chart out as SVG. A charting library takes longer to load than most runs take to solve.

import { unique } from "../common/collections.ts";
import { message, textOf } from "../diagnostics/diagnostic.ts";
import { annotationOf } from "./annotations.ts";
import { type Axis, categoryAxis, linearAxis, logAxis, type Space, TICK_SIZE } from "./axes.ts";
import { type Chart, type Point, pointSetsOf } from "./chart.ts";
import { drawable, logAxes } from "./drawable.ts";
import { type Block, legendOf } from "./legend.ts";
import { bandAt, marksOf, type Scales } from "./marks.ts";
import { stylesOf } from "./styles.ts";
import { FONT, linesAt, px, textAt, widthOf, wrapped } from "./text.ts";

const SIZE = { width: 320, height: 220 };
const [EDGE, LINE] = [4, 15];
/** A rotated category label wraps at this many pixels. */
const LONGEST_NAME = 150;

interface Extent {
  low: number;
  high: number;
  areIntegers: boolean;
}

function extentOf(panels: readonly Chart[], valuesAt: (point: Point) => readonly Point["x"][], isLog: boolean): Extent {
  const extent = { low: Infinity, high: -Infinity, areIntegers: true };
  for (const set of panels.flatMap(pointSetsOf))
    for (const point of set)
      for (const value of valuesAt(point)) {
        if (typeof value !== "number" || !Number.isFinite(value) || (isLog && value <= 0)) continue;
        extent.low = Math.min(extent.low, value);
        extent.high = Math.max(extent.high, value);
        extent.areIntegers &&= Number.isInteger(value);
      }
  return extent.low <= extent.high ? extent : { low: isLog ? 1 : 0, high: 1, areIntegers: false };
}

/** The axes cover every panel that shares them. */
function axesOf(chart: Chart, width: number, height: number) {
  const panels = chart.beside ?? [chart];
  const [logX, logY] = logAxes(chart);
  const sets = panels.flatMap(pointSetsOf);
  const names = sets.some((set) => set.some(({ x }) => typeof x === "string"))
    ? unique(sets.flatMap((set) => set.map(({ x }) => String(x))))
    : undefined;
  const areDots = chart.series.every(({ mark, reference }) => mark === "point" || reference);
  const numericAxis = ({ low, high, areIntegers }: Extent, isLog: boolean, space: Space): Axis => {
    const limits = (space.isVertical ? chart.yLimits : chart.xLimits) ?? {};
    // Scatter plots and oscillations get a margin, except at the natural bounds 0 and 1.
    const margin = (areDots || (low < 0 && space.isVertical)) && !areIntegers ? (high - low) / 50 : 0;
    const [from, to] = [low < 0 ? low - margin : Math.max(0, low - margin), high === 1 ? 1 : high + margin];
    return isLog ? logAxis(low, high, limits, space) : linearAxis(from, to, limits, space, areIntegers);
  };
  const withRanges = (point: Point): number[] =>
    point.interval || point.spread !== undefined
      ? [point.y, ...(point.interval ?? []), ...(bandAt(point) ?? [])]
      : [point.y];
  const ys = extentOf(panels, withRanges, logY);
  // A range that reaches nearly to zero would squeeze the values on a log axis. It is drawn down to the axis.
  if (logY) ys.low = Math.max(ys.low, extentOf(panels, ({ y }) => [y], true).low / 4);
  if (!logY && (names || chart.series.some(({ mark }) => mark !== "point")))
    Object.assign(ys, { low: Math.min(0, ys.low), high: Math.max(0, ys.high) });
  const y = numericAxis(ys, logY, { length: height, isVertical: true });
  const space = { length: width, isVertical: false };
  if (!names) {
    const xs = extentOf(panels, ({ x }) => [x], logX);
    return { x: numericAxis(xs, logX, space), y, categories: 0, isRotated: false };
  }
  const pitch = width / names.length;
  const isWiderThan = (most: number) => (text: string) => widthOf(text, TICK_SIZE) > most;
  const words = names.flatMap((name) => name.split(/[ -]/));
  const isRotated = words.some(isWiderThan(pitch - 8)) || names.some(isWiderThan(2.5 * pitch));
  const lines = names.some(isWiderThan(LONGEST_NAME)) ? 2 : 1;
  return { x: categoryAxis(names, space, isRotated ? LINE * lines : 1), y, categories: names.length, isRotated };
}

type Axes = ReturnType<typeof axesOf>;

function gridOf({ x, y, categories }: Axes, { width, height }: Scales): string[] {
  const across = y.ticks.map(({ position }) => px(height * (1 - position)));
  const down = x.ticks.map(({ position }) => px(width * position));
  const grid = [
    ...across.map((at) => `M0 ${at}h${width}`),
    ...(categories ? [] : down.map((at) => `M${at} 0v${height}`)),
  ];
  const marks = [...across.map((at) => `M0 ${at}h-4`), ...down.map((at) => `M${at} ${height}v4`)];
  return [
    `<path d="${grid.join("")}" stroke="#e6e6e6"/>`,
    `<path d="M0 0V${height}H${width}${marks.join("")}" stroke="#555555"/>`,
  ];
}

/** The labels under the x axis, which lies at `top`. */
function xLabelsOf({ x, categories, isRotated }: Axes, left: number, top: number, width: number): Block {
  let depth = LINE;
  const widest = isRotated ? LONGEST_NAME : categories ? width / categories - 6 : Infinity;
  const parts = x.ticks.flatMap(({ position, label = "" }) => {
    const at = left + position * width;
    const lines = wrapped(label, widest, TICK_SIZE);
    depth = Math.max(depth, ...(isRotated ? lines.map((line) => widthOf(line, TICK_SIZE) + 4) : [LINE * lines.length]));
    if (!isRotated) return linesAt(at, top + 17, LINE, lines, TICK_SIZE, 'text-anchor="middle"');
    const first = at + 4 - 6 * (lines.length - 1);
    return linesAt(-top - 7, first, 12, lines, TICK_SIZE, 'text-anchor="end" transform="rotate(-90)"');
  });
  return { parts, bottom: top + 5 + depth };
}

interface Panel {
  readonly body: string;
  /** The position of the y axis. */
  readonly left: number;
  readonly width: number;
  readonly height: number;
}

function panelOf(given: Chart, stamp: string | undefined, minLeft = 0): Panel {
  const { chart, omissions } = drawable(given);
  const { width = SIZE.width, height = SIZE.height } = chart;
  const axes = axesOf(chart, width, height);
  const { x, y, categories } = axes;
  const yTitle = wrapped(chart.yTitle, height + 20, 12);
  const widest = Math.max(24, ...y.ticks.map(({ label = "" }) => widthOf(label, TICK_SIZE)));
  const left = Math.max(minLeft, Math.ceil(EDGE + LINE * yTitle.length + widest + 12));
  const overhang = x.ticks.map(({ position, label = "" }) =>
    categories ? 0 : widthOf(label, TICK_SIZE) / 2 - (1 - position) * width,
  );
  const fullWidth = Math.ceil(left + width + Math.max(8, ...overhang) + EDGE);

  if (categories > x.ticks.length)
    omissions.unshift(message("labels-omitted", { count: categories, labelled: x.ticks.length }));
  if (chart.series.some(({ points }) => points.some(({ interval }) => interval)))
    omissions.unshift(message("intervals-drawn"));
  const subtitle = [chart.subtitle, ...omissions.map(textOf)].filter(Boolean).join(". ");
  const titles = wrapped(chart.title, fullWidth - 2 * EDGE, 13, true);
  const subtitles = [subtitle, stamp ?? ""].flatMap((text) => wrapped(text, fullWidth - 2 * EDGE, 12));
  const top = EDGE + 16 * titles.length + LINE * subtitles.length + 12;

  const [, logY] = logAxes(chart);
  // With limits, a line may run far below the axis, and is clipped.
  const lowest = chart.yLimits ? -9 : 0;
  const scales: Scales = {
    width,
    height,
    pitch: categories ? width / categories : 0,
    x: (value) => width * x.scale(value),
    y: (value) => height * (1 - (logY ? Math.max(value > 0 ? y.scale(value) : 0, lowest) : y.scale(value))),
  };
  const styles = stylesOf(chart.series, categories > 0);
  const { marks, labels } = marksOf(chart, styles, scales);
  // Charts of one size share an id, so that a page may hold any number of them.
  const clip = `within-${width}-${height}`;
  const clipping =
    chart.xLimits || chart.yLimits
      ? `<clipPath id="${clip}"><rect x="-3" y="-3" width="${width + 6}" height="${height + 6}"/></clipPath><g clip-path="url(#${clip})">`
      : "<g>";
  const xLabels = xLabelsOf(axes, left, top + height, width);
  const xTitle = wrapped(chart.xTitle, width, 12);
  const legend = legendOf(chart, styles, left, xLabels.bottom + LINE * xTitle.length + 8, width);
  const body = [
    ...linesAt(EDGE, EDGE + 12, 16, titles, 13, 'class="role-title" font-weight="bold"'),
    ...linesAt(EDGE, EDGE + 16 * titles.length + 12, LINE, subtitles, 12, 'class="role-subtitle" fill="#444444"'),
    `<g transform="translate(${left} ${top})"><g fill="none" stroke-linejoin="round">`,
    ...gridOf(axes, scales),
    clipping,
    ...marks,
    "</g></g>",
    ...labels,
    ...(chart.annotations ?? []).flatMap((each) => annotationOf(each, scales)),
    '</g><g class="role-axis-label">',
    ...y.ticks.flatMap(({ position, label }) =>
      label ? textAt(left - 7, top + height * (1 - position) + 4, label, TICK_SIZE, 'text-anchor="end"') : [],
    ),
    ...xLabels.parts,
    '</g><g class="role-axis-title" text-anchor="middle">',
    ...linesAt(left + width / 2, xLabels.bottom + 13, LINE, xTitle, 12),
    '</g><g class="role-axis-title" text-anchor="middle" transform="rotate(-90)">',
    ...linesAt(-top - height / 2, EDGE + 11, LINE, yTitle, 12),
    "</g>",
    ...legend.parts,
  ];
  return { body: body.join(""), left, width: fullWidth, height: Math.ceil(legend.bottom + EDGE) };
}

export const svgOf = (width: number, height: number, parts: readonly string[]): string =>
  `<svg xmlns="http://www.w3.org/2000/svg" class="marks" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="${FONT}"><rect width="${width}" height="${height}" fill="#ffffff"/>${parts.join("")}</svg>`;

/** Stacks the charts vertically. `stamp` is a line under each title, such as "From synthetic records". */
export function renderChart(charts: Chart | readonly Chart[], stamp?: string): string {
  const unaligned = [charts].flat().map((chart) => ({ chart, panel: panelOf(chart, stamp) }));
  const left = Math.max(...unaligned.map(({ panel }) => panel.left));
  const panels = unaligned.map(({ chart, panel }) => (panel.left === left ? panel : panelOf(chart, stamp, left)));
  const width = Math.max(...panels.map((panel) => panel.width));
  let height = 0;
  const bodies = panels.map((panel) => {
    height += panel.height;
    return `<g transform="translate(0 ${height - panel.height})">${panel.body}</g>`;
  });
  return svgOf(width, height, bodies);
}
