// A spring behind a gap. It carries force of one sign only: a contact pushes, and a restrainer pulls.

import { type Branch, copyOf, type RuleSpring, setBranch } from "../../../dynamics/hysteresis/spring.ts";
import type { Sides, Yielding } from "./yielding.ts";

/** The spring stays where its force last returned to zero, so its plastic deformation widens the gap. */
export class GapSpring implements RuleSpring {
  /** It is moved only as a copy, so copies of this object may share it. */
  private spring: RuleSpring;
  /** The deformation at which it first closes. Its sign is that of the force. */
  private readonly gap: number;
  /** The spring's own deformation. */
  private position = 0;
  private isOpen = true;

  constructor(spring: RuleSpring, gap: number) {
    this.spring = spring;
    this.gap = gap;
  }

  get tangent(): number {
    return this.isOpen ? 0 : this.spring.tangent;
  }

  get unloadingStiffness(): number {
    return this.isOpen ? 0 : this.spring.unloadingStiffness;
  }

  get hasFailed(): boolean | undefined {
    return this.spring.hasFailed;
  }

  move(deformation: number): number {
    const [sign, target] = [Math.sign(this.gap), deformation - this.gap];
    const isClosing = sign * (target - this.position) > 0;
    if (this.isOpen && !isClosing) return 0;
    this.isOpen = !isClosing && sign * copyOf(this.spring).move(target) < 0;
    this.position = this.isOpen ? this.zeroForceTowards(target) : target;
    this.spring = copyOf(this.spring);
    const force = this.spring.move(this.position);
    return this.isOpen ? 0 : force;
  }

  describe(branch: Branch): void {
    const { gap } = this;
    const sign = Math.sign(gap);
    if (this.isOpen) {
      setBranch(branch, sign, -Number.MAX_VALUE, sign * (gap + this.position), 0, 0);
      return;
    }
    this.spring.describe(branch);
    branch.low += gap;
    branch.high += gap;
    branch.intercept -= branch.slope * gap;
    if (branch.slope <= 0) return;
    const opensAt = -branch.intercept / branch.slope;
    if (sign > 0) branch.low = Math.max(branch.low, opensAt);
    else branch.high = Math.min(branch.high, opensAt);
  }

  /** By bisection, which holds for any rule. It keeps to the side on which the force has not changed its sign. */
  private zeroForceTowards(target: number): number {
    let [closed, open] = [this.position, target];
    for (let i = 0; i < 60; i++) {
      const middle = (closed + open) / 2;
      if (this.gap * copyOf(this.spring).move(middle) < 0) open = middle;
      else closed = middle;
    }
    return closed;
  }
}

export function behindGap(yielding: Yielding, gap: number): Yielding {
  const shifted = ([positive, negative]: Sides): Sides =>
    gap > 0 ? [gap + positive, Infinity] : [Infinity, negative - gap];
  return {
    ...yielding,
    yieldsAt: shifted(yielding.yieldsAt),
    collapse: shifted(yielding.collapse),
    ductilityAt: (deformation) => (deformation / gap > 1 ? yielding.ductilityAt(deformation - gap) : 0),
    spring: () => new GapSpring(yielding.spring(), gap),
  };
}
