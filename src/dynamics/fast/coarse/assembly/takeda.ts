// Clough's and Takeda's rule without inner loops. `value0` is the unloading exponent, negated.

import { any, blend, div, flip, line, lt, or, pmax, power, splat, sub } from "./f32x4";
import { PeakOriented } from "./peak-oriented";

@unmanaged
export class Takeda extends PeakOriented {
  farPeak: v128;
  farForce: v128;
  farUnloading: v128;

  start(): void {
    this.startLinear();
    this.farPeak = this.farForce = this.farUnloading = splat(1);
  }

  @inline
  move(position: v128, increment: v128): bool {
    const x = flip(this.side, position);
    return this.storeForce(x, this.trialForce(x, this.force, increment));
  }

  @inline
  passCorners(): void {
    const force = flip(this.side, this.force);
    const isCrossing = lt(force, splat(0));
    this.changeSides(isCrossing, this.zeroOf(force));
    const isYielding = lt(this.end, this.x);
    if (any(isYielding)) this.followBackbone(isYielding, this.x);
    this.moveOntoLine(or(isCrossing, isYielding), force);
  }

  @inline
  changeSides(mask: v128, zero: v128): void {
    const peak = this.end;
    const peakForce = this.endForce;
    const unloading = this.unloading;
    this.aim(mask, zero, splat(0), this.farPeak, this.farForce);
    this.unloading = blend(mask, this.farUnloading, unloading);
    this.farPeak = blend(mask, peak, this.farPeak);
    this.farForce = blend(mask, peakForce, this.farForce);
    this.farUnloading = blend(mask, unloading, this.farUnloading);
    this.flipSide(mask);
  }

  @inline
  followBackbone(mask: v128, x: v128): void {
    const exponent = this.oscillator.value0;
    const force = line(splat(1), this.oscillator.postYieldRatio, sub(x, splat(1)));
    this.unloading = blend(mask, pmax(inline.always(power(x, exponent)), div(force, x)), this.unloading);
    this.extendBackbone(mask, x, force);
  }
}
