// The rules whose force is held between fixed lines, and so have no corners to mend.

import { all, along, least, minus, most, plus, signed, signOf, size, times } from "./fours";
import { Quad } from "./quad";

@unmanaged
export class Cornerless extends Quad {
  start(): void {}

  passCorners(): void {}
}

@unmanaged
export class Linear extends Cornerless {
  @inline
  move(position: v128, _increment: v128): bool {
    this.force = position;
    return false;
  }
}

@unmanaged
export class Bilinear extends Cornerless {
  @inline
  move(position: v128, increment: v128): bool {
    const centre = times(this.setting.postYieldRatio, position);
    const reach = minus(all(1), this.setting.postYieldRatio);
    this.force = most(least(plus(this.force, increment), plus(centre, reach)), minus(centre, reach));
    return false;
  }
}

/** Its own number is the flag's height. */
@unmanaged
export class Flag extends Cornerless {
  @inline
  move(position: v128, increment: v128): bool {
    const postYieldRatio = this.setting.postYieldRatio;
    const sign = signOf(position);
    const distance = size(position);
    const reach = minus(all(1), postYieldRatio);
    const upper = along(reach, postYieldRatio, distance);
    const lower = minus(upper, times(this.setting.own0, reach));
    this.force = signed(sign, least(least(most(signed(sign, plus(this.force, increment)), lower), upper), distance));
    return false;
  }
}
