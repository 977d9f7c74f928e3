// Draws a frame's members, supports, springs, links and nodes, where its displacements have taken them.

import { type FrameModel, isFixed, type Link, type SoilSpring } from "../../structures/frame/schema.ts";
import type { Position } from "../annotations.ts";
import type { Canvas } from "./canvas.ts";
import type { FrameDrawing } from "./drawing.ts";
import { type Box, drawLink, drawSoilSpring } from "./links.ts";
import type { Scale } from "./scale.ts";
import { curveOf, lengthOf, type MovedPoint, type Shape } from "./shape.ts";

/** From the frame to the page. */
export interface View {
  readonly shape: Shape;
  readonly pixelsPerMetre: number;
  place(point: MovedPoint): Position;
  node(id: string): Position;
}

export function viewOf(shape: Shape, { pixelsPerMetre, magnification }: Scale): View {
  // A model may be in a survey's coordinates, far from their origin.
  const [origin] = shape.nodes.values();
  const place = ({ x, y, dx, dy }: MovedPoint): Position => [
    pixelsPerMetre * (x - origin.x + magnification * dx),
    pixelsPerMetre * (origin.y - y - magnification * dy),
  ];
  return { shape, pixelsPerMetre, place, node: (id) => place(shape.nodes.get(id) as MovedPoint) };
}

/** The pairs of nodes whose lines show the rigid bodies. Each node is joined to the nearest one before it. */
function rigidPairs({ rigid, nodes }: FrameModel): string[][] {
  const distance = (a: string, b: string): number => lengthOf(nodes[a].x - nodes[b].x, nodes[a].y - nodes[b].y);
  const nearest = (id: string, others: string[]): string =>
    others.reduce((a, b) => (distance(id, b) < distance(id, a) ? b : a));
  return rigid.flatMap((body) => body.slice(1).map((id, i) => [id, nearest(id, body.slice(0, i + 1))]));
}

export function drawUndeformed(canvas: Canvas, { model }: FrameDrawing, { node, shape }: View): void {
  const pairs = [...shape.members.map(({ member }) => [member.from, member.to]), ...rigidPairs(model)];
  for (const pair of pairs) canvas.line("undeformed", pair.map(node));
  // A node that only links or springs hold would otherwise leave no trace.
  const onLines = new Set(pairs.flat());
  for (const id of Object.keys(model.nodes).filter((each) => !onLines.has(each))) {
    const [x, y] = node(id);
    const diamond: Position[] = [
      [x - 4, y],
      [x, y - 4],
      [x + 4, y],
      [x, y + 4],
    ];
    canvas.line("undeformed", [...diamond, diamond[0]]);
  }
}

function drawMembers(canvas: Canvas, { model, displacements }: FrameDrawing, { shape, place, node }: View): void {
  for (const pair of rigidPairs(model)) canvas.line("rigid", pair.map(node));
  for (const [i, each] of shape.members.entries()) {
    const { from, to, rigidEnds } = each.member;
    const curve = curveOf(each).map(place);
    const ends = [curve[0], curve[curve.length - 1]];
    canvas.line(i < model.members.length ? "member" : "pile", displacements ? curve : ends);
    for (const [end, id] of [from, to].entries()) if (rigidEnds[end] > 0) canvas.line("rigid", [node(id), ends[end]]);
  }
  for (const [id, { sameX }] of Object.entries(model.nodes))
    if (sameX !== undefined) canvas.line("tie", [id, sameX].map(node));
}

function drawSupport(canvas: Canvas, node: FrameModel["nodes"][string], at: Position, isHanging: boolean): void {
  const [x, y, rotation] = [isFixed(node, "x"), isFixed(node, "y"), isFixed(node, "rotation")];
  if (x && y && rotation) {
    canvas.symbol("fixed", at, [26, 8], isHanging ? 180 : 0, [0, isHanging ? -3 : 3]);
    return;
  }
  if (x) canvas.symbol("fixedX", at, [14, 12], 0, [-7, 0]);
  if (y) canvas.symbol("fixedY", at, [12, 14], 0, [0, 7]);
  if (rotation) canvas.symbol("fixedRotation", at, [14, 14]);
}

/** The sides of each node, as "left" or "below", that a member or a rigid body leaves from. */
function sidesInUse(model: FrameModel): (id: string, side: string) => boolean {
  const { nodes, members } = model;
  const pairs = [...members.map(({ from, to }) => [from, to]), ...rigidPairs(model)];
  const sideOf = (a: string, b: string): string => {
    const [dx, dy] = [nodes[b].x - nodes[a].x, nodes[b].y - nodes[a].y];
    if (Math.abs(dx) > Math.abs(dy)) return dx < 0 ? "left" : "right";
    return dy < 0 ? "below" : "above";
  };
  const inUse = new Set(pairs.flatMap(([a, b]) => [`${sideOf(a, b)} ${a}`, `${sideOf(b, a)} ${b}`]));
  return (id, side) => inUse.has(`${side} ${id}`);
}

/** Returns where the symbol of each spring and link is. */
export function drawStructure(canvas: Canvas, drawing: FrameDrawing, view: View): Map<object, Box> {
  const { model, frame } = drawing;
  const nodes = Object.entries(model.nodes);
  const isInUse = sidesInUse(frame.model);
  const boxes = new Map<SoilSpring | Link, Box>();
  // Springs point away from the middle, where the neighbouring pile is.
  const middle = nodes.reduce((total, [, { x }]) => total + x / nodes.length, 0);
  for (const spring of frame.model.springs) {
    const id = spring.node;
    const [left, right] = [isInUse(id, "left"), isInUse(id, "right")];
    const isToRight = left === right ? frame.model.nodes[id].x > middle : left;
    const isLowered = spring.direction === "x" && left && right;
    boxes.set(spring, drawSoilSpring(canvas, spring.direction, view.node(id), isToRight ? 1 : -1, isLowered));
  }
  drawMembers(canvas, drawing, view);
  for (const [id, node] of nodes)
    drawSupport(canvas, node, view.node(id), isInUse(id, "below") && !isInUse(id, "above"));
  for (const [id] of nodes) canvas.take(view.node(id), [10, 10]);
  for (const link of frame.model.links) boxes.set(link, drawLink(canvas, link, model.nodes, view.node));
  for (const [id, { mass, massX, inertia }] of nodes)
    canvas.symbol(mass + massX + inertia > 0 ? "mass" : "node", view.node(id), [10, 10]);
  return boxes;
}
