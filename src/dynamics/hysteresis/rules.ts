import type { AllOf } from "../../common/collections.ts";
import { bilinear } from "./bilinear.ts";
import { boucWen } from "./bouc-wen.ts";
import { elastic } from "./elastic.ts";
import { flag } from "./flag.ts";
import { imk } from "./imk.ts";
import { clough, takeda } from "./peak-oriented.ts";
import type { Rule } from "./rule.ts";
import type { Backbone, RuleSpring } from "./spring.ts";
import { takedaTrilinear } from "./takeda-trilinear.ts";

const list = { elastic, bilinear, clough, takeda, "takeda-trilinear": takedaTrilinear, imk, flag, "bouc-wen": boucWen };

export type ModelName = keyof typeof list;
export const rules = list as Readonly<Record<ModelName, Rule>>;

/** The parameters of all the rules together. */
export type RuleParameters = AllOf<Required<(typeof list)[ModelName]["defaults"]>>;

/** A rule with a value for each of its parameters, as `hysteresisOf` makes it. */
export type Hysteresis = Readonly<Partial<RuleParameters>> & {
  readonly model: ModelName;
  readonly postYieldRatio: number;
};

export function createSpring(
  hysteresis: Hysteresis,
  stiffness: number,
  yieldForce: number,
  { negativeYieldForce, holdsOnFailure, neverStiffer }: Partial<Backbone> = {},
): RuleSpring {
  const { postYieldRatio } = hysteresis;
  const backbone = { stiffness, yieldForce, negativeYieldForce, postYieldRatio, holdsOnFailure, neverStiffer };
  return rules[hysteresis.model].spring(backbone, hysteresis);
}

/** The slope at the origin over the secant to yield. */
export function initialStiffnessRatio(hysteresis: Hysteresis): number {
  return rules[hysteresis.model].initialStiffnessRatio?.(hysteresis) ?? 1;
}

/** The ductility at which the backbone has no force left, with P–Δ taking `stability` times the elastic force off it. */
export function collapseDuctility(hysteresis: Hysteresis, stability = 0): number {
  const { collapse } = rules[hysteresis.model];
  const r = hysteresis.postYieldRatio;
  if (collapse) return collapse(hysteresis, stability);
  if (r >= stability) return Infinity;
  return stability === 0 ? 1 - 1 / r : (1 - r) / (stability - r);
}
