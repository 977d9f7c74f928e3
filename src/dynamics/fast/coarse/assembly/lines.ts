// The rules whose force is clamped between fixed lines, so that a corner needs no correction.

import { add, flip, line, magnitude, mul, pmax, pmin, signOf, splat, sub } from "./f32x4";
import { Lanes } from "./lanes";

@unmanaged
export class Clamped extends Lanes {
  start(): void {}

  passCorners(): void {}
}

@unmanaged
export class Linear extends Clamped {
  @inline
  move(position: v128, _increment: v128): bool {
    this.force = position;
    return false;
  }
}

@unmanaged
export class Bilinear extends Clamped {
  @inline
  move(position: v128, increment: v128): bool {
    const centre = mul(this.oscillator.postYieldRatio, position);
    const halfHeight = sub(splat(1), this.oscillator.postYieldRatio);
    this.force = pmax(pmin(add(this.force, increment), add(centre, halfHeight)), sub(centre, halfHeight));
    return false;
  }
}

/** `value0` is the flag's height. */
@unmanaged
export class Flag extends Clamped {
  @inline
  move(position: v128, increment: v128): bool {
    const postYieldRatio = this.oscillator.postYieldRatio;
    const sign = signOf(position);
    const distance = magnitude(position);
    const halfHeight = sub(splat(1), postYieldRatio);
    const upper = line(halfHeight, postYieldRatio, distance);
    const lower = sub(upper, mul(this.oscillator.value0, halfHeight));
    this.force = flip(sign, pmin(pmin(pmax(flip(sign, add(this.force, increment)), lower), upper), distance));
    return false;
  }
}
