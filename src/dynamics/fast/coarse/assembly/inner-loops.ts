// Takeda's rule with inner loops, and a cracking point that may equal the yield point. It is approximate: each side
// keeps only its outermost and its latest inner point, and unloading always ends at zero force.

import { add, and, any, blend, clear, div, flip, line, lt, mul, or, pmax, pmin, power, splat, sub } from "./f32x4";
import { PeakOriented, swapSides } from "./peak-oriented";

@unmanaged
class RuleValues {
  /** Negated. */
  unloadingExponent: v128;
  crackingDisplacement: v128;
  crackingForce: v128;
}

/** Marks a missing inner point. */
const NONE: f32 = -1e30;
const SIDE_FIELDS: usize = 7;

@unmanaged
export class InnerLoops extends PeakOriented {
  /** The largest displacement since the last change of side. */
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
    this.outer = this.latest = this.farOuter = this.farLatest = this.reversal = splat(NONE);
  }

  @inline
  get values(): RuleValues {
    return this.oscillator.values<RuleValues>();
  }

  @inline
  move(position: v128, increment: v128): bool {
    const x = flip(this.side, position);
    this.reversal = pmax(this.reversal, x);
    return this.storeForce(x, this.trialForce(x, this.force, increment));
  }

  passCorners(): void {
    const trialForce = flip(this.side, this.force);
    const isCrossing = lt(trialForce, splat(0));
    if (any(isCrossing)) this.changeSides(isCrossing, this.zeroOf(trialForce));
    const x = this.x;
    const isPassing = lt(this.end, x);
    this.reversal = blend(isCrossing, x, this.reversal);
    for (let mask = isPassing; any(mask); mask = lt(this.end, x)) {
      const isInner = and(mask, lt(this.end, this.peakAt));
      const isOuter = clear(isInner, mask);
      if (any(isInner)) this.closeLoop(isInner);
      if (any(isOuter)) this.followBackbone(isOuter, x);
    }
    this.moveOntoLine(or(isCrossing, isPassing), trialForce);
  }

  @inline
  changeSides(mask: v128, zero: v128): void {
    const cracks = lt(this.values.crackingDisplacement, splat(1));
    const hasYielded = lt(splat(1), this.peakAt);
    const isKept = and(and(mask, lt(this.reversal, this.peakAt)), or(hasYielded, lt(splat(1), this.farPeakAt)));
    const hasOuter = lt(splat(NONE), this.outer);
    const isOuter = clear(hasOuter, isKept);
    const isLatest = clear(cracks, and(hasOuter, isKept));
    const force = this.lineAt(this.reversal);
    this.outer = blend(isOuter, this.reversal, this.outer);
    this.outerForce = blend(isOuter, force, this.outerForce);
    this.latest = blend(isLatest, this.reversal, this.latest);
    this.latestForce = blend(isLatest, force, this.latestForce);

    swapSides(changetype<usize>(this) + offsetof<InnerLoops>("peakAt"), SIDE_FIELDS, mask);
    this.flipSide(mask);
    // Once one side has yielded, the other aims at its yield point at least.
    const isRaised = and(and(mask, hasYielded), lt(this.peakAt, splat(1)));
    if (any(isRaised)) this.setPeak(isRaised, splat(1), splat(1));
    this.unloading = this.peakUnloading;
    this.reload(mask, zero, splat(0));
  }

  /** Aims at the nearest point that lies ahead. */
  @inline
  reload(mask: v128, from: v128, force: v128): void {
    const toLatest = lt(from, this.latest);
    const toOuter = lt(from, this.outer);
    this.latest = blend(clear(toLatest, mask), splat(NONE), this.latest);
    this.outer = blend(clear(toOuter, mask), splat(NONE), this.outer);
    this.aim(
      mask,
      from,
      force,
      blend(toLatest, this.latest, blend(toOuter, this.outer, this.peakAt)),
      blend(toLatest, this.latestForce, blend(toOuter, this.outerForce, this.peakForce)),
    );
  }

  @inline
  closeLoop(mask: v128): void {
    this.farOuter = blend(and(mask, lt(this.values.crackingDisplacement, splat(1))), splat(NONE), this.farOuter);
    this.reload(mask, this.end, this.endForce);
  }

  @inline
  followBackbone(mask: v128, x: v128): void {
    const force = this.backboneAt(x);
    this.setPeak(mask, x, force);
    this.farOuter = blend(mask, splat(NONE), this.farOuter);
    this.farLatest = blend(mask, splat(NONE), this.farLatest);
    this.unloading = this.peakUnloading;
    this.extendBackbone(mask, x, force);
  }

  setPeak(mask: v128, x: v128, force: v128): void {
    this.peakAt = blend(mask, x, this.peakAt);
    this.peakForce = blend(mask, force, this.peakForce);
    this.peakUnloading = blend(mask, this.unloadingFrom(x, force), this.peakUnloading);
    this.outer = blend(mask, splat(NONE), this.outer);
    this.latest = blend(mask, splat(NONE), this.latest);
  }

  @inline
  backboneAt(x: v128): v128 {
    const beyond = sub(x, splat(1));
    const cracked = div(sub(splat(1), this.values.crackingForce), sub(splat(1), this.values.crackingDisplacement));
    return line(splat(1), blend(lt(beyond, splat(0)), cracked, this.oscillator.postYieldRatio), beyond);
  }

  @inline
  unloadingFrom(x: v128, force: v128): v128 {
    const isBeforeYield = lt(x, splat(1));
    const towardsCrack = div(
      add(blend(isBeforeYield, force, splat(1)), this.values.crackingForce),
      add(pmin(x, splat(1)), this.values.crackingDisplacement),
    );
    return pmax(mul(towardsCrack, power(pmax(x, splat(1)), this.values.unloadingExponent)), div(force, x));
  }
}
