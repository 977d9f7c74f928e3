// Bouc and Wen's rule, from tables of its loading curve.

import { all, along, below, least, minus, most, pick, plus, ROUNDER, signed, signOf, times } from "./fours";
import { Quad } from "./quad";

/** A table has this many lines, each as its intercept and slope. Line i holds from i − ½ to i + ½. */
export const TABLE_LINES: i32 = 1024;
/** The curve is level after this many yield displacements. */
export const TABLE_REACH: f32 = 10;
/** Filled by the caller: z against the distance along the curve, and then that distance against z. */
export const TABLES: usize = memory.data(2 * TABLE_LINES * 8, 16);

/** `share` is of the table's width. */
function lookUp(table: usize, share: v128): v128 {
  const place = times(least(share, all(1)), all(<f32>(TABLE_LINES - 1)));
  const at = i32x4.shl(v128.and(plus(place, all(ROUNDER)), i32x4.splat(TABLE_LINES - 1)), 3);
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
  return along(f32x4.shuffle(first, second, 0, 2, 4, 6), f32x4.shuffle(first, second, 1, 3, 5, 7), place);
}

@unmanaged
export class BoucWen extends Quad {
  z: v128;

  start(): void {
    this.z = this.position;
  }

  @inline
  move(position: v128, increment: v128): bool {
    const heading = signOf(increment);
    const straight = signed(heading, plus(this.z, increment));
    const from = most(signed(heading, this.z), all(0));
    const distance = plus(inline.always(lookUp(TABLES + <usize>TABLE_LINES * 8, from)), minus(straight, from));
    const loaded = inline.always(lookUp(TABLES, times(distance, all(1 / TABLE_REACH))));
    this.z = signed(heading, pick(below(straight, all(0)), straight, loaded));
    this.force = along(this.z, this.setting.postYieldRatio, minus(position, this.z));
    return false;
  }

  passCorners(): void {}
}
