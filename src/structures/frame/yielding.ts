// The parts of a frame that yield: soil springs, hinges with a stiffness of their own, and rigid hinges.

import { isSmooth, neverYields } from "../../dynamics/hysteresis/properties.ts";
import {
  collapseDuctility,
  createSpring,
  type Hysteresis,
  initialStiffnessRatio,
  type ModelName,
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

/** The hinge which, in series with an elastic member of this flexibility, behaves as the spring `combined`. */
class HingeInSeries implements Spring {
  private combined: Spring;
  private readonly flexibility: number;
  /** The deformation of hinge and member together. */
  private total = 0;
  private deformation = 0;

  constructor(combined: Spring, flexibility: number) {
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
    let [low, high] = deformation > this.deformation ? [this.total, Infinity] : [-Infinity, this.total];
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
}

/**
 * A nearly rigid hinge has almost no yield rotation, so its rule applies to member and hinge together. A cantilever
 * then equals the oscillator with that rule. `member` is the rotational stiffness of the member's end.
 */
export function rigidHinge(hysteresis: Hysteresis, stiffness: number, yieldForce: number, member: number): Yielding {
  const { model, postYieldRatio, unloadingExponent } = hysteresis;
  const isElastoplastic =
    postYieldRatio === 0 && (model === "bilinear" || (model === "clough" && unloadingExponent === 0));
  if (isElastoplastic || neverYields(model)) return yieldingSpring(hysteresis, stiffness, yieldForce);
  // For a rule that cracks, the member's own stiffness is the uncracked one.
  const secant = 1 / (1 / member + 1 / stiffness) / initialStiffnessRatio(hysteresis);
  const yieldRotation = yieldForce / secant;
  return {
    stiffness: 1 / (1 / secant - 1 / member),
    yieldForce,
    model,
    // A smooth hinge turns from the start. It yields where the whole member reaches its yield rotation.
    yieldsAt: isSmooth(model)
      ? yieldRotation - createSpring(hysteresis, secant, yieldForce).move(yieldRotation) / member
      : undefined,
    collapse: collapseDuctility(hysteresis) * yieldRotation,
    spring: () =>
      new HingeInSeries(
        createSpring(hysteresis, secant, yieldForce, { holdsOnFailure: true, neverStiffer: true }),
        1 / member,
      ),
  };
}
