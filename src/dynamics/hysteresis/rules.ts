import type { AllOf } from "../../common/collections.ts";
import { bilinear } from "./bilinear.ts";
import { elastic } from "./elastic.ts";
import { clough, takeda } from "./peak-oriented.ts";
import type { Rule } from "./rule.ts";
import type { Spring } from "./spring.ts";
import { takedaTrilinear } from "./takeda-trilinear.ts";

const list = { elastic, bilinear, clough, takeda, "takeda-trilinear": takedaTrilinear };

export type ModelName = keyof typeof list;
export const rules = list as Readonly<Record<ModelName, Rule>>;

/** The parameters of all the rules together. */
export type RuleParameters = AllOf<(typeof list)[ModelName]["defaults"]>;

/** A rule with a value for each of its parameters, as `hysteresisOf` makes it. */
export interface Hysteresis extends Readonly<Partial<RuleParameters>> {
  readonly model: ModelName;
  readonly postYieldRatio: number;
}

export function createSpring(hysteresis: Hysteresis, stiffness: number, yieldForce: number): Spring {
  const backbone = { stiffness, yieldForce, postYieldRatio: hysteresis.postYieldRatio };
  return rules[hysteresis.model].spring(backbone, hysteresis as never);
}

/** The slope at the origin over the secant to yield. */
export function initialStiffnessRatio(hysteresis: Hysteresis): number {
  return rules[hysteresis.model].cracks ? createSpring(hysteresis, 1, 1).tangent : 1;
}

/** The ductility at which a falling backbone has no force left. */
export function collapseDuctility({ model, postYieldRatio }: Hysteresis): number {
  return postYieldRatio < 0 && !rules[model].isLinear ? 1 - 1 / postYieldRatio : Infinity;
}
