// Takeda's rule with inner loops, and with a cracking point, which may be the yield point itself. Of a side's inner
// points it keeps the outermost and the latest. Unloading always ends at zero force.

import {
  all,
  along,
  any,
  below,
  both,
  either,
  least,
  minus,
  most,
  over,
  pick,
  plus,
  raised,
  signed,
  times,
  unless,
} from "./fours";
import { Oriented, swapSides } from "./oriented";

@unmanaged
class Own {
  /** With a minus sign. */
  unloadingExponent: v128;
  crackingDisplacement: v128;
  crackingForce: v128;
}

/** The place of an inner point that there is not. */
const NONE: f32 = -1e30;
const SIDE_FIELDS: usize = 7;

@unmanaged
export class InnerLoops extends Oriented {
  /** The farthest that it has come since it changed sides. */
  reversal: v128;

  peakAt: v128;
  peakForce: v128;
  peakUnloading: v128;
  outer: v128;
  outerForce: v128;
  latest: v128;
  latestForce: v128;

  farPeakAt: v128;
  farPeakForce: v128;
  farPeakUnloading: v128;
  farOuter: v128;
  farOuterForce: v128;
  farLatest: v128;
  farLatestForce: v128;

  start(): void {
    this.startLinear();
    this.peakAt = this.farPeakAt = this.end;
    this.peakForce = this.farPeakForce = this.endForce;
    this.peakUnloading = this.farPeakUnloading = this.unloading;
    this.outer = this.latest = this.farOuter = this.farLatest = this.reversal = all(NONE);
  }

  @inline
  get own(): Own {
    return this.setting.own<Own>();
  }

  @inline
  move(position: v128, increment: v128): bool {
    const x = signed(this.side, position);
    this.reversal = most(this.reversal, x);
    return this.settle(x, this.tried(x, this.force, increment));
  }

  passCorners(): void {
    const tried = signed(this.side, this.force);
    const isCrossing = below(tried, all(0));
    if (any(isCrossing)) this.changeSides(isCrossing, this.zeroOf(tried));
    const x = this.x;
    const isPassing = below(this.end, x);
    this.reversal = pick(isCrossing, x, this.reversal);
    for (let where = isPassing; any(where); where = below(this.end, x)) {
      const isInner = both(where, below(this.end, this.peakAt));
      const isOuter = unless(isInner, where);
      if (any(isInner)) this.closeLoop(isInner);
      if (any(isOuter)) this.followBackbone(isOuter, x);
    }
    this.join(either(isCrossing, isPassing), tried);
  }

  @inline
  changeSides(where: v128, zero: v128): void {
    const cracks = below(this.own.crackingDisplacement, all(1));
    const hasYielded = below(all(1), this.peakAt);
    const isKept = both(
      both(where, below(this.reversal, this.peakAt)),
      either(hasYielded, below(all(1), this.farPeakAt)),
    );
    const hasOuter = below(all(NONE), this.outer);
    const isOuter = unless(hasOuter, isKept);
    const isLatest = unless(cracks, both(hasOuter, isKept));
    const force = this.lineAt(this.reversal);
    this.outer = pick(isOuter, this.reversal, this.outer);
    this.outerForce = pick(isOuter, force, this.outerForce);
    this.latest = pick(isLatest, this.reversal, this.latest);
    this.latestForce = pick(isLatest, force, this.latestForce);

    swapSides(changetype<usize>(this) + offsetof<InnerLoops>("peakAt"), SIDE_FIELDS, where);
    this.turn(where);
    // Once one side has yielded, the other aims at its yield point at least.
    const isRaised = both(both(where, hasYielded), below(this.peakAt, all(1)));
    if (any(isRaised)) this.setPeak(isRaised, all(1), all(1));
    this.unloading = this.peakUnloading;
    this.reload(where, zero, all(0));
  }

  /** Aims at the nearest point that lies ahead. */
  @inline
  reload(where: v128, from: v128, force: v128): void {
    const toLatest = below(from, this.latest);
    const toOuter = below(from, this.outer);
    this.latest = pick(unless(toLatest, where), all(NONE), this.latest);
    this.outer = pick(unless(toOuter, where), all(NONE), this.outer);
    this.aim(
      where,
      from,
      force,
      pick(toLatest, this.latest, pick(toOuter, this.outer, this.peakAt)),
      pick(toLatest, this.latestForce, pick(toOuter, this.outerForce, this.peakForce)),
    );
  }

  @inline
  closeLoop(where: v128): void {
    this.farOuter = pick(both(where, below(this.own.crackingDisplacement, all(1))), all(NONE), this.farOuter);
    this.reload(where, this.end, this.endForce);
  }

  @inline
  followBackbone(where: v128, x: v128): void {
    const force = this.backboneAt(x);
    this.setPeak(where, x, force);
    this.farOuter = pick(where, all(NONE), this.farOuter);
    this.farLatest = pick(where, all(NONE), this.farLatest);
    this.unloading = this.peakUnloading;
    this.push(where, x, force);
  }

  setPeak(where: v128, x: v128, force: v128): void {
    this.peakAt = pick(where, x, this.peakAt);
    this.peakForce = pick(where, force, this.peakForce);
    this.peakUnloading = pick(where, this.unloadingFrom(x, force), this.peakUnloading);
    this.outer = pick(where, all(NONE), this.outer);
    this.latest = pick(where, all(NONE), this.latest);
  }

  @inline
  backboneAt(x: v128): v128 {
    const beyond = minus(x, all(1));
    const cracked = over(minus(all(1), this.own.crackingForce), minus(all(1), this.own.crackingDisplacement));
    return along(all(1), pick(below(beyond, all(0)), cracked, this.setting.postYieldRatio), beyond);
  }

  @inline
  unloadingFrom(x: v128, force: v128): v128 {
    const isBeforeYield = below(x, all(1));
    const towardsCrack = over(
      plus(pick(isBeforeYield, force, all(1)), this.own.crackingForce),
      plus(least(x, all(1)), this.own.crackingDisplacement),
    );
    return most(times(towardsCrack, raised(most(x, all(1)), this.own.unloadingExponent)), over(force, x));
  }
}
