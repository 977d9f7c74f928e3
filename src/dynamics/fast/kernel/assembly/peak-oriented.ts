// The peak-oriented rule's vector code. With y the distance to the next corner, which is at D, it computes
//   force = min(force + A Δu, C − B y),
// and raises an alarm when the force or y falls below zero. Most alarms are a plain change of side, which is made
// here. peak-events.ts has the others.

import {
  A,
  addEnergies,
  addToWindow,
  B,
  C,
  coasting,
  D,
  FAR_FORCE,
  FAR_PEAK,
  FAR_UNLOADING,
  FORCE,
  INCREMENT,
  keep,
  PEAK_ONLY,
  POSITION,
  read,
  SIDE,
  SIMPLE,
  VECTOR_BYTES,
  WINDOW,
  write,
} from "./slots";

/** One bit for each slot that raised an alarm in the last step. */
export let alarms: i32 = 0;

function nextIncrement(vector: usize, increment: v128, force: v128, ground: v128, sums: i32): v128 {
  const push = f64x2.mul(read(SIDE, vector), ground);
  const next = f64x2.sub(coasting(vector, increment, push), force);
  if (sums !== PEAK_ONLY) inline.always(addEnergies(vector, push, increment, next));
  return next;
}

function nextForce(vector: usize, distance: v128, increment: v128, force: v128, sums: i32): v128 {
  const line = f64x2.sub(read(C, vector), f64x2.mul(read(B, vector), distance));
  const next = f64x2.pmin(f64x2.add(force, f64x2.mul(read(A, vector), increment)), line);
  write(FORCE, vector, next);
  if (sums === WINDOW)
    inline.always(addToWindow(vector, f64x2.mul(read(SIDE, vector), f64x2.sub(read(D, vector), distance))));
  return next;
}

/** Steps the slots from `start` to the first alarm or to `end`, and returns where it stopped. */
export function stepPeakOriented(v0: usize, start: usize, end: usize, sums: i32): usize {
  const v1 = v0 + VECTOR_BYTES;
  const v2 = v1 + VECTOR_BYTES;
  let y0 = read(POSITION, v0);
  let y1 = read(POSITION, v1);
  let y2 = read(POSITION, v2);
  let d0 = read(INCREMENT, v0);
  let d1 = read(INCREMENT, v1);
  let d2 = read(INCREMENT, v2);
  let f0 = read(FORCE, v0);
  let f1 = read(FORCE, v1);
  let f2 = read(FORCE, v2);
  let at = start;
  do {
    const ground = v128.load64_splat(at);
    at += 8;
    d0 = inline.always(nextIncrement(v0, d0, f0, ground, sums));
    y0 = f64x2.sub(y0, d0);
    f0 = inline.always(nextForce(v0, y0, d0, f0, sums));
    d1 = inline.always(nextIncrement(v1, d1, f1, ground, sums));
    y1 = f64x2.sub(y1, d1);
    f1 = inline.always(nextForce(v1, y1, d1, f1, sums));
    d2 = inline.always(nextIncrement(v2, d2, f2, ground, sums));
    y2 = f64x2.sub(y2, d2);
    f2 = inline.always(nextForce(v2, y2, d2, f2, sums));
    if (i64x2.bitmask(v128.or(v128.or(v128.or(v128.or(y0, y1), v128.or(y2, f0)), f1), f2))) break;
  } while (at < end);
  keep(v0, y0, d0, f0);
  keep(v1, y1, d1, f1);
  keep(v2, y2, d2, f2);
  alarms =
    i64x2.bitmask(v128.or(y0, f0)) | (i64x2.bitmask(v128.or(y1, f1)) << 2) | (i64x2.bitmask(v128.or(y2, f2)) << 4);
  return at;
}

function swap(near: usize, far: usize, vector: usize, where: v128): void {
  const difference = v128.and(v128.xor(read(near, vector), read(far, vector)), where);
  write(near, vector, v128.xor(read(near, vector), difference));
  write(far, vector, v128.xor(read(far, vector), difference));
}

/**
 * Turns each simple lane of a vector whose force has passed zero towards the far peak. There A, C and D are the near
 * side's unloading slope and peak. Returns a bit for each of the two lanes that still has an alarm.
 */
export function changeSides(vector: usize): i32 {
  const force = read(FORCE, vector);
  const distance = read(POSITION, vector);
  const unloading = read(A, vector);
  const where = v128.and(f64x2.lt(force, f64x2.splat(0)), read(SIMPLE, vector));
  const across = f64x2.sub(f64x2.add(read(D, vector), read(FAR_PEAK, vector)), distance);
  // The new slope over the old. It is rounded down, or a spring at rest could change sides at every step.
  const share = f64x2.div(
    f64x2.mul(read(FAR_FORCE, vector), f64x2.splat(1 - 1e-15)),
    f64x2.sub(f64x2.mul(unloading, across), force),
  );
  const nextDistance = v128.bitselect(across, distance, where);
  const turn = v128.and(where, f64x2.splat(-0));
  write(POSITION, vector, nextDistance);
  write(INCREMENT, vector, v128.xor(read(INCREMENT, vector), turn));
  write(SIDE, vector, v128.xor(read(SIDE, vector), turn));
  inline.always(swap(A, FAR_UNLOADING, vector, where));
  inline.always(swap(C, FAR_FORCE, vector, where));
  inline.always(swap(D, FAR_PEAK, vector, where));
  const turned = v128.xor(force, turn);
  write(FORCE, vector, v128.bitselect(f64x2.mul(share, turned), force, where));
  write(B, vector, v128.bitselect(f64x2.mul(share, unloading), read(B, vector), where));
  return i64x2.bitmask(v128.or(turned, nextDistance));
}
