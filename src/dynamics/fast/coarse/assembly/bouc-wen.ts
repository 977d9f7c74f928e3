// The Bouc–Wen rule, from piecewise-linear tables of its loading curve.

import { add, blend, flip, line, lt, mul, pmax, pmin, ROUNDER, signOf, splat, sub } from "./f32x4";
import { Lanes } from "./lanes";

/** A table has this many lines, each as its intercept and slope. Line i holds from i − ½ to i + ½. */
export const TABLE_LINES: i32 = 1024;
/** The curve is constant after this many yield displacements. */
export const TABLE_RANGE: f32 = 10;
/** Filled by the caller: z against the distance along the curve, and then that distance against z. */
export const TABLES: usize = memory.data(2 * TABLE_LINES * 8, 16);

/** `share` runs from 0 to 1 across the table. */
function lookUp(table: usize, share: v128): v128 {
  const index = mul(pmin(share, splat(1)), splat(<f32>(TABLE_LINES - 1)));
  const at = i32x4.shl(v128.and(add(index, splat(ROUNDER)), i32x4.splat(TABLE_LINES - 1)), 3);
  const first = v128.load64_lane(
    table + i32x4.extract_lane(at, 1),
    v128.load64_zero(table + i32x4.extract_lane(at, 0)),
    1,
  );
  const second = v128.load64_lane(
    table + i32x4.extract_lane(at, 3),
    v128.load64_zero(table + i32x4.extract_lane(at, 2)),
    1,
  );
  return line(f32x4.shuffle(first, second, 0, 2, 4, 6), f32x4.shuffle(first, second, 1, 3, 5, 7), index);
}

@unmanaged
export class BoucWen extends Lanes {
  z: v128;

  start(): void {
    this.z = this.position;
  }

  @inline
  move(position: v128, increment: v128): bool {
    const direction = signOf(increment);
    const straight = flip(direction, add(this.z, increment));
    const from = pmax(flip(direction, this.z), splat(0));
    const distance = add(inline.always(lookUp(TABLES + <usize>TABLE_LINES * 8, from)), sub(straight, from));
    const loaded = inline.always(lookUp(TABLES, mul(distance, splat(1 / TABLE_RANGE))));
    this.z = flip(direction, blend(lt(straight, splat(0)), straight, loaded));
    this.force = line(this.z, this.oscillator.postYieldRatio, sub(position, this.z));
    return false;
  }

  passCorners(): void {}
}
