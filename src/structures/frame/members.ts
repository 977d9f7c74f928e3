// An Euler–Bernoulli beam is three parts, its natural modes: stretching, bending in single curvature, and bending in
// double curvature. Each of its hinges is one more part, whose rotation is a degree of freedom.

import { InputError } from "../../common/errors.ts";
import { GRAVITY } from "../../common/numbers.ts";
import { MEMBER_DAMPING } from "../../design/damping-formulas.ts";
import { type Message, message } from "../../diagnostics/diagnostic.ts";
import { hysteresisOf } from "../../dynamics/hysteresis/parameters.ts";
import { type Part, partName, type SecondOrder } from "./frame.ts";
import { type Weight, weightAt } from "./gravity.ts";
import { type Kinematics, swingOf } from "./kinematics.ts";
import { combine, type LinearForm } from "./linear-form.ts";
import { type FrameModel, isFixed, type Member, spanOf } from "./schema.ts";
import { rigidHinge, sidesOf, yieldingSpring } from "./springs/yielding.ts";

export interface MemberOptions {
  readonly memberFactor?: number;
  readonly memberDamping?: number;
}

/** A hinge that is given no stiffness has this many times its member's EI/L. */
const RIGID_HINGE_FACTOR = 1000;

/** Whether nothing but one member resists a node's rotation, as at a cantilever's tip or a pin. */
function turnsFreely(node: string, { nodes, members, springs, links, rigid, piles }: FrameModel): boolean {
  return !(
    isFixed(nodes[node], "rotation") ||
    members.filter(({ from, to }) => from === node || to === node).length > 1 ||
    springs.some((spring) => spring.node === node && spring.direction === "rotation") ||
    links.some(({ from, to, direction }) => (from === node || to === node) && direction === "rotation") ||
    piles.some(({ head }) => head === node) ||
    rigid.some((body) => body.includes(node))
  );
}

/** Moment over rotation at a hinged end, in EI/L: in double curvature if both ends can yield, or else a cantilever's. */
export const endStiffnessFactor = ({ from, to, hinge }: Member, model: FrameModel): number =>
  hinge?.at === "both" && !turnsFreely(from, model) && !turnsFreely(to, model) ? 6 : 3;

export const memberName = ({ name, from, to }: Member): Message =>
  name === undefined ? message("frame-member", { from, to }) : message("frame-named-member", { name });

/** `bending` is the member's EI/L. */
function hingeYielding(member: Member, model: FrameModel, bending: number, memberFactor: number): Part["yielding"] {
  const { hinge } = member;
  if (!hinge) return undefined;
  const [hysteresis, strengths] = [hysteresisOf(hinge), sidesOf(hinge.yieldMoment)];
  const yielding =
    hinge.stiffness === undefined
      ? rigidHinge(hysteresis, RIGID_HINGE_FACTOR * bending, strengths, endStiffnessFactor(member, model) * bending)
      : yieldingSpring(hysteresis, memberFactor * hinge.stiffness, strengths);
  return { ...yielding, ultimate: hinge.ultimateRotation };
}

export function assembleMember(
  member: Member,
  model: FrameModel,
  kinematics: Kinematics,
  { memberFactor = 1, memberDamping = MEMBER_DAMPING }: MemberOptions,
): { parts: Part[]; weights: Weight[] } {
  const { nodes } = model;
  const { from, to, E, A, I, rigidEnds, damping = memberDamping } = member;
  const name = memberName(member);
  const span = spanOf(member, model);
  const length = span - rigidEnds[0] - rigidEnds[1];
  if (!(length > 0)) throw new InputError(`${partName(name)} has no length to bend; check its nodes and its rigidEnds`);
  const [cos, sin] = [(nodes[to].x - nodes[from].x) / span, (nodes[to].y - nodes[from].y) / span];
  const along = (node: string, distance: number) => kinematics.pointAt(node, distance * cos, distance * sin);
  const ends = [along(from, rigidEnds[0]), along(to, -rigidEnds[1])];
  const [sway, lift] = [0, 1].map((axis) => combine([1, ends[1].movement[axis]], [-1, ends[0].movement[axis]]));
  const chord = combine([-sin / length, sway], [cos / length, lift]);
  const bending = (memberFactor * E * I) / length;

  const yielding = hingeYielding(member, model, bending, memberFactor);
  const hinges: Part[] = [];
  const [first, second] = (["from", "to"] as const).map((end, i): LinearForm => {
    const rotation = ends[i].movement[2];
    if (!yielding || (member.hinge?.at !== end && member.hinge?.at !== "both")) return rotation;
    const place = message("frame-hinge", { node: member[end], member: name });
    const deformation = kinematics.addDof(() => partName(place));
    const { spring } = yielding;
    const part = { kind: "hinge", name: place, label: member.name, deformation, secondOrder: [], damping } as const;
    hinges.push({ ...part, source: member, end, yielding, spring, stiffness: spring().tangent });
    // A hinge turns by the rotation of its side towards `to`, less that of its side towards `from`.
    return combine([1, rotation], [end === "from" ? 1 : -1, deformation]);
  });

  const swing = (x: number, y: number): SecondOrder[] => [...swingOf(ends[1], x, y), ...swingOf(ends[0], -x, -y)];
  const elastic = (deformation: LinearForm, stiffness: number, secondOrder: SecondOrder[]): Part => ({
    kind: "member",
    name,
    source: member,
    deformation,
    secondOrder,
    stiffness,
    damping,
  });
  const stretching = [{ rotation: chord, length, name }, ...swing(cos, sin)];
  const parts = [
    elastic(combine([cos, sway], [sin, lift]), (memberFactor * E * A) / length, stretching),
    elastic(combine([1, first], [-1, second]), bending, []),
    elastic(combine([0.5, first], [0.5, second], [-1, chord]), 12 * bending, swing(sin / length, -cos / length)),
    ...hinges,
  ];
  if (!model.gravity) return { parts, weights: [] };

  // The fixed-end moments act on the member's side of its hinges.
  const perLength = member.weightPerLength ?? GRAVITY * member.massPerLength;
  const weights = [
    ...ends.map((end) => weightAt(end, (perLength * length) / 2)),
    { rise: parts[1].deformation, secondOrder: [], weight: (perLength * cos * length * length) / 12 },
    weightAt(along(from, rigidEnds[0] / 2), perLength * rigidEnds[0]),
    weightAt(along(to, -rigidEnds[1] / 2), perLength * rigidEnds[1]),
  ];
  return { parts, weights };
}
