// The bilinear rule with no conditional jump. The force is r k u + (1 − r) k z, where z moves with u within ±uy.
// In a slot, FORCE is z, A is r k, B is (1 − r) k, C is uy, and D is the peak.

import { Lane } from "./lane";
import {
  A,
  addEnergies,
  addToWindow,
  B,
  C,
  D,
  FORCE,
  INCREMENT,
  inertiaAndLoad,
  PEAK_ONLY,
  POSITION,
  read,
  storeState,
  VECTOR_BYTES,
  WINDOW,
  write,
} from "./slots";

export function startBilinear(lane: Lane): void {
  lane.a = lane.postYieldRatio * lane.unloading;
  lane.b = lane.unloading - lane.a;
  lane.c = lane.yieldDisplacement;
  lane.d = lane.peak;
  lane.force = lane.position;
}

export function finishBilinear(lane: Lane): void {
  lane.force = lane.a * lane.position + lane.b * lane.force;
}

function nextIncrement(vector: usize, displacement: v128, increment: v128, z: v128, ground: v128, outputs: i32): v128 {
  const free = f64x2.sub(inertiaAndLoad(vector, increment, ground), f64x2.mul(read(A, vector), displacement));
  const next = f64x2.sub(free, f64x2.mul(read(B, vector), z));
  if (outputs !== PEAK_ONLY) inline.always(addEnergies(vector, ground, increment, next));
  return next;
}

function nextDisplacement(vector: usize, from: v128, increment: v128, outputs: i32): v128 {
  const displacement = f64x2.add(from, increment);
  write(D, vector, f64x2.pmax(read(D, vector), f64x2.abs(displacement)));
  if (outputs === WINDOW) inline.always(addToWindow(vector, displacement));
  return displacement;
}

function nextZ(vector: usize, z: v128, increment: v128): v128 {
  const limit = read(C, vector);
  return f64x2.pmax(f64x2.pmin(f64x2.add(z, increment), limit), f64x2.neg(limit));
}

/** Steps the slots through the ground motion from `start` to `end`. */
export function stepBilinear(v0: usize, start: usize, end: usize, outputs: i32): void {
  const v1 = v0 + VECTOR_BYTES;
  const v2 = v1 + VECTOR_BYTES;
  let u0 = read(POSITION, v0);
  let u1 = read(POSITION, v1);
  let u2 = read(POSITION, v2);
  let d0 = read(INCREMENT, v0);
  let d1 = read(INCREMENT, v1);
  let d2 = read(INCREMENT, v2);
  let z0 = read(FORCE, v0);
  let z1 = read(FORCE, v1);
  let z2 = read(FORCE, v2);
  for (let at = start; at < end; at += 8) {
    const ground = v128.load64_splat(at);
    d0 = inline.always(nextIncrement(v0, u0, d0, z0, ground, outputs));
    z0 = inline.always(nextZ(v0, z0, d0));
    u0 = inline.always(nextDisplacement(v0, u0, d0, outputs));
    d1 = inline.always(nextIncrement(v1, u1, d1, z1, ground, outputs));
    z1 = inline.always(nextZ(v1, z1, d1));
    u1 = inline.always(nextDisplacement(v1, u1, d1, outputs));
    d2 = inline.always(nextIncrement(v2, u2, d2, z2, ground, outputs));
    z2 = inline.always(nextZ(v2, z2, d2));
    u2 = inline.always(nextDisplacement(v2, u2, d2, outputs));
  }
  storeState(v0, u0, d0, z0);
  storeState(v1, u1, d1, z1);
  storeState(v2, u2, d2, z2);
}
