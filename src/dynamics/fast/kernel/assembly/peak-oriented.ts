// The peak-oriented rule's vector code. With y the distance to the next corner, which is at D,
//   force = min(force + A Δu, C − B y).
// A negative force or y is an event. Most events are a change of side, which is made here. peak-oriented-events.ts
// handles the rest.

import {
  A,
  addEnergies,
  addToWindow,
  B,
  C,
  D,
  FAR_FORCE,
  FAR_PEAK,
  FAR_UNLOADING,
  FORCE,
  INCREMENT,
  IS_RELOADING,
  inertiaAndLoad,
  PEAK_ONLY,
  POSITION,
  read,
  SIDE,
  storeState,
  VECTOR_BYTES,
  WINDOW,
  write,
} from "./slots";

/** One bit for each slot that had an event in the last step. */
export let events: i32 = 0;

function nextIncrement(vector: usize, increment: v128, force: v128, ground: v128, outputs: i32): v128 {
  const signed = f64x2.mul(read(SIDE, vector), ground);
  const next = f64x2.sub(inertiaAndLoad(vector, increment, signed), force);
  if (outputs !== PEAK_ONLY) inline.always(addEnergies(vector, signed, increment, next));
  return next;
}

function nextForce(vector: usize, distance: v128, increment: v128, force: v128, outputs: i32): v128 {
  const line = f64x2.sub(read(C, vector), f64x2.mul(read(B, vector), distance));
  const next = f64x2.pmin(f64x2.add(force, f64x2.mul(read(A, vector), increment)), line);
  write(FORCE, vector, next);
  if (outputs === WINDOW)
    inline.always(addToWindow(vector, f64x2.mul(read(SIDE, vector), f64x2.sub(read(D, vector), distance))));
  return next;
}

/** Steps the slots from `start` to the first event or to `end`, and returns where it stopped. */
export function stepPeakOriented(v0: usize, start: usize, end: usize, outputs: i32): usize {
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
    d0 = inline.always(nextIncrement(v0, d0, f0, ground, outputs));
    y0 = f64x2.sub(y0, d0);
    f0 = inline.always(nextForce(v0, y0, d0, f0, outputs));
    d1 = inline.always(nextIncrement(v1, d1, f1, ground, outputs));
    y1 = f64x2.sub(y1, d1);
    f1 = inline.always(nextForce(v1, y1, d1, f1, outputs));
    d2 = inline.always(nextIncrement(v2, d2, f2, ground, outputs));
    y2 = f64x2.sub(y2, d2);
    f2 = inline.always(nextForce(v2, y2, d2, f2, outputs));
    if (i64x2.bitmask(v128.or(v128.or(v128.or(v128.or(y0, y1), v128.or(y2, f0)), f1), f2))) break;
  } while (at < end);
  storeState(v0, y0, d0, f0);
  storeState(v1, y1, d1, f1);
  storeState(v2, y2, d2, f2);
  events =
    i64x2.bitmask(v128.or(y0, f0)) | (i64x2.bitmask(v128.or(y1, f1)) << 2) | (i64x2.bitmask(v128.or(y2, f2)) << 4);
  return at;
}

function swap(near: usize, far: usize, vector: usize, mask: v128): void {
  const difference = v128.and(v128.xor(read(near, vector), read(far, vector)), mask);
  write(near, vector, v128.xor(read(near, vector), difference));
  write(far, vector, v128.xor(read(far, vector), difference));
}

/**
 * Aims each reloading lane whose force has passed zero at the other side's peak. A, C and D hold the present side's
 * unloading stiffness and peak. Returns a bit for each lane that still has an event.
 */
export function changeSides(vector: usize): i32 {
  const force = read(FORCE, vector);
  const distance = read(POSITION, vector);
  const unloading = read(A, vector);
  const mask = v128.and(f64x2.lt(force, f64x2.splat(0)), read(IS_RELOADING, vector));
  const across = f64x2.sub(f64x2.add(read(D, vector), read(FAR_PEAK, vector)), distance);
  // The new slope over the old. It is rounded down, or a spring at rest could change sides at every step.
  const share = f64x2.div(
    f64x2.mul(read(FAR_FORCE, vector), f64x2.splat(1 - 1e-15)),
    f64x2.sub(f64x2.mul(unloading, across), force),
  );
  const nextDistance = v128.bitselect(across, distance, mask);
  const signFlip = v128.and(mask, f64x2.splat(-0));
  write(POSITION, vector, nextDistance);
  write(INCREMENT, vector, v128.xor(read(INCREMENT, vector), signFlip));
  write(SIDE, vector, v128.xor(read(SIDE, vector), signFlip));
  inline.always(swap(A, FAR_UNLOADING, vector, mask));
  inline.always(swap(C, FAR_FORCE, vector, mask));
  inline.always(swap(D, FAR_PEAK, vector, mask));
  const turned = v128.xor(force, signFlip);
  write(FORCE, vector, v128.bitselect(f64x2.mul(share, turned), force, mask));
  write(B, vector, v128.bitselect(f64x2.mul(share, unloading), read(B, vector), mask));
  return i64x2.bitmask(v128.or(turned, nextDistance));
}
