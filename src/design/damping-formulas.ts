// Tanaka and Murono (2013). Equation numbers are theirs; 12 and 13 are misprinted there (see docs/methods/papers.md).

import { expm1, log } from "../common/elementary.ts";
import { clamp, power } from "../common/numbers.ts";

export interface DampingModel {
  readonly c1: number;
  readonly c2: number;
  readonly c3: number;
  readonly postYieldRatio: number;
}

/** Teq from the secant stiffness at the peak (equations 11 and 12). */
export function equivalentPeriod(period: number, ductility: number, postYieldRatio: number): number {
  return ductility > 1 ? period * Math.sqrt(ductility / (1 + postYieldRatio * (ductility - 1))) : period;
}

const shibataShape = (ductility: number): number => 1 - 1 / Math.sqrt(Math.max(1, ductility));

/** heq = h0 + (c1 h0 + c2 ln T0 + c3)(1 − 1/√μ) (equations 9 and 10). */
export function modelDamping(
  { c1, c2, c3 }: Omit<DampingModel, "postYieldRatio">,
  damping: number,
  period: number,
  ductility: number,
): number {
  return damping + (c1 * damping + c2 * log(period) + c3) * shibataShape(ductility);
}

/** Rosenblueth and Bustamante's F(h, τ), a spectrum over the undamped one, for τ = Td / T (equation 1). */
function spectrumRatio(damping: number, cycles: number): number {
  const x = 4 * Math.PI * damping * cycles;
  return Math.sqrt((x === 0 ? 1 : -expm1(-x) / x) * (0.424 + log(x + 1.78)));
}

export interface CorrectionPoint {
  readonly from: number;
  readonly to: number;
  readonly period: number;
  readonly ductility: number;
  /** The motion's 5–95% duration, s. */
  readonly duration: number;
}

/** The factor on the required yield coefficient (equation 13). At μ = 1 it is the elastic factor. */
export function correctionFactor(
  model: DampingModel,
  { from, to, period, ductility, duration }: CorrectionPoint,
): number {
  const cycles = duration / equivalentPeriod(period, ductility, model.postYieldRatio);
  const at = (damping: number): number => spectrumRatio(modelDamping(model, damping, period, ductility), cycles);
  return at(to) / at(from);
}

/** The building code's factor from 5% (equation 2). */
export const codeCorrection = (damping: number): number => 1.5 / (1 + 10 * damping);

type DampingFormula = (damping: number, ductility: number, postYieldRatio: number) => number;

/** A bilinear loop's damping at resonance, on the secant to its peak. At r = 0 it is equation 4. */
export const resonantDamping = (damping: number, ductility: number, r = 0): number =>
  damping + ((2 / Math.PI) * (1 - r) * (1 - 1 / Math.max(1, ductility))) / (1 + r * (Math.max(1, ductility) - 1));

/** The formulas for heq that the paper compares its own with. */
export const OTHER_DAMPING_FORMULAS: Readonly<Record<"resonant" | "shibata" | "hwang" | "iwan", DampingFormula>> = {
  /** Equation 4, which is for an elastic-perfectly-plastic loop. */
  resonant: (damping, ductility) => resonantDamping(damping, ductility),
  /** Equation 8. */
  shibata: (damping, ductility) => damping + 0.2 * shibataShape(ductility),
  /** Equation 14. */
  hwang: (damping, ductility, r) =>
    damping + resonantDamping(0, ductility, r) * (power(ductility, 0.58) / (6 - 10 * r)),
  /** Iwan (1980). */
  iwan: (damping, ductility) => damping + 0.0587 * power(Math.max(0, ductility - 1), 0.371),
};

/** The damping of the railway standard's required-yield spectrum (Ishikawa and others, equation 2). */
export const standardDamping = (period: number): number => clamp(0.04 / period, 0.1, 0.2);

export const SOIL_DAMPING = 0.3;
export const MEMBER_DAMPING = 0.05;

/** h = hG α + hE (1 − α) (Ishikawa and others, equation 1). */
export function dampingFromAmplitudeRatio(
  ratio: number,
  soil: number = SOIL_DAMPING,
  member: number = MEMBER_DAMPING,
): number {
  return soil * ratio + member * (1 - ratio);
}
