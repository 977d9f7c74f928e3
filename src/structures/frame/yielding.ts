// The parts of a frame that yield: soil springs, hinges with a stiffness of their own, and rigid hinges.

import type { ModelName } from "../../dynamics/hysteresis/rules.ts";
import {
  collapseDuctility,
  createSpring,
  type Hysteresis,
  initialStiffnessRatio,
  rules,
} from "../../dynamics/hysteresis/rules.ts";
import { copyOf, type Spring } from "../../dynamics/hysteresis/spring.ts";

export interface Yielding {
  /** The secant to yield. */
  readonly stiffness: number;
  readonly yieldForce: number;
  readonly model: ModelName;
  /** The deformation that counts as yield, where that is not the yield force over the stiffness. */
  readonly yieldsAt?: number;
  /** The deformation at which a falling backbone has no force left. */
  readonly collapse: number;
  readonly ultimate?: number;
  spring(): Spring;
}

export function yieldingSpring(hysteresis: Hysteresis, stiffness: number, yieldForce: number): Yielding {
  const collapse = collapseDuctility(hysteresis) * (yieldForce / stiffness);
  return {
    stiffness,
    yieldForce,
    collapse,
    spring: () => createSpring(hysteresis, stiffness, yieldForce, { holdsOnFailure: true }),
    model: hysteresis.model,
  };
}

/** What is left of a rule's deformation once an elastic member in series has taken its share. */
class LessMember implements Spring {
  private whole: Spring;
  private readonly flexibility: number;
  /** The rule's own deformation, and this spring's. */
  private total = 0;
  private own = 0;

  constructor(whole: Spring, flexibility: number) {
    this.whole = whole;
    this.flexibility = flexibility;
  }

  get tangent(): number {
    return this.whole.tangent / (1 - this.flexibility * this.whole.tangent);
  }

  get unloadingStiffness(): number {
    return this.whole.unloadingStiffness / (1 - this.flexibility * this.whole.unloadingStiffness);
  }

  get hasFailed(): boolean | undefined {
    return this.whole.hasFailed;
  }

  /** By Newton's method, which a bracket keeps from cycling. */
  move(deformation: number): number {
    const start = this.whole;
    let [low, high] = deformation > this.own ? [this.total, Infinity] : [-Infinity, this.total];
    let excess = this.own - deformation;
    let force = 0;
    for (let i = 0; i < 100; i++) {
      const next = this.total - excess / (1 - this.flexibility * this.whole.tangent);
      this.total = next >= low && next <= high ? next : (low + high) / 2;
      this.whole = copyOf(start);
      force = this.whole.move(this.total);
      excess = this.total - this.flexibility * force - deformation;
      if (Math.abs(excess) <= 1e-14 * (Math.abs(this.total) + Math.abs(this.flexibility * force))) break;
      if (excess > 0) high = this.total;
      else low = this.total;
    }
    this.own = deformation;
    return force;
  }
}

/**
 * A hinge that is nearly rigid has no ductility of its own to speak of. Its rule is that of the member and the hinge
 * together, whose end has the stiffness `member`, so that a cantilever is the oscillator with the same rule.
 */
export function rigidHinge(hysteresis: Hysteresis, stiffness: number, yieldForce: number, member: number): Yielding {
  const { model, postYieldRatio, unloadingExponent } = hysteresis;
  const isPlain = postYieldRatio === 0 && (model === "bilinear" || (model === "clough" && unloadingExponent === 0));
  if (isPlain || rules[model].isLinear) return yieldingSpring(hysteresis, stiffness, yieldForce);
  // For a rule that cracks, the member's own stiffness is the uncracked one.
  const secant = 1 / (1 / member + 1 / stiffness) / initialStiffnessRatio(hysteresis);
  const reach = yieldForce / secant;
  return {
    stiffness: 1 / (1 / secant - 1 / member),
    yieldForce,
    model,
    // A smooth hinge turns from the start. It yields where the whole member reaches its yield rotation.
    yieldsAt: rules[model].isSmooth
      ? reach - createSpring(hysteresis, secant, yieldForce).move(reach) / member
      : undefined,
    collapse: collapseDuctility(hysteresis) * reach,
    spring: () =>
      new LessMember(
        createSpring(hysteresis, secant, yieldForce, { holdsOnFailure: true, neverStiffer: true }),
        1 / member,
      ),
  };
}
