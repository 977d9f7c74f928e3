// The tuned constants of the strength search. README.md defines the terms, and measures the main ones.
// The constants that the WebAssembly shares are in coarse-tuning.ts.

import { isReversalSensitive, isSelfCentring, isSmooth, neverYields } from "../hysteresis/properties.ts";
import { hasPDeltaOrTangentDamping, LIGHT_DAMPING, type Oscillator, ratchets } from "../sdof/oscillator.ts";

export const DUCTILITY_TOLERANCE = 1e-3;
/** Bisection's final relative width: `met` in the exact scan only, `jump` in both methods. */
export const BRACKET_WIDTH = { met: 2e-4, jump: 1e-6 };
/** A falling backbone magnifies the coarse solver's error. From this share of the collapse ductility, scan exactly. */
export const SCAN_FROM_COLLAPSE_SHARE = 1 / 3;

/** The cyclic path on which a surrogate must match its rule's spring. */
export const SURROGATE_CHECK = {
  /** In yield displacements, from just past yield to beyond any usual target. */
  amplitudes: [1.4, 3.5, 9, 30],
  /** The turning points at each amplitude: a full cycle, an inner loop, and a partial unloading. */
  cycle: [1, -0.9, 0.7, -0.6, 0.5, 0.45],
  pointsPerLeg: 4,
  /** The path ends at this share of the collapse ductility, which is beyond every target that is not scanned. */
  collapseShare: 0.5,
  /** Of the yield force, or of the force if that is larger. It is half of the missed-root checks' least margin. */
  tolerance: 0.01,
};

export const SCAN = {
  /** The relative step in strength. No wider window can be missed. */
  step: 0.01,
  /** A self-centring spring has narrower windows. */
  selfCentringStep: 0.0025,
  /** The scan gives up at this share of its first strength. */
  lowestShare: 1e-9,
  /** A spring that softens before yield starts stronger by this factor, repeated until its ductility is this low. */
  start: { factor: 1.1, ductility: 0.8 },
  /** Histories per batch in an exhaustive scan. */
  batch: 12,
  /** Multiplies the energy in the energy bound. Central differences keep the balance to well under 1%. */
  energyFactor: 1.25,
};

export const GRID = {
  /** The step between major points, in the logarithm of strength. */
  majorStep: 0.09,
  /** The search gives up after this many, at about a billionth of the first strength. */
  maxMajorPoints: 228,
  /** As `SCAN.start`. The factor is larger, since each repeat solves the major points again. */
  start: { factor: 1.9, ductility: 0.6 },
  /** Major points per coarse solve, as a share of the equal displacement rule's estimate. It affects only speed. */
  request: { share: 0.8, min: 4, max: 24 },
};

/** Distances are in grid steps. */
export const ROOT_FINDING = {
  /** After this many trials that follow the coarse curve, bisection takes over, since it always converges. */
  guidedTrials: 5,
  /** On a flat curve many strengths meet the tolerance. So the crossing must also be this close. */
  crossingWithin: 0.4,
  /** A trial stays this far from a bracket's ends, so that the bracket always shrinks. */
  minStep: 0.02,
  /** With no bracket after `after` trials, the step is at least `unit` × 2^trials, up to `max`. */
  expansion: { after: 2, unit: 0.05, max: 8 },
  /** A bracket that ends in a collapse is bisected from this width, since infinity cannot be interpolated. */
  collapseWidth: 2,
};

/** Distances are in grid steps. */
export const MISSED_ROOTS = {
  /** The coarse curve may be too low by this share, plus this many times its worst error so far. */
  margin: { base: 0.02, errors: 2 },
  /** Where the coarse curve is monotonic, one exact trial confirms the points within this distance. */
  trustRadius: 3,
  /** Trials closer than this count as the same. */
  sameTrial: 0.2,
  /** An exact local maximum may lie this share of an interval (1% in strength) from the coarse one, and be higher. */
  maximum: { shift: 1 / 9, rise: 0.002 },
  /** Bisect a gap of `min` to `max` steps if the adjacent slope × `steeper` extrapolates to the target. */
  gap: { min: 0.3, max: 1.2, steeper: 1.2 },
};

export const VERIFICATION = {
  /** At a jump, the history at this multiple of the strength must stay below the target. */
  aboveJump: 1.001,
  /** In this many periods, divided by the damping, a free vibration falls to a thirtieth. */
  decayPeriods: 0.54,
};

export const COARSE_STEP = {
  /** At most this many exact steps in one, or quick ground movements are lost. Tangent damping has finer exact steps. */
  maxStride: { initial: 8, tangent: 16 },
  /** A step that loses too much of the ground motion is shortened by this factor, repeatedly. */
  shrink: 0.7,
};

export interface Resolution {
  /** Grid steps from one major point to the next. The points between them must be a multiple of four. */
  readonly intervalSteps: number;
  /** The coarse solver takes at least this many time steps in a period. */
  readonly stepsPerPeriod: number;
  /** The grid is filled in from the first major point that reaches this share of the target. */
  readonly startShare: number;
  /** The coarse time step must keep this share of the ground motion's mean square. */
  readonly energyShare: number;
  /** Whether there is an exact trial every half interval near the target, whatever the coarse curve shows. */
  readonly hasSpotChecks: boolean;
}

/** A grid step of 1%. */
const USUAL: Resolution = {
  intervalSteps: 9,
  stepsPerPeriod: 16,
  startShare: 0.8,
  energyShare: 0.5,
  hasSpotChecks: false,
};
/** 0.5%. P–Δ and tangent damping make the ductility jump, so windows can be narrow. */
const FINE: Resolution = { ...USUAL, intervalSteps: 17, stepsPerPeriod: 20, startShare: 0.75 };
/** 0.27%. The ductility changes abruptly with the strength. */
const SELF_CENTRING: Resolution = { ...USUAL, intervalSteps: 33, stepsPerPeriod: 33, startShare: 0.6 };
/** Long time steps can start the ratcheting in the wrong direction. */
const RATCHETING: Resolution = { ...USUAL, stepsPerPeriod: 33 };
/** One small reversal that the coarse solver misses can change the rest of the history. */
const REVERSAL_SENSITIVE: Resolution = { ...FINE, energyShare: 0.9, hasSpotChecks: true };
/** With very light damping, the curve between two major points can be nearly twice as high as at either. */
const LIGHTLY_DAMPED: Partial<Resolution> = { startShare: 0.5 };

function resolutionForRule(oscillator: Oscillator): Resolution {
  const { model, innerLoops } = oscillator;
  if (isSelfCentring(model)) return SELF_CENTRING;
  if (ratchets(oscillator)) return RATCHETING;
  if (isReversalSensitive(model) || innerLoops) return REVERSAL_SENSITIVE;
  if (isSmooth(model) || neverYields(model)) return USUAL;
  return hasPDeltaOrTangentDamping(oscillator) ? FINE : USUAL;
}

export function resolutionFor(oscillator: Oscillator): Resolution {
  const resolution = resolutionForRule(oscillator);
  return oscillator.damping < LIGHT_DAMPING ? { ...resolution, ...LIGHTLY_DAMPED } : resolution;
}
