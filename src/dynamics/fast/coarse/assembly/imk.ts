// The rule of ../../../hysteresis/imk.ts, without deterioration.

import { and, any, blend, clear, div, flip, line, lt, mul, or, pmax, pmin, splat, sub } from "./f32x4";
import { PeakOriented, swapSides } from "./peak-oriented";

@unmanaged
class RuleValues {
  capIntercept: v128;
  postCappingRatio: v128;
  residualStrength: v128;
  pinchForce: v128;
  /** Below zero without pinching. */
  pinchShare: v128;
}

const SIDE_FIELDS: usize = 3;
const NEVER: f32 = -1e30;

@unmanaged
export class Imk extends PeakOriented {
  pinchEnd: v128;
  /** Masks: the spring has yielded; it is loading after that; it has just reversed from loading. */
  hasYielded: v128;
  isLoading: v128;
  isReversing: v128;

  target: v128;
  lastReversal: v128;
  lastReversalForce: v128;

  farTarget: v128;
  farLastReversal: v128;
  farLastReversalForce: v128;

  start(): void {
    this.startLinear();
    this.hasYielded = this.isLoading = splat(0);
    this.pinchEnd = splat(NEVER);
    this.target = this.lastReversal = this.lastReversalForce = splat(1);
    this.farTarget = this.farLastReversal = this.farLastReversalForce = splat(1);
  }

  @inline
  get values(): RuleValues {
    return this.oscillator.values<RuleValues>();
  }

  @inline
  move(position: v128, increment: v128): bool {
    const x = flip(this.side, position);
    const from = this.force;
    const force = this.trialForce(x, from, increment);
    const isInwards = lt(flip(this.side, increment), splat(0));
    const isReversing = and(this.isLoading, isInwards);
    this.isLoading = clear(or(isInwards, lt(force, this.lineAt(x))), this.hasYielded);
    this.isReversing = isReversing;
    this.lastForce = from;
    return <bool>(<i32>this.storeForce(x, force) | <i32>any(isReversing));
  }

  @inline
  backboneAt(x: v128): v128 {
    const rising = line(splat(1), this.oscillator.postYieldRatio, sub(x, splat(1)));
    const falling = line(this.values.capIntercept, this.values.postCappingRatio, x);
    return pmax(this.values.residualStrength, pmin(rising, falling));
  }

  reverse(mask: v128, x: v128, force: v128): void {
    this.lastReversal = blend(mask, x, this.lastReversal);
    this.lastReversalForce = blend(mask, force, this.lastReversalForce);
    const isInside = and(mask, lt(x, this.target));
    this.reload(isInside, x, force);
    this.extendBackbone(clear(isInside, mask), x, force);
  }

  passCorners(): void {
    if (any(this.isReversing))
      this.reverse(
        this.isReversing,
        flip(this.side, sub(this.position, this.increment)),
        flip(this.side, this.lastForce),
      );
    const trialForce = this.trialForce(this.x, this.lastForce, this.increment);
    const isCrossing = lt(trialForce, splat(0));
    if (any(isCrossing)) this.crossZero(isCrossing, this.zeroOf(trialForce));
    const x = this.x;
    const isPassing = lt(this.end, x);
    for (let mask = isPassing; any(mask); mask = lt(this.end, x)) {
      const isInside = and(mask, lt(this.end, this.target));
      const isOutside = clear(isInside, mask);
      if (any(isInside)) this.reload(isInside, this.end, this.endForce);
      this.extendBackbone(isOutside, x, this.backboneAt(x));
      this.target = blend(isOutside, x, this.target);
      this.hasYielded = or(this.hasYielded, isOutside);
    }
    const hasMoved = or(isCrossing, isPassing);
    this.isLoading = blend(hasMoved, this.hasYielded, this.isLoading);
    this.moveOntoLine(hasMoved, trialForce);
  }

  @inline
  crossZero(mask: v128, zero: v128): void {
    this.flipSide(mask);
    // Before yield, one line serves both sides.
    const counts = and(mask, this.hasYielded);
    swapSides(changetype<usize>(this) + offsetof<Imk>("target"), SIDE_FIELDS, counts);
    const force = this.backboneAt(this.target);
    const isPinched = clear(lt(this.values.pinchShare, splat(0)), counts);
    this.pinchEnd = blend(
      isPinched,
      mul(this.values.pinchShare, sub(this.target, div(force, this.unloading))),
      this.pinchEnd,
    );
    this.reload(counts, zero, splat(0));
  }

  /** Aims along the pinched branch, or through the last reversal if that is above the line, or at the target. */
  reload(mask: v128, from: v128, force: v128): void {
    const targetForce = this.backboneAt(this.target);
    const isPinched = lt(from, pmin(this.pinchEnd, this.target));
    const aimedAt = blend(isPinched, mul(this.values.pinchForce, targetForce), targetForce);
    const slope = div(sub(aimedAt, force), sub(this.target, from));
    const isOnTheWay = and(
      and(lt(from, this.lastReversal), lt(this.lastReversalForce, targetForce)),
      lt(line(force, slope, sub(this.lastReversal, from)), this.lastReversalForce),
    );
    this.aim(
      mask,
      from,
      force,
      blend(isPinched, this.pinchEnd, blend(isOnTheWay, this.lastReversal, this.target)),
      blend(
        isPinched,
        line(force, slope, sub(this.pinchEnd, from)),
        blend(isOnTheWay, this.lastReversalForce, targetForce),
      ),
    );
  }
}
