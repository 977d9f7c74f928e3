import { Bilinear } from "./bilinear.ts";
import { Elastic } from "./elastic.ts";
import { PeakOriented } from "./peak-oriented.ts";
import type { Spring, SpringProperties } from "./spring.ts";
import { TakedaTrilinear } from "./takeda-trilinear.ts";

interface Model {
  readonly Rule: new (properties: SpringProperties) => Spring;
  /** The default, for rules that have one. */
  readonly unloadingExponent?: number;
  /** The kernel's loop for this rule. Rules without one run on the plain solver. */
  readonly kernel?: "bilinear" | "peak-oriented";
}

const list = {
  elastic: { Rule: Elastic },
  bilinear: { Rule: Bilinear, kernel: "bilinear" },
  clough: { Rule: PeakOriented, unloadingExponent: 0, kernel: "peak-oriented" },
  takeda: { Rule: PeakOriented, unloadingExponent: 0.4, kernel: "peak-oriented" },
  "takeda-trilinear": { Rule: TakedaTrilinear, unloadingExponent: 0.4 },
} as const;

export type ModelName = keyof typeof list;
export const models: Readonly<Record<ModelName, Model>> = list;
export const modelNames = Object.keys(list) as [ModelName, ...ModelName[]];

/** A hysteresis rule, apart from its stiffness and strength. */
export interface Hysteresis extends Omit<SpringProperties, "stiffness" | "yieldForce"> {
  readonly model: ModelName;
}

export function createSpring(hysteresis: Hysteresis, stiffness: number, yieldForce: number): Spring {
  return new models[hysteresis.model].Rule({
    stiffness,
    yieldForce,
    postYieldRatio: hysteresis.postYieldRatio,
    unloadingExponent: hysteresis.unloadingExponent,
    innerLoops: hysteresis.innerLoops,
    crackingForceRatio: hysteresis.crackingForceRatio,
    crackingDisplacementRatio: hysteresis.crackingDisplacementRatio,
  });
}

/** The slope at the origin over the secant to yield. */
export function initialStiffnessRatio(hysteresis: Hysteresis): number {
  return createSpring(hysteresis, 1, 1).tangent;
}
