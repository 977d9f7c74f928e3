// The questions that solvers, searches and outputs ask about a rule. No other file reads a rule's `properties`.

import { type ModelName, rules } from "./rules.ts";

const backboneOf = (model: ModelName) => rules[model].properties.backbone;
const loopsOf = (model: ModelName) => rules[model].properties.loops;

export const neverYields = (model: ModelName): boolean => backboneOf(model) === "linear";
export const hasCrackingPoint = (model: ModelName): boolean => backboneOf(model) === "cracking";
export const isSmooth = (model: ModelName): boolean => backboneOf(model) === "smooth";
export const softensBeforeYield = (model: ModelName): boolean => hasCrackingPoint(model) || isSmooth(model);

export const takesUnequalStrengths = (model: ModelName): boolean => rules[model].properties.unequalStrengths ?? false;

/** Whether the spring can break, after which it carries no force. */
export const canFail = (model: ModelName): boolean => backboneOf(model) === "capped";

/** Whether the secant period after yield follows from the post-yield ratio alone. */
export const hasEquivalentPeriod = (model: ModelName): boolean => !canFail(model) && !isSmooth(model);

/** Whether the design formulas, and the closed-form bounds on free vibration, hold for its loops. */
export const hasStandardLoops = (model: ModelName): boolean =>
  ["none", "kinematic", "peak-oriented"].includes(loopsOf(model));

/** Such a spring dissipates little, so its ductility changes abruptly with its strength. */
export const isSelfCentring = (model: ModelName): boolean => loopsOf(model) === "self-centring";

export const isReversalSensitive = (model: ModelName): boolean => loopsOf(model) === "reversal-sensitive";
