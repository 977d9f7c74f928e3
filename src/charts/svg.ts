// Lays a chart out as SVG. A charting library takes longer to load than most runs take to solve.

import { unique } from "../common/collections.ts";
import { grouped } from "../common/words.ts";
import { type Axis, categoryAxis, linearAxis, logAxis, type Room, TICK_SIZE } from "./axes.ts";
import { type Chart, type Point, runsOf } from "./chart.ts";
import { drawable, logAxes } from "./drawable.ts";
import { type Drawn, legendOf } from "./legend.ts";
import { bandAt, marksOf, type Placing } from "./marks.ts";
import { stylesOf } from "./styles.ts";
import { FONT, px, textAt, widthOf, wrapped } from "./text.ts";

const SIZE = { width: 320, height: 220 };
const [EDGE, LINE] = [4, 15];
/** A category's name that is set upright breaks at this many pixels. */
const LONGEST_NAME = 150;

interface Span {
  low: number;
  high: number;
  areWhole: boolean;
}

function spanOf(panels: readonly Chart[], valuesAt: (point: Point) => readonly Point["x"][], isLog: boolean): Span {
  const span = { low: Infinity, high: -Infinity, areWhole: true };
  for (const run of panels.flatMap(runsOf))
    for (const point of run)
      for (const value of valuesAt(point)) {
        if (typeof value !== "number" || !Number.isFinite(value) || (isLog && value <= 0)) continue;
        span.low = Math.min(span.low, value);
        span.high = Math.max(span.high, value);
        span.areWhole &&= Number.isInteger(value);
      }
  return span.low <= span.high ? span : { low: isLog ? 1 : 0, high: 1, areWhole: false };
}

/** The axes hold the points of every panel that stands beside it. */
function axesOf(chart: Chart, width: number, height: number) {
  const panels = chart.beside ?? [chart];
  const [logX, logY] = logAxes(chart);
  const runs = panels.flatMap(runsOf);
  const names = runs.some((run) => run.some(({ x }) => typeof x === "string"))
    ? unique(runs.flatMap((run) => run.map(({ x }) => String(x))))
    : undefined;
  const areDots = chart.series.every(({ mark, reference }) => mark === "point" || reference);
  const numbers = ({ low, high, areWhole }: Span, isLog: boolean, room: Room): Axis => {
    const limits = (room.isUpright ? chart.yLimits : chart.xLimits) ?? {};
    // Dots and swings stand clear of the axes, but for those at zero, or at a share's end.
    const margin = (areDots || (low < 0 && room.isUpright)) && !areWhole ? (high - low) / 50 : 0;
    const [from, to] = [low < 0 ? low - margin : Math.max(0, low - margin), high === 1 ? 1 : high + margin];
    return isLog ? logAxis(low, high, limits, room) : linearAxis(from, to, limits, room, areWhole);
  };
  const ys = spanOf(
    panels,
    (point) =>
      point.interval || point.spread !== undefined
        ? [point.y, ...(point.interval ?? []), ...(bandAt(point) ?? [])]
        : [point.y],
    logY,
  );
  // A range that reaches nearly to zero would squeeze the values on a log axis. It is drawn down to the axis.
  if (logY) ys.low = Math.max(ys.low, spanOf(panels, ({ y }) => [y], true).low / 4);
  if (!logY && (names || chart.series.some(({ mark }) => mark !== "point")))
    Object.assign(ys, { low: Math.min(0, ys.low), high: Math.max(0, ys.high) });
  const along = { length: width, isUpright: false };
  const isTurned = names?.some(
    (name) =>
      name.split(/[ -]/).some((word) => widthOf(word, TICK_SIZE) > width / names.length - 8) ||
      widthOf(name, TICK_SIZE) > 2.5 * (width / names.length),
  );
  return {
    x: names
      ? categoryAxis(
          names,
          along,
          isTurned ? LINE * (names.some((name) => widthOf(name, TICK_SIZE) > LONGEST_NAME) ? 2 : 1) : 1,
        )
      : numbers(
          spanOf(panels, ({ x }) => [x], logX),
          logX,
          along,
        ),
    y: numbers(ys, logY, { length: height, isUpright: true }),
    categories: names?.length ?? 0,
    isTurned,
  };
}

type Axes = ReturnType<typeof axesOf>;

function gridOf({ x, y, categories }: Axes, { width, height }: Placing): string[] {
  const across = y.ticks.map(({ share }) => px(height * (1 - share)));
  const down = x.ticks.map(({ share }) => px(width * share));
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
function xLabelsOf({ x, categories, isTurned }: Axes, left: number, top: number, width: number): Drawn {
  let depth = LINE;
  const parts = x.ticks.flatMap(({ share, label }) => {
    const at = left + share * width;
    const lines = wrapped(
      label ?? "",
      isTurned ? LONGEST_NAME : categories ? width / categories - 6 : Infinity,
      TICK_SIZE,
    );
    depth = Math.max(depth, ...(isTurned ? lines.map((line) => widthOf(line, TICK_SIZE) + 4) : [LINE * lines.length]));
    return lines.map((line, i) =>
      isTurned
        ? textAt(
            -top - 7,
            at + 4 + 12 * (i - (lines.length - 1) / 2),
            line,
            TICK_SIZE,
            'text-anchor="end" transform="rotate(-90)"',
          )
        : textAt(at, top + 17 + LINE * i, line, TICK_SIZE, 'text-anchor="middle"'),
    );
  });
  return { parts, bottom: top + 5 + depth };
}

/** What the ranges around points are, where the chart does not say so itself. */
const rangeRemarks = ({ series }: Chart): string[] =>
  series.some(({ points }) => points.some(({ interval }) => interval)) ? ["With 95% intervals"] : [];

interface Panel {
  readonly body: string;
  /** Where its y axis stands. */
  readonly left: number;
  readonly width: number;
  readonly height: number;
}

function panelOf(given: Chart, stamp: string | undefined, leastLeft = 0): Panel {
  const { chart, remarks } = drawable(given);
  const { width = SIZE.width, height = SIZE.height } = chart;
  const axes = axesOf(chart, width, height);
  const { x, y, categories } = axes;
  const yTitle = wrapped(chart.yTitle, height + 20, 12);
  const widest = Math.max(24, ...y.ticks.map(({ label = "" }) => widthOf(label, TICK_SIZE)));
  const left = Math.max(leastLeft, Math.ceil(EDGE + LINE * yTitle.length + widest + 12));
  const overhang = x.ticks.map(({ share, label = "" }) =>
    categories ? 0 : widthOf(label, TICK_SIZE) / 2 - (1 - share) * width,
  );
  const whole = Math.ceil(left + width + Math.max(8, ...overhang) + EDGE);

  const unnamed = categories > x.ticks.length && `All ${grouped(categories)} are drawn, and ${x.ticks.length} named`;
  const said = [chart.subtitle, ...rangeRemarks(chart), unnamed, ...remarks].filter(Boolean).join(". ");
  const titles = wrapped(chart.title, whole - 2 * EDGE, 13, true);
  const subtitles = [said, stamp ?? ""].flatMap((text) => wrapped(text, whole - 2 * EDGE, 12));
  const top = EDGE + 16 * titles.length + LINE * subtitles.length + 12;

  const placing: Placing = {
    width,
    height,
    pitch: categories ? width / categories : 0,
    x: (value) => width * x.shareOf(value),
    y: (value) =>
      height *
      (1 - (logAxes(chart)[1] ? Math.max(value > 0 ? y.shareOf(value) : 0, chart.yLimits ? -9 : 0) : y.shareOf(value))),
  };
  const styles = stylesOf(chart.series, categories > 0);
  const { marks, labels } = marksOf(chart, styles, placing);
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
    ...titles.map((line, i) => textAt(EDGE, EDGE + 12 + 16 * i, line, 13, 'class="role-title" font-weight="bold"')),
    ...subtitles.map((line, i) =>
      textAt(EDGE, EDGE + 16 * titles.length + 12 + LINE * i, line, 12, 'class="role-subtitle" fill="#444444"'),
    ),
    `<g transform="translate(${left} ${top})"><g fill="none" stroke-linejoin="round">`,
    ...gridOf(axes, placing),
    clipping,
    ...marks,
    "</g></g>",
    ...labels,
    '</g><g class="role-axis-label">',
    ...y.ticks.flatMap(({ share, label }) =>
      label ? textAt(left - 7, top + height * (1 - share) + 4, label, TICK_SIZE, 'text-anchor="end"') : [],
    ),
    ...xLabels.parts,
    '</g><g class="role-axis-title" text-anchor="middle">',
    ...xTitle.map((line, i) => textAt(left + width / 2, xLabels.bottom + 13 + LINE * i, line, 12)),
    '</g><g class="role-axis-title" text-anchor="middle" transform="rotate(-90)">',
    ...yTitle.map((line, i) => textAt(-top - height / 2, EDGE + 11 + LINE * i, line, 12)),
    "</g>",
    ...legend.parts,
  ];
  return { body: body.join(""), left, width: whole, height: Math.ceil(legend.bottom + EDGE) };
}

/** Several charts stand one under another. `stamp` marks each, as "From synthetic records" does. */
export function renderChart(charts: Chart | readonly Chart[], stamp?: string): string {
  const apart = [charts].flat().map((chart) => ({ chart, panel: panelOf(chart, stamp) }));
  const left = Math.max(...apart.map(({ panel }) => panel.left));
  const panels = apart.map(({ chart, panel }) => (panel.left === left ? panel : panelOf(chart, stamp, left)));
  const width = Math.max(...panels.map((panel) => panel.width));
  let height = 0;
  const bodies = panels.map((panel) => {
    height += panel.height;
    return `<g transform="translate(0 ${height - panel.height})">${panel.body}</g>`;
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" class="marks" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="${FONT}"><rect width="${width}" height="${height}" fill="#ffffff"/>${bodies.join("")}</svg>`;
}
