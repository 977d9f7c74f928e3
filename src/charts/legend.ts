import { clamp } from "../common/numbers.ts";
import type { Chart } from "./chart.ts";
import { evenSample } from "./drawable.ts";
import { GREY, isRamp, markAt, PUBLISHED_DASH, type Style, strokeOf } from "./styles.ts";
import { linesAt, px, widthOf, wrapped } from "./text.ts";

const [SIZE, LINE, SWATCH, GAP] = [12, 16, 26, 14];
/** More series than this get a colour bar. */
const MOST_LISTED = 12;

interface Entry extends Style {
  readonly name: string;
  readonly isHollow?: boolean;
}

export interface Block {
  readonly parts: string[];
  readonly bottom: number;
}

function swatchOf(entry: Entry, x: number, y: number): string {
  const { isJoined, isMarked, isHollow, shape, colour } = entry;
  const line = `<path d="M${px(x)} ${px(y)}h${SWATCH - 4}" ${strokeOf(entry, colour === GREY ? 1 : 2)}/>`;
  const mark = `<path d="${markAt(x + SWATCH / 2 - 2, y, shape, 3.2)}" fill="${isHollow ? "#ffffff" : colour}" stroke="${colour}"/>`;
  return (isJoined ? line : "") + (isMarked ? mark : "");
}

function listOf(entries: readonly Entry[], left: number, top: number, width: number): Block {
  const parts: string[] = [];
  let [x, y, bottom] = [left, top, top];
  for (const entry of entries) {
    const lines = wrapped(entry.name, width - SWATCH, SIZE);
    const entryWidth = SWATCH + Math.max(0, ...lines.map((line) => widthOf(line, SIZE)));
    if (x > left && x + entryWidth > left + width) [x, y] = [left, bottom];
    parts.push(swatchOf(entry, x, y + 8), ...linesAt(x + SWATCH, y + 12, LINE, lines, SIZE));
    bottom = Math.max(bottom, y + LINE * Math.max(1, lines.length));
    x += entryWidth + GAP;
  }
  return { parts, bottom };
}

function colourBar(entries: readonly Entry[], left: number, top: number, width: number): Block {
  const shown = evenSample(entries, 64);
  const pitch = width / shown.length;
  const blocks = shown.map(
    ({ colour }, i) =>
      `<rect x="${px(left + i * pitch)}" y="${top + 2}" width="${px(pitch + 0.2)}" height="10" fill="${colour}"/>`,
  );
  const widest = Math.max(...shown.map(({ name }) => widthOf(name, SIZE)));
  const count = clamp(Math.floor(width / (1.5 * widest + GAP)), 2, 6);
  const labels = evenSample([...shown.keys()], count).map((i) => {
    const [x, anchor] =
      i === 0 ? [0, "start"] : i === shown.length - 1 ? [width, "end"] : [(i + 0.5) * pitch, "middle"];
    const lines = wrapped(shown[i].name, width / 2 - GAP, SIZE);
    return linesAt(left + x, top + 26, LINE, lines, SIZE, `text-anchor="${anchor}"`);
  });
  return {
    parts: [...blocks, ...labels.flat()],
    bottom: top + 14 + LINE * Math.max(...labels.map((lines) => lines.length)),
  };
}

export function legendOf(
  { series, behind, legendTitle }: Chart,
  styles: readonly Style[],
  left: number,
  top: number,
  width: number,
): Block {
  const all = series.map(({ name, points, reference }, i) => ({
    ...styles[i],
    name,
    reference,
    isEmpty: points.length === 0,
  }));
  const inBar = isRamp(series) && all.length > MOST_LISTED ? all.filter(({ reference }) => !reference) : [];
  const listed: Entry[] = all.filter((entry) => !entry.isEmpty && !inBar.includes(entry));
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
  if (inBar.length + listed.length < (legendTitle ? 1 : 2)) return { parts: [], bottom: top };

  const title = linesAt(left, top + 12, LINE, wrapped(legendTitle ?? "", width, SIZE), SIZE);
  const bar = inBar.length > 0 ? colourBar(inBar, left, top + LINE * title.length, width) : undefined;
  const list = listOf(listed, left, bar?.bottom ?? top + LINE * title.length, width);
  return {
    parts: ['<g class="role-legend">', ...title, ...(bar?.parts ?? []), ...list.parts, "</g>"],
    bottom: list.bottom,
  };
}
