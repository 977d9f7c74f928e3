import type { Rule } from "./rule.ts";
import { type Backbone, type Branch, type RuleSpring, setBranch } from "./spring.ts";

class Elastic implements RuleSpring {
  readonly tangent: number;
  readonly unloadingStiffness: number;

  constructor({ stiffness }: Backbone) {
    this.tangent = stiffness;
    this.unloadingStiffness = stiffness;
  }

  move(displacement: number): number {
    return this.tangent * displacement;
  }

  describe(branch: Branch): void {
    setBranch(branch, 1, -Number.MAX_VALUE, Infinity, this.tangent, 0);
  }
}

export const elastic: Rule<object> = {
  description: "A linear spring, which never yields.",
  parameters: {},
  defaults: {},
  properties: { backbone: "linear", loops: "none" },
  collapse: () => Infinity,
  surrogate: () => ({ rule: "linear", values: [] }),
  spring: (backbone) => new Elastic(backbone),
};
