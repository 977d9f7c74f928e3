// Lays a frame's drawing out as SVG, with its title, its scale and its legend.

import { significant } from "../../common/numbers.ts";
import { counted, grouped } from "../../common/words.ts";
import { svgOf } from "../svg.ts";
import { linesAt, px, textAt, widthOf, wrapped } from "../text.ts";
import { Canvas } from "./canvas.ts";
import type { FrameDrawing } from "./drawing.ts";
import { drawHinges, drawNodeNames, drawPartNames, drawYielding, hingePositions } from "./marks.ts";
import { roundedDown, type Scale, scaleOf } from "./scale.ts";
import { type Shape, shapeOf } from "./shape.ts";
import { drawStructure, drawUndeformed, viewOf } from "./structure.ts";
import { COLOURS, entryOf, placed, SYMBOLS, type SymbolName, stroked } from "./symbols.ts";

/** In pixels. */
const [EDGE, LINE, TEXT_SIZE] = [8, 15, 12];
const TEXT_WIDTH = { least: 560, most: 820 };
const LEGEND = { sample: 48, row: 28 };
const LONGEST_BAR = 120;
/** In radians, as drawn. */
const FAR_TILTED = 0.45;
const TILTED = "The analysis takes rotations to be small, so a member that tilts far is drawn too long";

function scaleNote({ displacements, isMode, frame }: FrameDrawing, scale: Scale): string {
  const { magnification, largestDisplacement, isPoint } = scale;
  const point = isPoint ? "All the nodes lie at one point. " : "";
  if (!displacements && frame.model.springs.length + frame.model.links.length === 0) return "";
  if (!displacements) return `${point}Springs and links have no length, so their symbols are not to scale`;
  if (isMode && isPoint) return `${point}A mode's size is arbitrary`;
  if (isMode)
    return `A mode's size is arbitrary. Its largest displacement is drawn as ${significant(magnification * largestDisplacement, 2)} m`;
  if (magnification === 1) return `${point}Displacements are drawn to scale`;
  return `Displacements are drawn ${magnification < 1 ? magnification : grouped(magnification)} times their size`;
}

/** Returns what had to be left out. */
function drawAll(canvas: Canvas, drawing: FrameDrawing, scale: Scale, shape: Shape): string[] {
  const { displacements, isMode, yielded } = drawing;
  const view = viewOf(shape, scale);
  if (displacements) drawUndeformed(canvas, drawing, viewOf(shape, { ...scale, magnification: 0 }));
  const boxes = drawStructure(canvas, drawing, view);
  if (isMode) return [];
  const hinges = hingePositions(view, yielded !== undefined);
  drawHinges(canvas, drawing, hinges);
  const omitted = {
    number: drawYielding(canvas, yielded ?? [], hinges, boxes),
    "part name": drawPartNames(canvas, drawing, view, boxes),
    "node name": displacements ? 0 : drawNodeNames(canvas, drawing, view),
  };
  return Object.entries(omitted).flatMap(([noun, count]) =>
    count > 0 ? `${counted(count, noun)} would be too crowded to read, and ${count > 1 ? "are" : "is"} left out` : [],
  );
}

function scaleBar({ pixelsPerMetre }: Scale, y: number): string[] {
  const metres = roundedDown(LONGEST_BAR / pixelsPerMetre);
  const length = px(metres * pixelsPerMetre);
  return [
    stroked(`M${EDGE} ${y - 4}v4h${length}v-4`, COLOURS.ink, 1, 'class="role-scale"'),
    textAt(EDGE + length + 6, y + 1, `${metres} m`, TEXT_SIZE),
  ];
}

function legendOf(used: ReadonlySet<SymbolName>, top: number, width: number): { parts: string[]; bottom: number } {
  const entries = (Object.keys(SYMBOLS) as SymbolName[]).filter((name) => used.has(name)).map(entryOf);
  const pitch = LEGEND.sample + Math.max(...entries.map(({ text }) => widthOf(text, TEXT_SIZE))) + EDGE;
  const rows = Math.ceil(entries.length / Math.max(1, Math.floor(width / pitch)));
  const parts = entries.flatMap(({ svg, text, shift = [0, 0] }, i) => {
    const [x, y] = [EDGE + pitch * Math.floor(i / rows), top + LEGEND.row * ((i % rows) + 0.5)];
    return [placed(svg, x + 21 + shift[0], y + shift[1]), textAt(x + LEGEND.sample, y + 4, text, TEXT_SIZE)];
  });
  return { parts: ['<g class="role-legend">', ...parts, "</g>"], bottom: top + LEGEND.row * rows };
}

/** `stamp` is a line under the title, such as "From synthetic records". */
export function renderFrame(drawing: FrameDrawing, stamp?: string): string {
  const shape = shapeOf(drawing.frame, drawing.displacements);
  const scale = scaleOf(drawing, shape);
  const canvas = new Canvas();
  const omissions = drawAll(canvas, drawing, scale, shape);

  const { left, right, top, bottom } = canvas.bounds;
  const inner = Math.ceil(Math.max(TEXT_WIDTH.least, right - left + 2 * EDGE));
  const textWidth = Math.min(inner, TEXT_WIDTH.most);
  const isFarTilted = shape.members.some(({ rotation }) => scale.magnification * rotation > FAR_TILTED);
  const titles = wrapped(drawing.title, textWidth, 13, true);
  const subtitle = [drawing.subtitle, scaleNote(drawing, scale), isFarTilted && TILTED, ...omissions]
    .filter(Boolean)
    .join(". ");
  const subtitles = [subtitle, stamp ?? ""].flatMap((text) => wrapped(text, textWidth, TEXT_SIZE));
  const above = EDGE + 16 * titles.length + LINE * subtitles.length + 16;
  const below = Math.ceil(above + bottom - top + 24);
  const legend = legendOf(canvas.used, below + 10, textWidth);
  const hasLength = !scale.isPoint || (drawing.displacements && !drawing.isMode);
  return svgOf(inner + 2 * EDGE, legend.bottom + EDGE, [
    ...linesAt(EDGE, EDGE + 12, 16, titles, 13, 'class="role-title" font-weight="bold"'),
    ...linesAt(
      EDGE,
      EDGE + 16 * titles.length + 12,
      LINE,
      subtitles,
      TEXT_SIZE,
      'class="role-subtitle" fill="#444444"',
    ),
    '<g class="role-frame" stroke-linejoin="round">',
    placed(canvas.parts.join(""), EDGE + (inner - left - right) / 2, above - top),
    "</g>",
    ...(hasLength ? scaleBar(scale, below) : []),
    ...legend.parts,
  ]);
}
