import type { Chart } from "./chart.ts";
import { spreadOver } from "./drawable.ts";
import { GREY, isRamp, markAt, PUBLISHED_DASH, type Style, strokeOf } from "./styles.ts";
import { px, textAt, widthOf, wrapped } from "./text.ts";

const [SIZE, LINE, SAMPLE, GAP] = [12, 16, 26, 14];
/** A ramp of more series than this is shown as a bar. */
const MOST_LISTED = 12;

interface Entry extends Style {
  readonly name: string;
  readonly isHollow?: boolean;
}

export interface Drawn {
  readonly parts: string[];
  readonly bottom: number;
}

function sampleOf(entry: Entry, x: number, y: number): string {
  const { isJoined, isMarked, isHollow, shape, colour } = entry;
  const line = `<path d="M${px(x)} ${px(y)}h${SAMPLE - 4}" ${strokeOf(entry, colour === GREY ? 1 : 2)}/>`;
  const mark = `<path d="${markAt(x + SAMPLE / 2 - 2, y, shape, 3.2)}" fill="${isHollow ? "#ffffff" : colour}" stroke="${colour}"/>`;
  return (isJoined ? line : "") + (isMarked ? mark : "");
}

function listOf(entries: readonly Entry[], left: number, top: number, width: number): Drawn {
  const parts: string[] = [];
  let [x, y, bottom] = [left, top, top];
  for (const entry of entries) {
    const lines = wrapped(entry.name, width - SAMPLE, SIZE);
    const own = SAMPLE + Math.max(0, ...lines.map((line) => widthOf(line, SIZE)));
    if (x > left && x + own > left + width) [x, y] = [left, bottom];
    parts.push(sampleOf(entry, x, y + 8), ...lines.map((line, i) => textAt(x + SAMPLE, y + 12 + LINE * i, line, SIZE)));
    bottom = Math.max(bottom, y + LINE * Math.max(1, lines.length));
    x += own + GAP;
  }
  return { parts, bottom };
}

function barOf(entries: readonly Entry[], left: number, top: number, width: number): Drawn {
  const shown = spreadOver(entries, 64);
  const pitch = width / shown.length;
  const blocks = shown.map(
    ({ colour }, i) =>
      `<rect x="${px(left + i * pitch)}" y="${top + 2}" width="${px(pitch + 0.2)}" height="10" fill="${colour}"/>`,
  );
  const count = Math.max(
    2,
    Math.min(6, Math.floor(width / (1.5 * Math.max(...shown.map(({ name }) => widthOf(name, SIZE))) + GAP))),
  );
  const named = spreadOver([...shown.keys()], count).map((i) => {
    const [x, anchor] =
      i === 0 ? [0, "start"] : i === shown.length - 1 ? [width, "end"] : [(i + 0.5) * pitch, "middle"];
    const lines = wrapped(shown[i].name, width / 2 - GAP, SIZE);
    return lines.map((line, row) => textAt(left + x, top + 26 + LINE * row, line, SIZE, `text-anchor="${anchor}"`));
  });
  return {
    parts: [...blocks, ...named.flat()],
    bottom: top + 14 + LINE * Math.max(...named.map((lines) => lines.length)),
  };
}

export function legendOf(
  { series, behind, legendTitle }: Chart,
  styles: readonly Style[],
  left: number,
  top: number,
  width: number,
): Drawn {
  const all = series.map(({ name, points, reference }, i) => ({
    ...styles[i],
    name,
    reference,
    isEmpty: points.length === 0,
  }));
  const barred = isRamp(series) && all.length > MOST_LISTED ? all.filter(({ reference }) => !reference) : [];
  const listed: Entry[] = all.filter((entry) => !entry.isEmpty && !barred.includes(entry));
  const published = series.findIndex((each) => each.published?.length);
  if (published >= 0)
    listed.push({
      ...styles[published],
      name: "Published",
      colour: "#444444",
      shape: 0,
      dash: PUBLISHED_DASH,
      isHollow: true,
    });
  if (behind) listed.push({ name: behind.name, colour: GREY, dash: "", shape: 0, isJoined: true, isMarked: false });
  if (barred.length + listed.length < (legendTitle ? 1 : 2)) return { parts: [], bottom: top };

  const title = wrapped(legendTitle ?? "", width, SIZE).map((line, i) => textAt(left, top + 12 + LINE * i, line, SIZE));
  const bar = barred.length > 0 ? barOf(barred, left, top + LINE * title.length, width) : undefined;
  const list = listOf(listed, left, bar?.bottom ?? top + LINE * title.length, width);
  return {
    parts: ['<g class="role-legend">', ...title, ...(bar?.parts ?? []), ...list.parts, "</g>"],
    bottom: list.bottom,
  };
}
