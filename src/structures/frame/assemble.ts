import { InputError } from "../../common/errors.ts";
import { GRAVITY, sum } from "../../common/numbers.ts";
import { type Frame, type Mass, type StaticFrame, stiffnessOf } from "./frame.ts";
import { underGravity, weightAt } from "./gravity.ts";
import { Kinematics } from "./kinematics.ts";
import { combine, ZERO } from "./linear-form.ts";
import { checkLinksAreLoaded, linkParts, type SoilOptions, soilPart } from "./links.ts";
import { assembleMember, type MemberOptions } from "./members.ts";
import { withPilesExpanded } from "./piles.ts";
import { type FrameModel, NODE_DIRECTIONS, spanOf } from "./schema.ts";
import { sparsityOf } from "./sparse-matrix.ts";

export type FrameOptions = SoilOptions & MemberOptions;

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

/** Turns a model into parts and masses, and applies its weights. It refuses a model that cannot stand. */
export function assemble(given: FrameModel, options: FrameOptions = {}): Frame {
  const model = withPilesExpanded(given, options);
  const kinematics = new Kinematics(model);
  const soil = model.springs.map((spring) => soilPart(spring, kinematics, options));
  const members = model.members.map((member) => assembleMember(member, model, kinematics, options));
  const links = model.links.flatMap((link) => linkParts(link, kinematics));
  const parts = [...members.flatMap((member) => member.parts), ...soil, ...links];
  const masses = massesOf(model, kinematics);
  const mass = sum(masses.map((each) => (each.direction === "x" ? each.mass : 0)));
  if (mass === 0)
    throw new InputError(
      "the frame has zero mass that can move sideways; give a free node a mass, or a member massPerLength",
    );
  const top = kinematics.of(model.top)[0];
  if (top.indices.length === 0) throw new InputError(`the top node ${model.top} is fixed; name one that can move`);

  const nodes = Object.entries(model.nodes);
  const loads = nodes.flatMap(([id, { load }]) => (load ? { movement: kinematics.of(id)[0], load } : []));
  const nodeWeights = nodes.map(([id, node]) => weightAt(kinematics.pointAt(id), node.weight ?? GRAVITY * node.mass));
  const weights = [...nodeWeights, ...members.flatMap((member) => member.weights)].filter(
    ({ weight }) => model.gravity && weight !== 0,
  );
  const movements = masses.map(({ movement }) => movement);
  const loaded = [...movements, ...loads.map(({ movement }) => movement), ...weights.map(({ rise }) => rise)];
  checkLinksAreLoaded(parts, loaded, kinematics);

  const size = kinematics.names.length;
  const rotations = parts.flatMap(({ secondOrder }) => (model.gravity ? secondOrder : []).map((each) => each.rotation));
  const sparsity = sparsityOf(size, [...parts.map((part) => part.deformation), ...movements, ...rotations]);
  const none = new Float64Array(size);
  const unloaded: StaticFrame = { size, sparsity, parts, geometric: [], weights: none, rest: none };
  const unsupported = stiffnessOf(unloaded).factor();
  if (unsupported !== undefined) {
    const note = links.some((link) => link.stiffness === 0) ? " (a damper or an open gap holds nothing)" : "";
    throw new InputError(
      `the frame is a mechanism: nothing holds ${kinematics.names[unsupported]()}${note}; add a support, a spring or a member`,
    );
  }
  const standing = model.gravity ? underGravity(unloaded, weights, model.pDelta ?? true) : unloaded;
  const stiffness = stiffnessOf(standing);
  stiffness.factor();

  const [footing, , rocking] = model.footing === undefined ? [ZERO, ZERO, ZERO] : kinematics.of(model.footing);
  const height = model.nodes[model.top].y - model.nodes[model.footing ?? model.top].y;
  return {
    ...standing,
    model,
    masses,
    loads,
    mass,
    top,
    footing,
    hasFooting: model.footing !== undefined,
    topWithoutRocking: combine([1, top], [height, rocking]),
    rayleigh: model.rayleigh,
    stiffness,
    nodes: new Map(nodes.map(([id]) => [id, kinematics.of(id)])),
  };
}
