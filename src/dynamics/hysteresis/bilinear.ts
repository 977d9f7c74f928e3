import type { Rule } from "./rule.ts";
import { type Backbone, type Branch, type RuleSpring, setBranch } from "./spring.ts";

/** Kinematic hardening: slope k between the lines r k u ± (1 − r) fy. */
class Bilinear implements RuleSpring {
  tangent = 0;
  readonly unloadingStiffness: number = 0;
  private readonly hardening: number = 0;
  /** The force of the upper line at zero displacement. */
  private readonly characteristicStrength: number = 0;
  private displacement = 0;
  private force = 0;

  constructor({ stiffness, yieldForce, postYieldRatio }: Backbone) {
    this.tangent = stiffness;
    this.unloadingStiffness = stiffness;
    this.hardening = postYieldRatio * stiffness;
    this.characteristicStrength = (1 - postYieldRatio) * yieldForce;
  }

  move(displacement: number): number {
    const elastic = this.force + this.unloadingStiffness * (displacement - this.displacement);
    const centre = this.hardening * displacement;
    const yielding = Math.abs(elastic - centre) > this.characteristicStrength;
    this.displacement = displacement;
    this.force = yielding ? centre + Math.sign(elastic - centre) * this.characteristicStrength : elastic;
    this.tangent = yielding ? this.hardening : this.unloadingStiffness;
    return this.force;
  }

  describe(branch: Branch): void {
    const { hardening, characteristicStrength: qd, unloadingStiffness: stiffness, displacement, force } = this;
    const [intercept, gap] = [force - stiffness * displacement, stiffness - hardening];
    if (this.tangent === hardening)
      setBranch(branch, Math.sign(force - hardening * displacement), -Infinity, Infinity, hardening, qd);
    else setBranch(branch, 1, (-qd - intercept) / gap, (qd - intercept) / gap, stiffness, intercept);
  }
}

export const bilinear: Rule<object> = {
  description: "A bilinear spring with kinematic hardening. It unloads at its elastic stiffness.",
  parameters: {},
  defaults: {},
  properties: { backbone: "bilinear", loops: "kinematic" },
  isPassive: () => true,
  kernel: "bilinear",
  surrogate: () => ({ rule: "bilinear", values: [] }),
  spring: (backbone) => new Bilinear(backbone),
};
