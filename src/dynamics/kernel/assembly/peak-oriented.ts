// The peak-oriented rule's vector loop. It runs until a lane has to change branch; see peak-events.ts.

import { A, B, C, CHANGE, D, DISPLACEMENT, FORCE, keep, nextChange, read } from "./slots";

function nextForce(vector: usize, force: v128, change: v128, displacement: v128): v128 {
  const line = f64x2.add(f64x2.mul(read(B, vector), displacement), read(C, vector));
  return f64x2.pmin(f64x2.add(force, f64x2.mul(read(A, vector), change)), line);
}

/** Its sign bit is set where the force is negative or the displacement has passed its limit. */
function alarm(vector: usize, force: v128, displacement: v128): v128 {
  return v128.or(force, f64x2.sub(read(D, vector), displacement));
}

/** One bit for each slot that needs a change of branch. */
export function alarms(): i32 {
  return (
    i64x2.bitmask(alarm(0, read(FORCE, 0), read(DISPLACEMENT, 0))) |
    (i64x2.bitmask(alarm(1, read(FORCE, 1), read(DISPLACEMENT, 1))) << 2) |
    (i64x2.bitmask(alarm(2, read(FORCE, 2), read(DISPLACEMENT, 2))) << 4) |
    (i64x2.bitmask(alarm(3, read(FORCE, 3), read(DISPLACEMENT, 3))) << 6)
  );
}

/** Steps the slots from `start` to the first alarm or to `end`, and returns where it stopped. */
export function stepPeakOriented(start: usize, end: usize, measure: bool): usize {
  let u0 = read(DISPLACEMENT, 0);
  let u1 = read(DISPLACEMENT, 1);
  let u2 = read(DISPLACEMENT, 2);
  let u3 = read(DISPLACEMENT, 3);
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
    d0 = inline.always(nextChange(0, u0, d0, f0, ground, measure));
    u0 = f64x2.add(u0, d0);
    f0 = inline.always(nextForce(0, f0, d0, u0));
    any = inline.always(alarm(0, f0, u0));
    d1 = inline.always(nextChange(1, u1, d1, f1, ground, measure));
    u1 = f64x2.add(u1, d1);
    f1 = inline.always(nextForce(1, f1, d1, u1));
    any = v128.or(any, inline.always(alarm(1, f1, u1)));
    d2 = inline.always(nextChange(2, u2, d2, f2, ground, measure));
    u2 = f64x2.add(u2, d2);
    f2 = inline.always(nextForce(2, f2, d2, u2));
    any = v128.or(any, inline.always(alarm(2, f2, u2)));
    d3 = inline.always(nextChange(3, u3, d3, f3, ground, measure));
    u3 = f64x2.add(u3, d3);
    f3 = inline.always(nextForce(3, f3, d3, u3));
    any = v128.or(any, inline.always(alarm(3, f3, u3)));
  } while (!i64x2.bitmask(any) && at < end);
  keep(0, u0, d0, f0);
  keep(1, u1, d1, f1);
  keep(2, u2, d2, f2);
  keep(3, u3, d3, f3);
  return at;
}
