// The parts of a frame that yield: springs, hinges with a stiffness of their own, and rigid hinges.

import { isSmooth, neverYields } from "../../../dynamics/hysteresis/properties.ts";
import {
  collapseDuctility,
  createSpring,
  type Hysteresis,
  initialStiffnessRatio,
  type ModelName,
} from "../../../dynamics/hysteresis/rules.ts";
import { type Backbone, type Branch, copyOf, type RuleSpring } from "../../../dynamics/hysteresis/spring.ts";

/** Sizes on the positive side and on the negative side. */
export type Sides = readonly [number, number];

export const sidesOf = (strength: number | Sides): Sides =>
  typeof strength === "number" ? [strength, strength] : strength;

const eachSide = ([positive, negative]: Sides, of: (size: number) => number): Sides => [of(positive), of(negative)];

/** A deformation's size, as a fraction of the limit on its side. */
export const ratioTo = (limits: Sides, deformation: number): number =>
  Math.abs(deformation) / limits[deformation < 0 ? 1 : 0];

export interface Yielding {
  /** The secant to yield. */
  readonly stiffness: number;
  readonly model: ModelName;
  /** The deformations that count as yield. */
  readonly yieldsAt: Sides;
  /** The deformations at which a falling backbone has no force left. */
  readonly collapse: Sides;
  readonly ultimate?: number;
  /** At a deformation that is the largest so far on its side. */
  ductilityAt(deformation: number): number;
  spring(): RuleSpring;
}

function springOf(hysteresis: Hysteresis, stiffness: number, strengths: Sides, more?: Partial<Backbone>): RuleSpring {
  const negativeYieldForce = strengths[1] === strengths[0] ? undefined : strengths[1];
  return createSpring(hysteresis, stiffness, strengths[0], { negativeYieldForce, holdsOnFailure: true, ...more });
}

export function yieldingSpring(hysteresis: Hysteresis, stiffness: number, strengths: Sides): Yielding {
  const yieldsAt = eachSide(strengths, (force) => force / stiffness);
  return {
    stiffness,
    model: hysteresis.model,
    yieldsAt,
    collapse: eachSide(yieldsAt, (deformation) => collapseDuctility(hysteresis) * deformation),
    ductilityAt: (deformation) => ratioTo(yieldsAt, deformation),
    spring: () => springOf(hysteresis, stiffness, strengths),
  };
}

/** The hinge which, in series with an elastic member of this flexibility, behaves as the spring `combined`. */
class HingeInSeries implements RuleSpring {
  private combined: RuleSpring;
  private readonly flexibility: number;
  /** The deformation of hinge and member together. */
  private total = 0;
  private deformation = 0;

  constructor(combined: RuleSpring, flexibility: number) {
    this.combined = combined;
    this.flexibility = flexibility;
  }

  get tangent(): number {
    return this.combined.tangent / (1 - this.flexibility * this.combined.tangent);
  }

  get unloadingStiffness(): number {
    return this.combined.unloadingStiffness / (1 - this.flexibility * this.combined.unloadingStiffness);
  }

  get hasFailed(): boolean | undefined {
    return this.combined.hasFailed;
  }

  /** By Newton–Raphson iteration, safeguarded with bisection. */
  move(deformation: number): number {
    const start = this.combined;
    let low = deformation > this.deformation ? this.total : -Infinity;
    let high = deformation > this.deformation ? Infinity : this.total;
    let excess = this.deformation - deformation;
    let force = 0;
    for (let i = 0; i < 100; i++) {
      const next = this.total - excess / (1 - this.flexibility * this.combined.tangent);
      this.total = next >= low && next <= high ? next : (low + high) / 2;
      this.combined = copyOf(start);
      force = this.combined.move(this.total);
      excess = this.total - this.flexibility * force - deformation;
      if (Math.abs(excess) <= 1e-14 * (Math.abs(this.total) + Math.abs(this.flexibility * force))) break;
      if (excess > 0) high = this.total;
      else low = this.total;
    }
    this.deformation = deformation;
    return force;
  }

  /** A curved branch stays marked as one, but its line then has no meaning. */
  describe(branch: Branch): void {
    this.combined.describe(branch);
    const share = 1 - this.flexibility * branch.slope;
    const offset = this.flexibility * branch.intercept;
    branch.low = share * branch.low - offset;
    branch.high = share * branch.high - offset;
    branch.slope /= share;
    branch.intercept /= share;
  }

  copy(): HingeInSeries {
    const copy = new HingeInSeries(this.combined, this.flexibility);
    copy.total = this.total;
    copy.deformation = this.deformation;
    return copy;
  }
}

/**
 * A nearly rigid hinge has almost no yield rotation, so its rule and its ductility apply to member and hinge together.
 * A cantilever then equals the oscillator with that rule. `member` is the rotational stiffness of the member's end.
 */
export function rigidHinge(hysteresis: Hysteresis, stiffness: number, strengths: Sides, member: number): Yielding {
  const { model, postYieldRatio, unloadingExponent } = hysteresis;
  // For a rule that cracks, the member's own stiffness is the uncracked one.
  const secant = 1 / (1 / member + 1 / stiffness) / initialStiffnessRatio(hysteresis);
  const together = yieldingSpring(hysteresis, secant, strengths);
  const withDuctility = (hinge: Yielding): Yielding => ({
    ...hinge,
    ductilityAt: (rotation) => together.ductilityAt(rotation + hinge.spring().move(rotation) / member),
  });
  const isElastoplastic =
    postYieldRatio === 0 && (model === "bilinear" || (model === "clough" && unloadingExponent === 0));
  if (isElastoplastic || neverYields(model)) return withDuctility(yieldingSpring(hysteresis, stiffness, strengths));
  // A smooth hinge turns from the start. It yields where the whole member reaches its yield rotation.
  const momentAt = (rotation: number): number =>
    isSmooth(model) ? together.spring().move(rotation) : secant * rotation;
  return withDuctility({
    ...together,
    stiffness: 1 / (1 / secant - 1 / member),
    yieldsAt: eachSide(together.yieldsAt, (rotation) => rotation - momentAt(rotation) / member),
    spring: () => new HingeInSeries(springOf(hysteresis, secant, strengths, { neverStiffer: true }), 1 / member),
  });
}
