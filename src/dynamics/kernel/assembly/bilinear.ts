// The bilinear rule without a branch. The force is z + r k u, and z moves at (1 − r) k within ±(1 − r) fy.
// In a slot, FORCE is z, A is r k, B is (1 − r) k, C is the limit of z, and D is the peak.

import { GROUND } from "./ground";
import { Lane } from "./lane";
import { Checkpoint } from "./profile";
import { A, B, C, CHANGE, D, DISPLACEMENT, FORCE, keep, nextChange, read, write } from "./slots";

export function startBilinear(lane: Lane): void {
  lane.a = lane.postYieldRatio * lane.unloading;
  lane.b = lane.unloading - lane.a;
  lane.c = lane.b * lane.yieldDisplacement;
  lane.d = lane.peak;
  lane.force = lane.b * lane.displacement;
}

/**
 * True if the lane can never yield again, and so cannot pass its peak. Until it yields, its force follows the
 * elastic history plus a free vibration that starts from their present difference.
 */
export function bilinearIsSettled(lane: Lane, elastic: Checkpoint): bool {
  const strain = (lane.force + lane.a * lane.displacement) / lane.unloading;
  const offset = strain - elastic.displacement;
  const drift = lane.change - elastic.change;
  // The margin covers the half step between displacement and velocity.
  const reach = elastic.peakAhead + 1.1 * sqrt(offset * offset + (drift * drift) / lane.unloading);
  return abs(lane.force - lane.b * strain) + lane.b * reach < lane.c;
}

function wholeForce(vector: usize, z: v128, displacement: v128): v128 {
  return f64x2.add(z, f64x2.mul(read(A, vector), displacement));
}

function nextZ(vector: usize, z: v128, change: v128, from: v128): v128 {
  const displacement = f64x2.add(from, change);
  write(DISPLACEMENT, vector, displacement);
  write(D, vector, f64x2.pmax(read(D, vector), f64x2.abs(displacement)));
  const limit = read(C, vector);
  const next = f64x2.pmax(f64x2.pmin(f64x2.add(z, f64x2.mul(read(B, vector), change)), limit), f64x2.neg(limit));
  write(FORCE, vector, next);
  return next;
}

/** Steps the slots through the present block. Four vectors are interleaved to hide each one's latency. */
export function stepBilinear(end: usize, measure: bool, wide: bool): void {
  let d0 = read(CHANGE, 0);
  let d1 = read(CHANGE, 1);
  let d2 = read(CHANGE, 2);
  let d3 = read(CHANGE, 3);
  let z0 = read(FORCE, 0);
  let z1 = read(FORCE, 1);
  let z2 = read(FORCE, 2);
  let z3 = read(FORCE, 3);
  for (let at = GROUND; at < end; at += 8) {
    const ground = v128.load64_splat(at);
    const u0 = read(DISPLACEMENT, 0);
    d0 = inline.always(nextChange(0, d0, inline.always(wholeForce(0, z0, u0)), ground, measure));
    z0 = inline.always(nextZ(0, z0, d0, u0));
    const u1 = read(DISPLACEMENT, 1);
    d1 = inline.always(nextChange(1, d1, inline.always(wholeForce(1, z1, u1)), ground, measure));
    z1 = inline.always(nextZ(1, z1, d1, u1));
    if (!wide) continue;
    const u2 = read(DISPLACEMENT, 2);
    d2 = inline.always(nextChange(2, d2, inline.always(wholeForce(2, z2, u2)), ground, measure));
    z2 = inline.always(nextZ(2, z2, d2, u2));
    const u3 = read(DISPLACEMENT, 3);
    d3 = inline.always(nextChange(3, d3, inline.always(wholeForce(3, z3, u3)), ground, measure));
    z3 = inline.always(nextZ(3, z3, d3, u3));
  }
  keep(0, d0, z0);
  keep(1, d1, z1);
  keep(2, d2, z2);
  keep(3, d3, z3);
}
