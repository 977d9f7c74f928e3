// The base of the peak-oriented rules. `x` and forces are positive towards the side whose sign the force has. The force
// is the lower of two lines: the unloading line, and the loading line to the next corner.

import { any, blend, div, flip, line, lt, mul, or, pmax, pmin, signOf, splat, sub } from "./f32x4";
import { Lanes } from "./lanes";

@unmanaged
export class PeakOriented extends Lanes {
  /** The sign bit of the side. */
  side: v128;
  unloading: v128;
  slope: v128;
  end: v128;
  endForce: v128;

  /** Aims at the elastic limit of the present side. */
  startLinear(): void {
    this.side = signOf(this.position);
    this.unloading = this.slope = this.oscillator.initialSlope;
    this.end = this.oscillator.elasticLimit;
    this.endForce = mul(this.oscillator.initialSlope, this.oscillator.elasticLimit);
  }

  @inline
  lineAt(x: v128): v128 {
    return line(this.endForce, this.slope, sub(x, this.end));
  }

  /** The force if no corner is passed. */
  @inline
  trialForce(x: v128, from: v128, increment: v128): v128 {
    return pmin(flip(this.side, line(from, this.unloading, increment)), this.lineAt(x));
  }

  /** Returns whether any lane has passed zero force or the end of its loading line. */
  @inline
  storeForce(x: v128, force: v128): bool {
    const isPast = or(lt(force, splat(0)), lt(this.end, x));
    this.force = flip(this.side, force);
    return any(isPast);
  }

  @inline
  get x(): v128 {
    return flip(this.side, this.position);
  }

  /** Puts the masked lanes on their loading line. The others take `force`. */
  @inline
  moveOntoLine(mask: v128, force: v128): void {
    this.force = flip(this.side, blend(mask, pmax(this.lineAt(this.x), splat(0)), force));
  }

  /** Where unloading to a negative force passed zero, in the coordinates of the other side. */
  @inline
  zeroOf(force: v128): v128 {
    return sub(div(force, this.unloading), this.x);
  }

  @inline
  flipSide(mask: v128): void {
    this.side = flip(signOf(mask), this.side);
  }

  @inline
  aim(mask: v128, from: v128, fromForce: v128, to: v128, toForce: v128): void {
    this.slope = blend(mask, div(sub(toForce, fromForce), sub(to, from)), this.slope);
    this.end = blend(mask, to, this.end);
    this.endForce = blend(mask, toForce, this.endForce);
  }

  /** On the backbone the corner moves with the spring. Reloading to it follows the unloading line. */
  @inline
  extendBackbone(mask: v128, x: v128, force: v128): void {
    this.slope = blend(mask, this.unloading, this.slope);
    this.end = blend(mask, x, this.end);
    this.endForce = blend(mask, force, this.endForce);
  }
}

/** Swaps `count` fields with the `count` fields after them. */
export function swapSides(near: usize, count: usize, mask: v128): void {
  for (let at = near; at < near + 16 * count; at += 16) {
    const far = at + 16 * count;
    const difference = v128.and(v128.xor(v128.load(at), v128.load(far)), mask);
    v128.store(at, v128.xor(v128.load(at), difference));
    v128.store(far, v128.xor(v128.load(far), difference));
  }
}
