import type { Rule } from "./rule.ts";
import { type Backbone, type Branch, type RuleSpring, setBranch } from "./spring.ts";

/** Kinematic hardening: slope k between the lines r k u ± (1 − r) fy. */
class Bilinear implements RuleSpring {
  tangent = 0;
  readonly unloadingStiffness: number = 0;
  private readonly hardening: number = 0;
  /** The forces of the two lines at zero displacement. */
  private readonly upper: number = 0;
  private readonly lower: number = 0;
  private readonly backbone: Backbone;
  private displacement = 0;
  private force = 0;

  constructor(backbone: Backbone) {
    const { stiffness, yieldForce, negativeYieldForce = yieldForce, postYieldRatio } = backbone;
    this.backbone = backbone;
    this.tangent = stiffness;
    this.unloadingStiffness = stiffness;
    this.hardening = postYieldRatio * stiffness;
    this.upper = (1 - postYieldRatio) * yieldForce;
    this.lower = -(1 - postYieldRatio) * negativeYieldForce;
  }

  move(displacement: number): number {
    const elastic = this.force + this.unloadingStiffness * (displacement - this.displacement);
    const centre = this.hardening * displacement;
    const offset = elastic - centre;
    const yielding = offset > this.upper || offset < this.lower;
    this.displacement = displacement;
    this.force = yielding ? centre + (offset > 0 ? this.upper : this.lower) : elastic;
    this.tangent = yielding ? this.hardening : this.unloadingStiffness;
    return this.force;
  }

  copy(): Bilinear {
    const copy = new Bilinear(this.backbone);
    copy.tangent = this.tangent;
    copy.displacement = this.displacement;
    copy.force = this.force;
    return copy;
  }

  describe(branch: Branch): void {
    const { hardening, upper, lower, unloadingStiffness: stiffness, displacement, force } = this;
    const [intercept, gap] = [force - stiffness * displacement, stiffness - hardening];
    const sign = Math.sign(force - hardening * displacement);
    if (this.tangent === hardening) setBranch(branch, sign, -Infinity, Infinity, hardening, sign > 0 ? upper : -lower);
    else setBranch(branch, 1, (lower - intercept) / gap, (upper - intercept) / gap, stiffness, intercept);
  }
}

export const bilinear: Rule<object> = {
  description: "A bilinear spring with kinematic hardening. It unloads at its elastic stiffness.",
  parameters: {},
  defaults: {},
  properties: { backbone: "bilinear", loops: "kinematic", unequalStrengths: true },
  isPassive: () => true,
  kernel: "bilinear",
  surrogate: () => ({ rule: "bilinear", values: [] }),
  spring: (backbone) => new Bilinear(backbone),
};
