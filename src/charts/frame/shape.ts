// Where the points of a frame are, and how far they move. Lengths are in m, and upwards is positive.

import { groupBy } from "../../common/collections.ts";
import { square } from "../../common/numbers.ts";
import type { Frame, Part } from "../../structures/frame/frame.ts";
import { valueAt } from "../../structures/frame/linear-form.ts";
import { type Member, spanOf } from "../../structures/frame/schema.ts";

export interface MovedPoint {
  readonly x: number;
  readonly y: number;
  readonly dx: number;
  readonly dy: number;
}

export interface MemberShape {
  readonly member: Member;
  readonly hinges: readonly Part[];
  readonly span: number;
  /** The largest size of the rotations of its nodes, its ends and its chord. */
  readonly rotation: number;
  /** At this distance from the node `from`. */
  at(distance: number): MovedPoint;
}

export interface Shape {
  readonly nodes: ReadonlyMap<string, MovedPoint & { readonly rotation: number }>;
  readonly members: readonly MemberShape[];
}

export const lengthOf = (x: number, y: number): number => Math.sqrt(square(x) + square(y));

/** Rigid ends turn with their nodes. Between them is Hermite's cubic, whose end slopes include the hinges' rotations. */
function memberShape(
  member: Member,
  hinges: readonly Part[],
  span: number,
  nodes: Shape["nodes"],
  displacements: Float64Array,
): MemberShape {
  const [from, to] = [member.from, member.to].flatMap((id) => nodes.get(id) ?? []);
  const [cos, sin] = [(to.x - from.x) / span, (to.y - from.y) / span];
  const [start, end] = [member.rigidEnds[0], span - member.rigidEnds[1]];
  const length = end - start;
  const along = ({ dx, dy }: MovedPoint): number => dx * cos + dy * sin;
  const nearFrom = (distance: number): number => from.dy * cos - from.dx * sin + from.rotation * distance;
  const nearTo = (distance: number): number => to.dy * cos - to.dx * sin - to.rotation * (span - distance);
  const turnAt = (side: Part["end"]): number => {
    const hinge = hinges.find((each) => each.end === side);
    return hinge ? valueAt(hinge.deformation, displacements) : 0;
  };
  const slopes = [from.rotation + turnAt("from"), to.rotation - turnAt("to")];
  const chord = (nearTo(end) - nearFrom(start)) / length;
  const between = (t: number): number =>
    nearFrom(start) + length * t * (chord + (1 - t) * ((slopes[0] - chord) * (1 - t) - (slopes[1] - chord) * t));
  return {
    member,
    hinges,
    span,
    rotation: Math.max(...[from.rotation, to.rotation, chord, ...slopes].map(Math.abs)),
    at(distance) {
      const t = Math.min(1, Math.max(0, (distance - start) / length));
      const axial = (1 - t) * along(from) + t * along(to);
      const lateral = t === 0 ? nearFrom(distance) : t === 1 ? nearTo(distance) : between(t);
      const [x, y] = [from.x + distance * cos, from.y + distance * sin];
      return { x, y, dx: axial * cos - lateral * sin, dy: axial * sin + lateral * cos };
    },
  };
}

export function shapeOf(frame: Frame, displacements: Float64Array = new Float64Array(frame.size)): Shape {
  const { model, parts } = frame;
  const nodes = new Map(
    [...frame.nodes].map(([id, forms]) => {
      const [dx, dy, rotation] = forms.map((form) => valueAt(form, displacements));
      return [id, { x: model.nodes[id].x, y: model.nodes[id].y, dx, dy, rotation }];
    }),
  );
  const hinges = groupBy(
    parts.filter(({ kind }) => kind === "hinge"),
    ({ source }) => source,
  );
  const members = model.members.map((member) =>
    memberShape(member, hinges.get(member) ?? [], spanOf(member, model), nodes, displacements),
  );
  return { nodes, members };
}

const SEGMENTS = 12;

/** Points along the part of a member that bends. */
export function curveOf({ member: { rigidEnds }, span, at }: MemberShape): MovedPoint[] {
  const length = span - rigidEnds[0] - rigidEnds[1];
  return Array.from({ length: SEGMENTS + 1 }, (_, i) => at(rigidEnds[0] + (length * i) / SEGMENTS));
}
