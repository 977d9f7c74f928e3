// The parts that act in one direction and have no length: soil springs, and links.

import { InputError } from "../../common/errors.ts";
import { SOIL_DAMPING } from "../../design/damping-formulas.ts";
import { type Message, message } from "../../diagnostics/diagnostic.ts";
import { hysteresisOf } from "../../dynamics/hysteresis/parameters.ts";
import { createSpring } from "../../dynamics/hysteresis/rules.ts";
import { type Part, partName } from "./frame.ts";
import { type Kinematics, swingOf } from "./kinematics.ts";
import { combine, type LinearForm } from "./linear-form.ts";
import { type Direction, type Link, NODE_DIRECTIONS, type SoilSpring } from "./schema.ts";
import { Damper } from "./springs/damper.ts";
import { behindGap, GapSpring } from "./springs/gap.ts";
import { sidesOf, yieldingSpring } from "./springs/yielding.ts";

export interface SoilOptions {
  readonly soilFactor?: number;
  readonly soilDamping?: number;
}

type Geometry = Pick<Part, "deformation" | "secondOrder" | "direction">;
type Resistance = Pick<Part, "stiffness" | "yielding" | "spring" | "contactStiffness">;

/** The displacement of `to` less that of `from`. An end that is not given is the ground. */
function geometryOf(kinematics: Kinematics, direction: Direction, from?: string, to?: string): Geometry {
  const ends = [to, from].flatMap((id, i) =>
    id === undefined ? [] : { point: kinematics.pointAt(id), sign: i === 0 ? 1 : -1 },
  );
  const axis = NODE_DIRECTIONS.indexOf(direction);
  return {
    direction,
    deformation: combine(...ends.map(({ point, sign }) => [sign, point.movement[axis]] as const)),
    secondOrder: ends.flatMap(({ point, sign }) => swingOf(point, axis === 0 ? sign : 0, axis === 1 ? sign : 0)),
  };
}

const ELASTIC = hysteresisOf({ model: "elastic", postYieldRatio: 0 });

function resistanceOf(given: SoilSpring | Link, stiffness: number, gap?: number): Resistance {
  const { yieldForce } = given;
  const yielding = yieldForce ? yieldingSpring(hysteresisOf(given), stiffness, sidesOf(yieldForce)) : undefined;
  if (gap === undefined)
    return { yielding, spring: yielding?.spring, stiffness: yielding?.spring().tangent ?? stiffness };
  const inContact = yielding && behindGap(yielding, gap);
  return {
    yielding: inContact,
    spring: inContact?.spring ?? (() => new GapSpring(createSpring(ELASTIC, stiffness, 1), gap)),
    stiffness: 0,
    contactStiffness: yielding?.spring().tangent ?? stiffness,
  };
}

export function soilPart(spring: SoilSpring, kinematics: Kinematics, options: SoilOptions): Part {
  const { soilFactor = 1, soilDamping = SOIL_DAMPING } = options;
  const { name, node, direction, dashpot, damping = dashpot === undefined ? soilDamping : 0 } = spring;
  return {
    kind: "soil",
    name: name === undefined ? message("frame-spring", { direction, node }) : message("frame-named-spring", { name }),
    label: name,
    source: spring,
    ...geometryOf(kinematics, direction, undefined, node),
    ...resistanceOf(spring, spring.stiffness * soilFactor),
    damping,
    dashpot,
  };
}

export function linkName({ name, direction, from, to }: Link): Message {
  if (name !== undefined) return message("frame-named-link", { name });
  return to === undefined
    ? message("frame-ground-link", { direction, from })
    : message("frame-link", { direction, from, to });
}

/** Why the keys of a link do not make one, if they do not. */
function problemOf({ stiffness, yieldForce, gap, dashpot, damping, inSeries, velocityExponent }: Link): string | false {
  if (!stiffness && !dashpot) return "can carry nothing; give it a stiffness or a dashpot";
  if (inSeries && !(stiffness && dashpot)) return "can carry nothing; inSeries needs both a stiffness and a dashpot";
  if (!stiffness && (yieldForce || gap))
    return `has a ${gap ? "gap" : "yieldForce"} but no spring; give it a stiffness`;
  if (dashpot === undefined && velocityExponent !== 1) return "has a velocityExponent but no dashpot; give it one";
  if (gap && (dashpot || damping))
    return "has a gap, and a dashpot would act while that is open; make the dashpot a link of its own, or give the gap a yieldForce to lose energy in contact";
  if (inSeries && yieldForce) return "cannot yield with inSeries; use two links, with a node between them";
  return false;
}

/** One part, or two for a spring beside a nonlinear dashpot. */
export function linkParts(link: Link, kinematics: Kinematics): Part[] {
  const { from, to, direction, stiffness, dashpot, velocityExponent, inSeries, damping = 0 } = link;
  const name = linkName(link);
  const geometry = geometryOf(kinematics, direction, from, to);
  const cannotMove = geometry.deformation.indices.length === 0;
  const problem =
    problemOf(link) ||
    (cannotMove && `can carry nothing, because its ends are fixed or move together in ${direction}; check its nodes`);
  if (problem) throw new InputError(`${partName(name)} ${problem}`);

  const common = { kind: "link", name, label: link.name, source: link, ...geometry, damping } as const;
  const values = { dashpot: dashpot ?? 0, velocityExponent, flexibility: inSeries ? 1 / stiffness : 0 };
  const damper: Part = { ...common, stiffness: 0, damper: (clock, start) => new Damper(values, clock, start) };
  if (inSeries) return [damper];
  if (!stiffness) return [{ ...damper, dashpot: velocityExponent === 1 ? dashpot : undefined }];
  const spring = { ...common, ...resistanceOf(link, stiffness, link.gap) };
  return dashpot && velocityExponent !== 1 ? [spring, { ...damper, label: undefined }] : [{ ...spring, dashpot }];
}

/** Refuses a link to a node that nothing else holds or loads. `others` are the movements of masses and loads. */
export function checkLinksAreLoaded(
  parts: readonly Part[],
  others: readonly LinearForm[],
  kinematics: Kinematics,
): void {
  for (const { kind, name, deformation } of parts) {
    if (kind !== "link") continue;
    const forms = [...parts.filter((part) => part.name !== name).map((part) => part.deformation), ...others];
    const loose = deformation.indices.find((index) => !forms.some(({ indices }) => indices.includes(index)));
    if (loose !== undefined)
      throw new InputError(
        `${partName(name)} can carry nothing, because ${kinematics.names[loose]()} has no mass and no other part; give it one`,
      );
  }
}
