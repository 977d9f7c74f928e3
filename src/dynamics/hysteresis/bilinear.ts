import type { Rule } from "./rule.ts";
import type { Backbone, Spring } from "./spring.ts";

/** Kinematic hardening: slope k between the lines r k u ± (1 − r) fy. */
class Bilinear implements Spring {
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
}

export const bilinear: Rule<object> = {
  parameters: {},
  defaults: {},
  kernel: "bilinear",
  spring: (backbone) => new Bilinear(backbone),
};
