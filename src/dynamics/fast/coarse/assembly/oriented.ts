// What the peak-oriented rules share. Each is followed on the side whose sign its force has, where it keeps to the
// lower of two lines: that of unloading, and that which leads to its next corner.

import { all, along, any, below, either, least, minus, most, over, pick, signed, signOf, times } from "./fours";
import { Quad } from "./quad";

@unmanaged
export class Oriented extends Quad {
  /** The sign bit of the side. */
  side: v128;
  unloading: v128;
  slope: v128;
  end: v128;
  endForce: v128;

  /** Heads for the end of the linear range, on the side that it is on. */
  startLinear(): void {
    this.side = signOf(this.position);
    this.unloading = this.slope = this.setting.firstSlope;
    this.end = this.setting.linearReach;
    this.endForce = times(this.setting.firstSlope, this.setting.linearReach);
  }

  @inline
  lineAt(x: v128): v128 {
    return along(this.endForce, this.slope, minus(x, this.end));
  }

  /** The force towards its side, if no corner is passed. `x` is towards that side too. */
  @inline
  tried(x: v128, from: v128, increment: v128): v128 {
    return least(signed(this.side, along(from, this.unloading, increment)), this.lineAt(x));
  }

  /** Writes that force, and says whether it is past zero or the line's end. */
  @inline
  settle(x: v128, force: v128): bool {
    const isPast = either(below(force, all(0)), below(this.end, x));
    this.force = signed(this.side, force);
    return any(isPast);
  }

  /** Towards its side. */
  @inline
  get x(): v128 {
    return signed(this.side, this.position);
  }

  /** Puts some of the four on their line. The others keep `force`, which is towards their side. */
  @inline
  join(where: v128, force: v128): void {
    this.force = signed(this.side, pick(where, most(this.lineAt(this.x), all(0)), force));
  }

  /** Where a force below zero was zero, towards the other side. */
  @inline
  zeroOf(force: v128): v128 {
    return minus(over(force, this.unloading), this.x);
  }

  @inline
  turn(where: v128): void {
    this.side = signed(signOf(where), this.side);
  }

  @inline
  aim(where: v128, from: v128, fromForce: v128, to: v128, toForce: v128): void {
    this.slope = pick(where, over(minus(toForce, fromForce), minus(to, from)), this.slope);
    this.end = pick(where, to, this.end);
    this.endForce = pick(where, toForce, this.endForce);
  }

  /** On the backbone the corner moves with it, and the way back there is the unloading line. */
  @inline
  push(where: v128, x: v128, force: v128): void {
    this.slope = pick(where, this.unloading, this.slope);
    this.end = pick(where, x, this.end);
    this.endForce = pick(where, force, this.endForce);
  }
}

/** Exchanges `count` fields with the next as many. */
export function swapSides(near: usize, count: usize, where: v128): void {
  for (let at = near; at < near + 16 * count; at += 16) {
    const far = at + 16 * count;
    const difference = v128.and(v128.xor(v128.load(at), v128.load(far)), where);
    v128.store(at, v128.xor(v128.load(at), difference));
    v128.store(far, v128.xor(v128.load(far), difference));
  }
}
