// The peak-oriented rule's vector loop. It runs until a lane has to change branch; see peak-events.ts.

import { A, B, C, CHANGE, D, DISPLACEMENT, FORCE, keep, nextChange, read, write } from "./slots";

/** For each slot, a value whose sign bit is set if its force is negative or its displacement has passed its limit. */
const ALARMS: usize = memory.data(64, 64);

function nextForce(vector: usize, force: v128, change: v128): v128 {
  const displacement = f64x2.add(read(DISPLACEMENT, vector), change);
  write(DISPLACEMENT, vector, displacement);
  const line = f64x2.add(f64x2.mul(read(B, vector), displacement), read(C, vector));
  const next = f64x2.pmin(f64x2.add(force, f64x2.mul(read(A, vector), change)), line);
  v128.store(ALARMS + vector * 16, v128.or(next, f64x2.sub(read(D, vector), displacement)));
  return next;
}

function alarm(vector: usize): v128 {
  return v128.load(ALARMS + vector * 16);
}

/** One bit for each slot that needs a change of branch. */
export function alarms(): i32 {
  return (
    i64x2.bitmask(alarm(0)) |
    (i64x2.bitmask(alarm(1)) << 2) |
    (i64x2.bitmask(alarm(2)) << 4) |
    (i64x2.bitmask(alarm(3)) << 6)
  );
}

/** Steps the slots from `start` to the first alarm or to `end`, and returns where it stopped. Unless `wide`, only the first four. */
export function stepPeakOriented(start: usize, end: usize, measure: bool, wide: bool): usize {
  let d0 = read(CHANGE, 0);
  let d1 = read(CHANGE, 1);
  let d2 = read(CHANGE, 2);
  let d3 = read(CHANGE, 3);
  let f0 = read(FORCE, 0);
  let f1 = read(FORCE, 1);
  let f2 = read(FORCE, 2);
  let f3 = read(FORCE, 3);
  let at = start;
  let any: v128;
  do {
    const ground = v128.load64_splat(at);
    at += 8;
    d0 = inline.always(nextChange(0, d0, f0, ground, measure));
    f0 = inline.always(nextForce(0, f0, d0));
    d1 = inline.always(nextChange(1, d1, f1, ground, measure));
    f1 = inline.always(nextForce(1, f1, d1));
    any = v128.or(alarm(0), alarm(1));
    if (wide) {
      d2 = inline.always(nextChange(2, d2, f2, ground, measure));
      f2 = inline.always(nextForce(2, f2, d2));
      d3 = inline.always(nextChange(3, d3, f3, ground, measure));
      f3 = inline.always(nextForce(3, f3, d3));
      any = v128.or(any, v128.or(alarm(2), alarm(3)));
    }
  } while (!i64x2.bitmask(any) && at < end);
  keep(0, d0, f0);
  keep(1, d1, f1);
  keep(2, d2, f2);
  keep(3, d3, f3);
  return at;
}
