// The columns of a frame's named members, springs and links.

import type { PartResult } from "../../structures/frame/named-parts.ts";
import type { FrameModel } from "../../structures/frame/schema.ts";
import { type Descriptions, output } from "../../tables/description.ts";

/** The units are those of a part that acts in x or y. */
export const NAMED_COLUMNS = {
  peak_NAME: output(
    "m",
    "size",
    "infiniteIfCause",
    "The largest deformation of the spring or link of that name. For a member it is the rotation of its hinge that turns most, in rad",
  ),
  force_NAME: output(
    "N",
    "size",
    "blank",
    "Its largest force. For a member it is the largest moment of either hinge, in N m. It leaves out a dashpot that stands beside a spring",
  ),
  ductility_NAME: output(
    "",
    "size",
    "infiniteIfCause",
    "Its largest deformation divided by that at yield on the same side, at either hinge of a member. It exists only for a part that has a strength",
  ),
};

const ROTATION_UNITS: Readonly<Record<string, string>> = { m: "rad", N: "N m" };

/** The name and unit of each of these columns, for each named part. */
export function namedOutputs({ members, springs, links }: FrameModel, columns: Descriptions): Record<string, string> {
  const parts = [
    ...members.flatMap(({ name, hinge }) => (hinge ? { name, turns: true, yields: true } : [])),
    ...[...springs, ...links].map(({ name, direction, yieldForce }) => ({
      name,
      turns: direction === "rotation",
      yields: yieldForce !== undefined,
    })),
  ];
  const outputs: Record<string, string> = {};
  for (const { name, turns, yields } of parts)
    for (const [key, { unit }] of Object.entries(columns)) {
      if (name === undefined || (key === "ductility_NAME" && !yields)) continue;
      outputs[key.replace("NAME", name)] = turns ? (ROTATION_UNITS[unit] ?? unit) : unit;
    }
  return outputs;
}

export function namedValues(
  parts: ReadonlyMap<string, PartResult & { readonly residual?: number }>,
): Record<string, number | undefined> {
  const values: Record<string, number | undefined> = {};
  for (const [name, { index, ...results }] of parts)
    for (const [quantity, value] of Object.entries(results)) values[`${quantity}_${name}`] = value;
  return values;
}

/** A collapse leaves every part of its own frame unbounded. A part that only another variant has stays blank. */
export function collapsedValues(model: FrameModel): Record<string, number> {
  const { force_NAME, ...unbounded } = NAMED_COLUMNS;
  return Object.fromEntries(Object.keys(namedOutputs(model, unbounded)).map((name) => [name, Infinity]));
}
