import type { Series } from "./chart.ts";
import { px } from "./text.ts";

/** Okabe and Ito's colours, which colour-blind readers can tell apart. Dashes and shapes differ as well. */
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#777777"];
const DASHES = ["", "7 2", "2 2", "8 2 2 2", "4 4", "12 3", "1 3"];
export const PUBLISHED_DASH = "4 3";
export const GREY = "#b8b8b8";

/** More series than this take a ramp of colours, in their order. */
export const MOST_COLOURS = COLOURS.length;

/** Points of the viridis map, short of its palest end. */
const RAMP = [
  [68, 1, 84],
  [59, 82, 139],
  [33, 145, 140],
  [94, 201, 98],
  [200, 210, 32],
];

/** Markers' vertices (x, y, ...) for a radius of 1. The first marker is a circle. */
const SHAPES: readonly (readonly number[])[] = [
  [],
  [-0.85, -0.85, 0.85, -0.85, 0.85, 0.85, -0.85, 0.85],
  [0, -1.2, 1.1, 0.8, -1.1, 0.8],
  [0, -1.2, 1.2, 0, 0, 1.2, -1.2, 0],
  [0, 1.2, 1.1, -0.8, -1.1, -0.8],
  [1.2, 0, -0.8, 1.1, -0.8, -1.1],
  [-1.2, 0, 0.8, 1.1, 0.8, -1.1],
];

export interface Style {
  readonly colour: string;
  readonly dash: string;
  readonly shape: number;
  /** Whether the points have markers, and whether a line joins them. */
  readonly isMarked: boolean;
  readonly isJoined: boolean;
}

function rampAt(fraction: number): string {
  const place = Math.min(fraction * (RAMP.length - 1), RAMP.length - 1.000001);
  const [from, to] = RAMP.slice(Math.floor(place));
  const parts = from.map((each, i) => Math.round(each + (to[i] - each) * (place % 1)));
  return `#${parts.map((part) => part.toString(16).padStart(2, "0")).join("")}`;
}

/** A line with no more points than this gets markers. */
const FEW_POINTS = 12;

export const isRamp = (series: readonly Series[]): boolean =>
  series.filter(({ reference }) => !reference).length > MOST_COLOURS;

export function stylesOf(series: readonly Series[], areCategories: boolean): Style[] {
  const coloured = series.filter(({ reference }) => !reference);
  const [ramp, hasPublished] = [isRamp(series), series.some(({ published }) => published?.length)];
  const isSparse = !ramp && coloured.every(({ points, mark }) => mark === "point" || points.length <= FEW_POINTS);
  let [next, nextReference] = [0, 0];
  return series.map(({ reference, mark, points }) => {
    const isJoined = !areCategories && mark !== "point" && points.length !== 1;
    if (reference)
      return {
        colour: "#000000",
        dash: DASHES[nextReference % DASHES.length],
        shape: nextReference++ % SHAPES.length,
        isJoined,
        isMarked: !isJoined,
      };
    const i = next++;
    const isMarked = !isJoined || isSparse;
    if (ramp) return { colour: rampAt(i / (coloured.length - 1)), dash: "", shape: 0, isJoined, isMarked };
    return { colour: COLOURS[i], dash: hasPublished ? "" : DASHES[i], shape: i, isJoined, isMarked };
  });
}

export function markAt(x: number, y: number, shape: number, radius: number): string {
  if (shape === 0) return `M${px(x - radius)} ${px(y)}a${radius} ${radius} 0 1 0 0-.01z`;
  return `M${SHAPES[shape].map((fraction, i) => px((i % 2 ? y : x) + fraction * radius)).join(" ")}z`;
}

export const strokeOf = ({ colour, dash }: Pick<Style, "colour" | "dash">, width: number): string =>
  `stroke="${colour}" stroke-width="${width}"${dash && ` stroke-dasharray="${dash}"`}`;
