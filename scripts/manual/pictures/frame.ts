// A frame to scale, with its piles cut into beams and springs as the solver cuts them.

import { annotationOf, type Position } from "../../../src/charts/annotations.ts";
import type { Annotation } from "../../../src/charts/chart.ts";
import { px } from "../../../src/charts/text.ts";
import { withPilesExpanded } from "../../../src/structures/frame/piles.ts";
import { type FrameModel, type Member, spanOf } from "../../../src/structures/frame/schema.ts";
import { BLUE, drawing, GREEN, INK, line, ORANGE } from "./drawing.ts";

const PIXELS_PER_METRE = 22;
const scales = {
  x: (x: number | string): number => 300 + PIXELS_PER_METRE * Number(x),
  y: (y: number): number => 230 - PIXELS_PER_METRE * y,
};
const pixelsOf = ([x, y]: Position): Position => [scales.x(x), scales.y(y)];

function circle(at: Position, radius: number, fill: string, stroke = fill): string {
  const [x, y] = pixelsOf(at).map(px);
  return `<circle cx="${x}" cy="${y}" r="${radius}" fill="${fill}" stroke="${stroke}" stroke-width="2"/>`;
}

/** A zigzag from a node to the ground, in the direction (dx, dy). */
function spring(at: Position, [dx, dy]: Position): string {
  const [x, y] = pixelsOf(at);
  const place = (along: number, across: number): Position => [
    x + along * dx + across * dy,
    y + along * dy + across * dx,
  ];
  const zigzag = [0, 0, 4, -4, 4, -4, 4, -4, 0, 0].map((across, i) => place(i === 0 ? 0 : 3 + 3 * i, across));
  return line(GREEN, 1.2, ...zigzag) + line(GREEN, 2, place(30, -6), place(30, 6));
}

export function frameDrawing(title: string, given: FrameModel): string {
  const frame = withPilesExpanded(given, {});
  const nodeAt = (name: string): Position => [frame.nodes[name].x, frame.nodes[name].y];
  const along = (member: Member, metres: number): Position => {
    const [from, to, share] = [nodeAt(member.from), nodeAt(member.to), metres / spanOf(member, frame)];
    return [from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])];
  };
  const hingesOf = (member: Member): Position[] => [
    ...(member.hinge && member.hinge.at !== "to" ? [along(member, member.rigidEnds[0])] : []),
    ...(member.hinge && member.hinge.at !== "from" ? [along(member, spanOf(member, frame) - member.rigidEnds[1])] : []),
  ];
  const members = frame.members.map((member) => {
    const [span, [first, last]] = [spanOf(member, frame), member.rigidEnds];
    const part = (colour: string, width: number, from: number, to: number): string =>
      from < to ? line(colour, width, pixelsOf(along(member, from)), pixelsOf(along(member, to))) : "";
    return part(BLUE, 3, 0, span) + part(INK, 6, 0, first) + part(INK, 6, span - last, span);
  });
  const springs = frame.springs.map(({ node, direction }) =>
    spring(nodeAt(node), direction === "y" ? [0, 1] : [Math.sign(nodeAt(node)[0]), 0]),
  );
  const nodes = Object.entries(given.nodes).map(([name, { mass }]) => circle(nodeAt(name), mass > 0 ? 7 : 3, INK));
  const hinges = frame.members.flatMap(hingesOf).map((at) => circle(at, 4.5, "#ffffff", ORANGE));

  const [left, right] = given.members;
  const [pile] = given.piles;
  const [lateral, tip] = [frame.springs.at(-7), frame.springs.at(-1)].map((each) => nodeAt(each?.node as string));
  const [pileX, pileY] = nodeAt(pile.head);
  const notes: Annotation[] = [
    { at: nodeAt(given.top), text: `top: ${given.top}, a node with a mass`, offset: [-20, -22] },
    { at: nodeAt(given.footing as string), text: `footing:\n${given.footing}`, offset: [0, -22] },
    { at: along(right, spanOf(right, frame) / 2), text: "members: elastic beams", offset: [55, 0] },
    { at: hingesOf(right)[1], text: "hinge: a rotational spring\nwith a hysteresis rule", offset: [55, 15] },
    { at: along(left, left.rigidEnds[0] / 2), text: "rigidEnds", offset: [-55, -30] },
    { at: [pileX, pileY - pile.length / 2], text: `piles: beams on\nsprings, ${pile.length} m long`, offset: [-55, 0] },
    {
      at: [lateral[0] + 1.4, lateral[1]],
      text: "soil springs: lateralStiffness\nand lateralStrength",
      offset: [25, 0],
    },
    { at: [tip[0], tip[1] - 1.4], text: "tipStiffness", offset: [55, 0] },
  ];
  const labels = notes.flatMap((each) => annotationOf(each, scales));
  return drawing(title, 600, 675, [...springs, ...members, ...nodes, ...hinges, ...labels]);
}
