// Ibarra, Medina and Krawinkler's rule, with the names of hysteresis/imk.ts. A spring that has an
// energyCapacity is never screened, so nothing here deteriorates.

import { all, along, any, below, both, either, least, minus, most, over, pick, signed, times, unless } from "./fours";
import { Oriented, swapSides } from "./oriented";

@unmanaged
class Own {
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
export class Imk extends Oriented {
  pinchEnd: v128;
  /** Masks: whether it has yielded, is on the line to its next corner since, and has just left that. */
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
    this.hasYielded = this.isLoading = all(0);
    this.pinchEnd = all(NEVER);
    this.target = this.lastReversal = this.lastReversalForce = all(1);
    this.farTarget = this.farLastReversal = this.farLastReversalForce = all(1);
  }

  @inline
  get own(): Own {
    return this.setting.own<Own>();
  }

  @inline
  move(position: v128, increment: v128): bool {
    const x = signed(this.side, position);
    const from = this.force;
    const force = this.tried(x, from, increment);
    const isInwards = below(signed(this.side, increment), all(0));
    const isReversing = both(this.isLoading, isInwards);
    this.isLoading = unless(either(isInwards, below(force, this.lineAt(x))), this.hasYielded);
    this.isReversing = isReversing;
    this.lastForce = from;
    return <bool>(<i32>this.settle(x, force) | <i32>any(isReversing));
  }

  @inline
  backboneAt(x: v128): v128 {
    const rising = along(all(1), this.setting.postYieldRatio, minus(x, all(1)));
    const falling = along(this.own.capIntercept, this.own.postCappingRatio, x);
    return most(this.own.residualStrength, least(rising, falling));
  }

  reverse(where: v128, x: v128, force: v128): void {
    this.lastReversal = pick(where, x, this.lastReversal);
    this.lastReversalForce = pick(where, force, this.lastReversalForce);
    const isInside = both(where, below(x, this.target));
    this.reload(isInside, x, force);
    this.push(unless(isInside, where), x, force);
  }

  passCorners(): void {
    if (any(this.isReversing))
      this.reverse(
        this.isReversing,
        signed(this.side, minus(this.position, this.increment)),
        signed(this.side, this.lastForce),
      );
    const tried = this.tried(this.x, this.lastForce, this.increment);
    const isCrossing = below(tried, all(0));
    if (any(isCrossing)) this.crossZero(isCrossing, this.zeroOf(tried));
    const x = this.x;
    const isPassing = below(this.end, x);
    for (let where = isPassing; any(where); where = below(this.end, x)) {
      const isInside = both(where, below(this.end, this.target));
      const isOutside = unless(isInside, where);
      if (any(isInside)) this.reload(isInside, this.end, this.endForce);
      this.push(isOutside, x, this.backboneAt(x));
      this.target = pick(isOutside, x, this.target);
      this.hasYielded = either(this.hasYielded, isOutside);
    }
    const hasMoved = either(isCrossing, isPassing);
    this.isLoading = pick(hasMoved, this.hasYielded, this.isLoading);
    this.join(hasMoved, tried);
  }

  @inline
  crossZero(where: v128, zero: v128): void {
    this.turn(where);
    // Until it yields, its line serves both sides.
    const counts = both(where, this.hasYielded);
    swapSides(changetype<usize>(this) + offsetof<Imk>("target"), SIDE_FIELDS, counts);
    const force = this.backboneAt(this.target);
    const isPinched = unless(below(this.own.pinchShare, all(0)), counts);
    this.pinchEnd = pick(
      isPinched,
      times(this.own.pinchShare, minus(this.target, over(force, this.unloading))),
      this.pinchEnd,
    );
    this.reload(counts, zero, all(0));
  }

  /** Along the pinch, by way of the last reversal if that lies ahead and above, or straight to the target. */
  reload(where: v128, from: v128, force: v128): void {
    const targetForce = this.backboneAt(this.target);
    const isPinched = below(from, least(this.pinchEnd, this.target));
    const aimedAt = pick(isPinched, times(this.own.pinchForce, targetForce), targetForce);
    const slope = over(minus(aimedAt, force), minus(this.target, from));
    const isOnTheWay = both(
      both(below(from, this.lastReversal), below(this.lastReversalForce, targetForce)),
      below(along(force, slope, minus(this.lastReversal, from)), this.lastReversalForce),
    );
    this.aim(
      where,
      from,
      force,
      pick(isPinched, this.pinchEnd, pick(isOnTheWay, this.lastReversal, this.target)),
      pick(
        isPinched,
        along(force, slope, minus(this.pinchEnd, from)),
        pick(isOnTheWay, this.lastReversalForce, targetForce),
      ),
    );
  }
}
