// Clough's and Takeda's rule without inner loops. Its own number is the unloading exponent, with a minus sign.

import { all, along, any, below, either, minus, most, over, pick, raised, signed } from "./fours";
import { Oriented } from "./oriented";

@unmanaged
export class Takeda extends Oriented {
  farPeak: v128;
  farForce: v128;
  farUnloading: v128;

  start(): void {
    this.startLinear();
    this.farPeak = this.farForce = this.farUnloading = all(1);
  }

  @inline
  move(position: v128, increment: v128): bool {
    const x = signed(this.side, position);
    return this.settle(x, this.tried(x, this.force, increment));
  }

  @inline
  passCorners(): void {
    const force = signed(this.side, this.force);
    const isCrossing = below(force, all(0));
    this.changeSides(isCrossing, this.zeroOf(force));
    const isYielding = below(this.end, this.x);
    if (any(isYielding)) this.followBackbone(isYielding, this.x);
    this.join(either(isCrossing, isYielding), force);
  }

  @inline
  changeSides(where: v128, zero: v128): void {
    const peak = this.end;
    const peakForce = this.endForce;
    const unloading = this.unloading;
    this.aim(where, zero, all(0), this.farPeak, this.farForce);
    this.unloading = pick(where, this.farUnloading, unloading);
    this.farPeak = pick(where, peak, this.farPeak);
    this.farForce = pick(where, peakForce, this.farForce);
    this.farUnloading = pick(where, unloading, this.farUnloading);
    this.turn(where);
  }

  @inline
  followBackbone(where: v128, x: v128): void {
    const exponent = this.setting.own0;
    const force = along(all(1), this.setting.postYieldRatio, minus(x, all(1)));
    this.unloading = pick(where, most(inline.always(raised(x, exponent)), over(force, x)), this.unloading);
    this.push(where, x, force);
  }
}
