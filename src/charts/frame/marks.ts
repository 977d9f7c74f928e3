// Draws a frame's hinges, the order in which its parts yield, and its names.

import { groupBy } from "../../common/collections.ts";
import type { Part } from "../../structures/frame/frame.ts";
import { type FrameModel, isFixed, type Link, NODE_DIRECTIONS } from "../../structures/frame/schema.ts";
import type { Position } from "../annotations.ts";
import { AT_ENDS, type Canvas, Occupancy, type Size, SQUARELY } from "./canvas.ts";
import type { FrameDrawing, YieldMark } from "./drawing.ts";
import type { Box } from "./links.ts";
import type { View } from "./structure.ts";
import { COLOURS, dotMark, NUMBER_HEIGHT, type NumberStyle, numberMark, numberWidth, placed } from "./symbols.ts";

type Boxes = ReadonlyMap<object, Box>;

/** The least distance from a node to its hinges' marks, in pixels, so that those of one joint do not meet. */
const INSET = { plain: 12, numbered: 19 };
/** More nodes than this are not named. */
const MOST_NODES_NAMED = 200;

export function hingePositions({ shape, place, pixelsPerMetre }: View, isNumbered: boolean): Map<Part, Position> {
  const positions = new Map<Part, Position>();
  for (const { member, hinges, span, at } of shape.members) {
    const inset = Math.min(INSET[isNumbered ? "numbered" : "plain"] / pixelsPerMetre, span / 3);
    const [first, last] = member.rigidEnds.map((length) => Math.max(length, inset));
    for (const hinge of hinges) positions.set(hinge, place(at(hinge.end === "from" ? first : span - last)));
  }
  return positions;
}

export function drawHinges(canvas: Canvas, { yielded }: FrameDrawing, hinges: ReadonlyMap<Part, Position>): void {
  const numbered = new Set(yielded?.map(({ part }) => part));
  for (const [part, at] of hinges) if (!numbered.has(part)) canvas.symbol(yielded ? "unyielded" : "hinge", at, [8, 8]);
}

function styleOf({ order, isLater }: YieldMark): NumberStyle {
  if (isLater) return "later";
  return order === 1 ? "first" : "yielded";
}

/** A number stands on its hinge, or else beside it. Returns how many had no room. The earliest are placed first. */
export function drawYielding(
  canvas: Canvas,
  yielded: readonly YieldMark[],
  hinges: ReadonlyMap<Part, Position>,
  boxes: Boxes,
): number {
  const numbers = new Occupancy();
  const onTop: string[] = [];
  const sizeOf = ({ order }: YieldMark): Size => [numberWidth(String(order)), NUMBER_HEIGHT];
  const draw = (mark: YieldMark, at: Position, hasRoom = true): void => {
    const style = styleOf(mark);
    canvas.used.add(style);
    onTop.push(placed(hasRoom ? numberMark(String(mark.order), style) : dotMark(style), ...at));
  };
  const boxOf = ({ part }: YieldMark): Box =>
    boxes.get(part.source) ?? { centre: hinges.get(part) as Position, size: [8, 8] };

  const displaced: YieldMark[] = [];
  for (const mark of yielded.filter(({ part }) => part.kind !== "soil")) {
    const [at, [width, height]] = [hinges.get(mark.part), sizeOf(mark)];
    if (!at || !numbers.isFree(at, [width - 6, height - 6])) {
      displaced.push(mark);
      continue;
    }
    numbers.take(at, [width, height]);
    canvas.take(at, [width, height]);
    draw(mark, at);
  }
  let omitted = 0;
  for (const mark of displaced) {
    const { centre, size } = boxOf(mark);
    const at = canvas.beside(centre, size, sizeOf(mark), { hasLeader: true, sides: SQUARELY });
    draw(mark, at ?? centre, at !== undefined);
    if (!at) omitted++;
  }
  for (const mark of yielded.filter(({ part }) => part.kind === "soil")) {
    const { centre, size } = boxOf(mark);
    canvas.symbol(mark.isLater ? "soilLater" : "soilYielded", centre, [8, 8]);
    if (!canvas.label(String(mark.order), centre, size, COLOURS.soilText, { size: 9, sides: AT_ENDS })) omitted++;
  }
  canvas.parts.push(...onTop);
  return omitted;
}

/** The groups of nodes that are drawn at one point. */
const nodesByPoint = ({ nodes }: FrameModel, view: View): string[][] => [
  ...groupBy(Object.keys(nodes), (id) => String(view.node(id).map((at) => Math.round(at / 4)))).values(),
];

/** Where nodes share a point, a link's lines cannot show which of them it joins, unless it joins the only two. */
function withEnds({ name, from, to }: Link, points: readonly string[][]): string | undefined {
  const isUnclear = (ids: string[]): boolean =>
    ids.length > 1 && ids.some((id) => id === from || id === to) && ids.some((id) => id !== from && id !== to);
  if (!points.some(isUnclear)) return name;
  return `${name === undefined ? "" : `${name}: `}${from} to ${to ?? "the ground"}`;
}

/** Returns how many had no room. */
export function drawPartNames(canvas: Canvas, drawing: FrameDrawing, view: View, boxes: Boxes): number {
  const { links, springs } = drawing.frame.model;
  const points = drawing.displacements ? [] : nodesByPoint(drawing.model, view);
  const named = [
    ...links.map((link) => ({ name: withEnds(link, points), colour: COLOURS.link, ...(boxes.get(link) as Box) })),
    ...springs.map((spring) => ({ name: spring.name, colour: COLOURS.soilText, ...(boxes.get(spring) as Box) })),
    ...view.shape.members.map(({ member, span, at }) => ({
      name: member.name,
      colour: COLOURS.member,
      centre: view.place(at(span / 2)),
      size: [4, 4] as const,
    })),
  ];
  let omitted = 0;
  for (const { name, centre, size, colour } of named)
    if (name !== undefined && !canvas.label(name, centre, size, colour, { sides: SQUARELY })) omitted++;
  return omitted;
}

/** Where nodes share a point, a support's symbol cannot show which of them it holds. */
function withSupport(id: string, { nodes }: FrameModel): string {
  const fixed = NODE_DIRECTIONS.filter((direction) => isFixed(nodes[id], direction));
  if (fixed.length === 0) return id;
  return fixed.length === NODE_DIRECTIONS.length ? `${id} (fixed)` : `${id} (fixed in ${fixed.join(", ")})`;
}

/** Returns how many are left out. */
export function drawNodeNames(canvas: Canvas, { model }: FrameDrawing, view: View): number {
  const ids = Object.keys(model.nodes);
  if (ids.length > MOST_NODES_NAMED) return ids.length;
  let omitted = 0;
  for (const together of nodesByPoint(model, view))
    for (const id of together) {
      const text = together.length > 1 ? withSupport(id, model) : id;
      if (!canvas.label(text, view.node(id), [10, 10], COLOURS.ink)) omitted++;
    }
  return omitted;
}
