// A frame is assembled from parts, each of which resists one deformation, and from lumped masses. An Euler–Bernoulli
// beam is three parts, its natural modes: stretching, bending in single curvature, and bending in double curvature.

import { InputError } from "../../common/errors.ts";
import { sum } from "../../common/numbers.ts";
import { MEMBER_DAMPING, SOIL_DAMPING } from "../../design/damping-formulas.ts";
import { type Message, message, textOf } from "../../diagnostics/diagnostic.ts";
import { hysteresisOf } from "../../dynamics/hysteresis/parameters.ts";
import { Kinematics, offsetBy } from "./kinematics.ts";
import { combine, type LinearForm, ZERO } from "./linear-form.ts";
import { type StiffnessFactors, withPilesExpanded } from "./piles.ts";
import { type Direction, type FrameModel, isFixed, type Member, NODE_DIRECTIONS, spanOf } from "./schema.ts";
import { Skyline } from "./skyline.ts";
import { rigidHinge, type Yielding, yieldingSpring } from "./yielding.ts";

export interface Part {
  readonly kind: "member" | "hinge" | "soil";
  readonly name: Message;
  readonly deformation: LinearForm;
  /** The initial stiffness. */
  readonly stiffness: number;
  readonly damping: number;
  readonly yielding?: Yielding;
  /** Of a soil spring. */
  readonly direction?: Direction;
}

export const partName = (name: Message): string => `the ${textOf(name)}`;

export interface Mass {
  readonly movement: LinearForm;
  readonly mass: number;
  readonly direction: Direction;
}

export interface Frame {
  readonly size: number;
  readonly parts: readonly Part[];
  readonly masses: readonly Mass[];
  /** The pushover's horizontal loads, if the model gives any. */
  readonly loads: readonly { readonly movement: LinearForm; readonly load: number }[];
  /** The horizontal mass that is free to move, kg. */
  readonly mass: number;
  readonly top: LinearForm;
  /** Zero, if the model names none. */
  readonly footing: LinearForm;
  readonly hasFooting: boolean;
  /** The top's displacement, less what the footing's rotation gives it. */
  readonly topWithoutRocking: LinearForm;
  readonly rayleigh: FrameModel["rayleigh"];
  /** The initial stiffness, factored. */
  readonly stiffness: Skyline;
}

export interface FrameOptions extends StiffnessFactors {
  readonly soilDamping?: number;
  readonly memberDamping?: number;
}

/** A hinge that is given no stiffness has this many times its member's EI/L. */
const RIGID_HINGE_FACTOR = 1000;

/** Whether nothing but one member resists a node's rotation, as at a cantilever's tip or a pin. */
function turnsFreely(node: string, { nodes, members, springs, rigid, piles }: FrameModel): boolean {
  return !(
    isFixed(nodes[node], "rotation") ||
    members.filter(({ from, to }) => from === node || to === node).length > 1 ||
    springs.some((spring) => spring.node === node && spring.direction === "rotation") ||
    piles.some(({ head }) => head === node) ||
    rigid.some((body) => body.includes(node))
  );
}

/** Moment over rotation at a hinged end, in EI/L: in double curvature if both ends can yield, or else a cantilever's. */
export const endStiffnessFactor = ({ from, to, hinge }: Member, model: FrameModel): number =>
  hinge?.at === "both" && !turnsFreely(from, model) && !turnsFreely(to, model) ? 6 : 3;

const yieldingPart = (part: Omit<Part, "stiffness" | "yielding">, yielding: Yielding): Part => ({
  ...part,
  yielding,
  stiffness: yielding.spring().tangent,
});

function memberParts(
  member: Member,
  model: FrameModel,
  kinematics: Kinematics,
  { memberFactor = 1, memberDamping = MEMBER_DAMPING }: FrameOptions,
): Part[] {
  const { nodes } = model;
  const { from, to, E, A, I, rigidEnds, hinge, damping = memberDamping } = member;
  const name = message("frame-member", { from, to });
  const [dx, dy] = [nodes[to].x - nodes[from].x, nodes[to].y - nodes[from].y];
  const span = spanOf(member, model);
  const [length, cos, sin] = [span - rigidEnds[0] - rigidEnds[1], dx / span, dy / span];
  if (!(length > 0)) throw new InputError(`${partName(name)} has no length to bend; check its nodes and its rigidEnds`);
  const ends = [
    offsetBy(kinematics.of(from), rigidEnds[0] * cos, rigidEnds[0] * sin),
    offsetBy(kinematics.of(to), -rigidEnds[1] * cos, -rigidEnds[1] * sin),
  ];
  const [sway, lift] = [0, 1].map((axis) => combine([1, ends[1][axis]], [-1, ends[0][axis]]));
  const bending = (memberFactor * E * I) / length;

  const hinges: Part[] = [];
  const [first, second] = (["from", "to"] as const).map((end, i) => {
    if (!hinge || (hinge.at !== end && hinge.at !== "both")) return ends[i][2];
    const place = message("frame-hinge", { node: member[end], from, to });
    const deformation = kinematics.addDof(() => partName(place));
    const hysteresis = hysteresisOf(hinge);
    const yielding =
      hinge.stiffness === undefined
        ? rigidHinge(
            hysteresis,
            RIGID_HINGE_FACTOR * bending,
            hinge.yieldMoment,
            endStiffnessFactor(member, model) * bending,
          )
        : yieldingSpring(hysteresis, memberFactor * hinge.stiffness, hinge.yieldMoment);
    const part = { kind: "hinge", name: place, deformation, damping } as const;
    hinges.push(yieldingPart(part, { ...yielding, ultimate: hinge.ultimateRotation }));
    return combine([1, ends[i][2]], [-1, deformation]);
  });
  const elastic: [LinearForm, number][] = [
    [combine([cos, sway], [sin, lift]), (memberFactor * E * A) / length],
    [combine([1, first], [-1, second]), bending],
    [combine([0.5, first], [0.5, second], [sin / length, sway], [-cos / length, lift]), 12 * bending],
  ];
  return [
    ...elastic.map(([deformation, stiffness]): Part => ({ kind: "member", name, deformation, stiffness, damping })),
    ...hinges,
  ];
}

function massesOf(model: FrameModel, kinematics: Kinematics): Mass[] {
  const lumped = new Map<string, number>();
  for (const member of model.members) {
    const half = (member.massPerLength * spanOf(member, model)) / 2;
    for (const id of [member.from, member.to]) lumped.set(id, (lumped.get(id) ?? 0) + half);
  }
  return Object.entries(model.nodes)
    .flatMap(([id, node]) => {
      const both = node.mass + (lumped.get(id) ?? 0);
      return [both + node.massX, both, node.inertia].map((mass, axis) => ({
        mass,
        movement: kinematics.of(id)[axis],
        direction: NODE_DIRECTIONS[axis],
      }));
    })
    .filter(({ mass, movement }) => mass > 0 && movement.indices.length > 0);
}

export const emptyMatrix = ({ size, parts, masses }: Pick<Frame, "size" | "parts" | "masses">): Skyline =>
  new Skyline(size, [...parts.map((part) => part.deformation), ...masses.map((mass) => mass.movement)]);

function stiffnessOf(frame: Pick<Frame, "size" | "parts" | "masses">): Skyline {
  const stiffness = emptyMatrix(frame);
  for (const part of frame.parts) stiffness.add(part.deformation, part.stiffness);
  return stiffness;
}

export const frameCracks = ({ parts }: Frame): boolean =>
  parts.some(({ stiffness, yielding }) => stiffness > (1 + 1e-6) * (yielding?.stiffness ?? stiffness));

/** Each part at its secant stiffness to yield, to which an oscillator's damping also refers. */
export function withSecantStiffness(frame: Frame): Frame {
  if (!frameCracks(frame)) return frame;
  const parts = frame.parts.map((part) => ({ ...part, stiffness: part.yielding?.stiffness ?? part.stiffness }));
  const stiffness = stiffnessOf({ ...frame, parts });
  stiffness.factor();
  return { ...frame, parts, stiffness };
}

export function assemble(given: FrameModel, options: FrameOptions = {}): Frame {
  const model = withPilesExpanded(given, options);
  const kinematics = new Kinematics(model);
  const soil = model.springs.map((spring): Part => {
    const { node, direction, yieldForce, damping = options.soilDamping ?? SOIL_DAMPING } = spring;
    const stiffness = spring.stiffness * (options.soilFactor ?? 1);
    const part = {
      kind: "soil",
      name: message("frame-spring", { direction, node }),
      deformation: kinematics.of(node)[NODE_DIRECTIONS.indexOf(direction)],
      damping,
      direction,
    } as const;
    return yieldForce === undefined
      ? { ...part, stiffness }
      : yieldingPart(part, yieldingSpring(hysteresisOf(spring), stiffness, yieldForce));
  });
  const parts = [...model.members.flatMap((member) => memberParts(member, model, kinematics, options)), ...soil];
  const masses = massesOf(model, kinematics);
  const mass = sum(masses.map((each) => (each.direction === "x" ? each.mass : 0)));
  if (mass === 0)
    throw new InputError(
      "the frame has zero mass that can move sideways; give a free node a mass, or a member massPerLength",
    );
  const top = kinematics.of(model.top)[0];
  if (top.indices.length === 0) throw new InputError(`the top node ${model.top} is fixed; name one that can move`);

  const size = kinematics.names.length;
  const stiffness = stiffnessOf({ size, parts, masses });
  const unsupported = stiffness.factor();
  if (unsupported !== undefined)
    throw new InputError(
      `the frame is a mechanism: nothing holds ${kinematics.names[unsupported]()}; add a support, a spring or a member`,
    );

  const [footing, , rocking] = model.footing === undefined ? [ZERO, ZERO, ZERO] : kinematics.of(model.footing);
  const height = model.nodes[model.top].y - model.nodes[model.footing ?? model.top].y;
  const loads = Object.entries(model.nodes).flatMap(([id, { load }]) =>
    load ? { movement: kinematics.of(id)[0], load } : [],
  );
  return {
    size,
    parts,
    masses,
    loads,
    mass,
    top,
    footing,
    hasFooting: model.footing !== undefined,
    topWithoutRocking: combine([1, top], [height, rocking]),
    rayleigh: model.rayleigh,
    stiffness,
  };
}
