// The state of a frame under its weights. P–Δ keeps the forces of this state, so it is linear in every later analysis.

import { InputError } from "../../common/errors.ts";
import { square } from "../../common/numbers.ts";
import { Random } from "../../common/random.ts";
import type { Message } from "../../diagnostics/diagnostic.ts";
import { Equilibrium, yieldRatio } from "./equilibrium.ts";
import {
  canYield,
  type GeometricStiffness,
  type Part,
  partName,
  type SecondOrder,
  type StaticFrame,
  stiffnessOf,
} from "./frame.ts";
import { type Point, swingOf } from "./kinematics.ts";
import { dotFloat64, type LinearForm, scatter, valueAt } from "./linear-form.ts";

/** A downward load, and the upward movement on which it does work. */
export interface Weight {
  readonly rise: LinearForm;
  readonly secondOrder: readonly SecondOrder[];
  readonly weight: number;
}

export const weightAt = (point: Point, weight: number): Weight => ({
  rise: point.movement[1],
  secondOrder: swingOf(point, 0, 1),
  weight,
});

/** Each force times the second-order terms of its movement. The terms of one rotation are added up. */
function geometricStiffness({ parts, rest }: StaticFrame, weights: readonly Weight[]): GeometricStiffness[] {
  const terms = new Map<LinearForm, GeometricStiffness>();
  const add = (secondOrder: readonly SecondOrder[], force: number): void => {
    for (const { name, rotation, length } of secondOrder)
      terms.set(rotation, { name, rotation, stiffness: (terms.get(rotation)?.stiffness ?? 0) + force * length });
  };
  for (const { secondOrder, deformation, stiffness, spring } of parts) {
    const value = valueAt(deformation, rest);
    add(secondOrder, spring?.().move(value) ?? stiffness * value);
  }
  for (const { secondOrder, weight } of weights) add(secondOrder, weight);
  return [...terms.values()].filter(({ rotation, stiffness }) => stiffness !== 0 && rotation.indices.length > 0);
}

/** Names the part whose P–Δ does the most work in the buckling mode, which is found by inverse iteration. */
export function bucklingError(frame: StaticFrame, when = ""): InputError {
  const elastic = stiffnessOf({ ...frame, geometric: [] });
  elastic.factor();
  const compressed = frame.geometric.filter(({ stiffness }) => stiffness < 0);
  const random = new Random(1);
  let shape: Float64Array = frame.rest.map(() => random.normal());
  for (let i = 0; i < 50; i++) {
    const [load, length] = [new Float64Array(frame.size), Math.sqrt(dotFloat64(shape, shape))];
    for (const { rotation, stiffness } of compressed) scatter(rotation, -stiffness * valueAt(rotation, shape), load);
    shape = elastic.solve(load).map((value) => value / length);
  }
  const workOf = ({ rotation, stiffness }: GeometricStiffness): number => -stiffness * square(valueAt(rotation, shape));
  const { name } = compressed.reduce((most, each) => (workOf(each) > workOf(most) ? each : most));
  return new InputError(
    `the frame buckles under its own weight${when}, at ${partName(name)}; check its weights in N, and its stiffness`,
  );
}

/** Refuses a frame whose weights alone take a part out of its first range. */
function checkRest({ parts }: StaticFrame, displacements: Float64Array): void {
  const ratioOf = (part: Part): number => (canYield(part) ? yieldRatio(part, displacements) : 0);
  const worst = parts.reduce((a, b) => (ratioOf(b) > ratioOf(a) ? b : a));
  if (ratioOf(worst) >= 1)
    throw new InputError(
      `${partName(worst.name)} yields under the frame's own weight; check its strength, and the weights in N`,
    );
  for (const { name, contactStiffness, spring, deformation } of parts)
    if (contactStiffness && spring?.().move(valueAt(deformation, displacements)))
      throw new InputError(
        `the gap of ${partName(name)} closes under the frame's own weight; a gap must start open, so widen it, or leave gap out`,
      );
}

/** The displacements under the weights, with the frame's present P–Δ. */
function restOf(frame: StaticFrame): Float64Array {
  const stiffness = stiffnessOf(frame);
  if (stiffness.factor() !== undefined) throw bucklingError(frame);
  // A part may crack under the weights, so the elastic displacements are only a first check.
  checkRest(frame, stiffness.solve(frame.weights));
  const rest = new Equilibrium({ ...frame, rest: new Float64Array(frame.size) }).solve(frame.weights, []);
  if (!rest)
    throw new InputError("the frame finds no equilibrium under its own weight; check its weights and strengths");
  checkRest(frame, rest);
  return rest;
}

/** P–Δ changes the forces that it follows from, but only a little in a frame that is far from buckling. */
const P_DELTA_PASSES = 3;

export function underGravity(unloaded: StaticFrame, weights: readonly Weight[], pDelta: boolean): StaticFrame {
  const load = new Float64Array(unloaded.size);
  for (const { rise, weight } of weights) scatter(rise, -weight, load);
  let frame = { ...unloaded, weights: load };
  frame.rest = restOf(frame);
  for (let pass = 0; pDelta && pass < P_DELTA_PASSES; pass++) {
    frame = { ...frame, geometric: geometricStiffness(frame, weights) };
    frame.rest = restOf(frame);
  }
  return frame;
}

/** Of the members and rigid bodies that have P–Δ. The tilt is in radians. */
export function mostTilted(
  { geometric }: StaticFrame,
  rotationOf: (form: LinearForm) => number,
): { name: Message; tilt: number } {
  let [{ name }, tilt] = [geometric[0], 0];
  for (const each of geometric) {
    const size = Math.abs(rotationOf(each.rotation));
    if (size > tilt) [name, tilt] = [each.name, size];
  }
  return { name, tilt };
}
