import type { Rule } from "./rule.ts";
import type { Backbone, Spring } from "./spring.ts";

class Elastic implements Spring {
  readonly tangent: number;
  readonly unloadingStiffness: number;

  constructor({ stiffness }: Backbone) {
    this.tangent = stiffness;
    this.unloadingStiffness = stiffness;
  }

  move(displacement: number): number {
    return this.tangent * displacement;
  }
}

export const elastic: Rule<object> = {
  parameters: {},
  defaults: {},
  isLinear: true,
  spring: (backbone) => new Elastic(backbone),
};
