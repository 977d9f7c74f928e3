import type { Rule } from "./rule.ts";
import { type Backbone, type Branch, type RuleSpring, setBranch } from "./spring.ts";

/** Kinematic hardening: slope k between the lines r k u ± (1 − r) fy. */
class Bilinear implements RuleSpring {
  tangent = 0;
  readonly unloadingStiffness: number = 0;
  private readonly hardening: number = 0;
  private readonly reach: number = 0;
  private displacement = 0;
  private force = 0;

  constructor({ stiffness, yieldForce, postYieldRatio }: Backbone) {
    this.tangent = stiffness;
    this.unloadingStiffness = stiffness;
    this.hardening = postYieldRatio * stiffness;
    this.reach = (1 - postYieldRatio) * yieldForce;
  }

  move(displacement: number): number {
    const elastic = this.force + this.unloadingStiffness * (displacement - this.displacement);
    const centre = this.hardening * displacement;
    const yielding = Math.abs(elastic - centre) > this.reach;
    this.displacement = displacement;
    this.force = yielding ? centre + Math.sign(elastic - centre) * this.reach : elastic;
    this.tangent = yielding ? this.hardening : this.unloadingStiffness;
    return this.force;
  }

  describe(branch: Branch): void {
    const { hardening, reach, unloadingStiffness: stiffness, displacement, force } = this;
    const intercept = force - stiffness * displacement;
    if (this.tangent === hardening)
      setBranch(branch, Math.sign(force - hardening * displacement), -Infinity, Infinity, hardening, reach);
    else
      setBranch(
        branch,
        1,
        (-reach - intercept) / (stiffness - hardening),
        (reach - intercept) / (stiffness - hardening),
        stiffness,
        intercept,
      );
  }
}

export const bilinear: Rule<object> = {
  parameters: {},
  defaults: {},
  properties: { backbone: "bilinear", loops: "kinematic" },
  isPassive: () => true,
  kernel: "bilinear",
  sketch: () => ({ loop: "bilinear", own: [] }),
  spring: (backbone) => new Bilinear(backbone),
};
