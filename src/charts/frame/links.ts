// Draws links and soil springs. They have no length, so each is a symbol of fixed size that points in its direction.

import { type Direction, type FrameModel, isReversed, type Link } from "../../structures/frame/schema.ts";
import { type Position, pathThrough } from "../annotations.ts";
import type { Canvas, Size } from "./canvas.ts";
import { COLOURS, groundAt, LINK_REACH, placed, SOIL_REACH, type SymbolName, stroked } from "./symbols.ts";

/** Where a symbol was drawn. */
export interface Box {
  readonly centre: Position;
  readonly size: Size;
}

const ELBOW = 12;

/** A horizontal spring runs to the left if `side` is −1, and to the right if it is 1. `isLowered` keeps it off a beam. */
export function drawSoilSpring(
  canvas: Canvas,
  direction: Direction,
  node: Position,
  side: number,
  isLowered: boolean,
): Box {
  const at: Position = isLowered ? [node[0] + (side * ELBOW) / 2, node[1] + ELBOW] : node;
  if (isLowered) canvas.parts.push(stroked(pathThrough(node, at), COLOURS.soil, 1.1));
  const half = SOIL_REACH / 2;
  const { name, size, angle, offset } = (
    {
      x: { name: "soil", size: [SOIL_REACH, 10], angle: side < 0 ? 180 : 0, offset: [side * half, 0] },
      y: { name: "soil", size: [10, SOIL_REACH], angle: 90, offset: [0, half] },
      rotation: { name: "soilRotation", size: [34, 28], angle: 0, offset: [8, 4] },
    } as const
  )[direction];
  canvas.symbol(name, at, size, angle, offset);
  return { centre: [at[0] + offset[0], at[1] + offset[1]], size };
}

/** A gap is drawn as it acts: as a contact if it closes when its nodes come together, whatever its sign. */
function symbolOf({ stiffness, dashpot, gap, inSeries }: Link, reversed: boolean): SymbolName {
  if (gap !== undefined) return gap < 0 === reversed ? "restrainer" : "contact";
  if (!dashpot) return "spring";
  if (!stiffness) return "damper";
  return inSeries ? "series" : "parallel";
}

/** Places for a symbol, along and across its direction from where it would best stand. The nearest come first. */
const OFFSETS: readonly Position[] = Array.from({ length: 40 }, (_, i) => 6 * i)
  .flatMap((across) => [0, -32, 32].flatMap((along) => [-across, across].map((each): Position => [along, each])))
  .sort(([a, b], [c, d]) => 2 * Math.abs(a) + Math.abs(b) - 2 * Math.abs(c) - Math.abs(d));

/** A symbol that does not fit between its nodes stands at least this far to one side of them. */
const CLEARANCE = 30;

/** Thin lines join the symbol to its nodes, so that it shows even if they lie at one point. Without `to`, it is grounded. */
export function drawLink(
  canvas: Canvas,
  link: Link,
  nodes: FrameModel["nodes"],
  placeOf: (id: string) => Position,
): Box {
  const [from, to] = [placeOf(link.from), link.to === undefined ? undefined : placeOf(link.to)];
  const reversed = isReversed(link, nodes);
  const isVertical = link.direction === "y";
  // From the page's axes to the link's own, along and across, and back again.
  const turned = ([a, b]: Position): Position => (isVertical ? [-b, -a] : [a, b]);
  const [long, wide] = [2 * LINK_REACH + 2, link.direction === "rotation" ? 28 : 22];
  const size: Size = isVertical ? [wide, long] : [long, wide];
  const ends = (to ? [from, to] : [from]).map(turned);
  // A gap keeps its two sides, however its nodes move. Its ground is on the positive side.
  if (link.gap === undefined) ends.sort((a, b) => a[0] - b[0]);
  else if (reversed) ends.reverse();
  const groundSides = link.gap !== undefined ? [1] : isVertical ? [-1, 1] : [1, -1];
  const [first, last = first] = ends;
  const middle: Position = [(first[0] + last[0]) / 2, (first[1] + last[1]) / 2];
  const fitsBetween = last[0] - first[0] >= 2 * (LINK_REACH + ELBOW);
  const isClear = ([, across]: Position): boolean => ends.every((end) => Math.abs(across - end[1]) >= CLEARANCE);
  const places = to
    ? OFFSETS.map(([along, across]): Position => [middle[0] + along, middle[1] + across]).filter(
        (place) => fitsBetween || isClear(place),
      )
    : OFFSETS.filter(([along]) => along === 0).flatMap(([, across]) =>
        groundSides.map((side): Position => [middle[0] + side * (LINK_REACH + 18), middle[1] + across]),
      );
  const [along, across] = places.find((place) => canvas.room.isFree(turned(place), size)) ?? places[0];

  for (const [i, end] of ends.entries()) {
    const side = to ? 2 * i - 1 : Math.sign(end[0] - along);
    const terminal: Position = [along + side * LINK_REACH, across];
    const elbow: Position =
      fitsBetween || !to ? [end[0] - side * ELBOW, across] : [terminal[0], end[1] + Math.sign(across - end[1]) * ELBOW];
    const lead = [end, elbow, terminal].map(turned);
    canvas.parts.push(stroked(pathThrough(...lead), COLOURS.link, 0.8));
    canvas.takeAlong(lead);
  }
  const [centre, angle] = [turned([along, across]), isVertical ? -90 : 0];
  canvas.symbol(symbolOf(link, reversed), centre, size, angle);
  if (link.direction === "rotation") canvas.symbol("inRotation", centre, size);
  if (to) return { centre, size };
  const ground = stroked(groundAt(LINK_REACH), COLOURS.link, 1.5);
  canvas.parts.push(placed(ground, ...centre, along < first[0] ? angle + 180 : angle));
  return { centre, size };
}
