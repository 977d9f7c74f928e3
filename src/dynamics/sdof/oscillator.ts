import { square } from "../../common/numbers.ts";
import { isSmooth } from "../hysteresis/properties.ts";
import type { Rule } from "../hysteresis/rule.ts";
import { collapseDuctility, type Hysteresis, initialStiffnessRatio, rules } from "../hysteresis/rules.ts";
import type { Spring } from "../hysteresis/spring.ts";

/** Ground acceleration in m/s², linear between samples that are `dt` seconds apart. */
export interface Motion {
  readonly dt: number;
  readonly acceleration: Float64Array;
}

/** A unit mass on a spring and a dashpot: u'' + 2 h ω u' + f(u) = −ag. */
export type Oscillator = Hysteresis & {
  readonly period: number;
  readonly damping: number;
  /** P–Δ subtracts this share of the elastic force k u. The period and the strength are those without P–Δ. */
  readonly stabilityCoefficient?: number;
  /** With `tangent`, the dashpot is in proportion to the spring's present slope. */
  readonly dampingModel?: "initial" | "tangent";
};

export const hasPDeltaOrTangentDamping = ({ stabilityCoefficient, dampingModel }: Oscillator): boolean =>
  Boolean(stabilityCoefficient) || dampingModel === "tangent";

export const kernelLoopOf = (oscillator: Oscillator): Rule["kernel"] =>
  hasPDeltaOrTangentDamping(oscillator) ? undefined : rules[oscillator.model].kernel;

/** An oscillator at one strength, in m/s². */
export interface Trial {
  readonly oscillator: Oscillator;
  readonly yieldForce: number;
  /** A step after which the peak is unlikely to rise. If only the peak is wanted, a solver may stop there. */
  readonly stopStep?: number;
}

/** The results of a history. Energies are per unit mass. After a collapse only the infinite peak has a meaning. */
export interface Response {
  readonly peakDisplacement: number;
  readonly endDisplacement: number;
  readonly endVelocity: number;
  readonly endForce: number;
  readonly unloadingStiffness: number;
  /** Over the residual window. */
  readonly meanDisplacement: number;
  readonly inputEnergy: number;
  /** ∫ f du, with its recoverable part. */
  readonly springWork: number;
  /** ∫ u'² dt. */
  readonly velocitySquared: number;
  /** The spring's final state. The kernel does not give it. */
  readonly spring?: Spring;
}

/** Solves histories under one motion, at one time step. */
export interface Solver {
  /** The peak displacement if the spring never yielded, and without P–Δ. */
  elasticPeaks(oscillators: readonly Oscillator[]): number[];
  /** Peak displacements alone, infinite where the oscillator collapses. */
  peaks(trials: readonly Trial[]): number[];
  responses(trials: readonly Trial[]): Response[];
}

/** The time grid of a history: the record, with each step divided into `substeps`, and then free vibration. */
export interface Timeline {
  readonly motion: Motion;
  readonly substeps: number;
  readonly step: number;
  readonly steps: number;
  /** In seconds. */
  readonly freeVibration: number;
  /** The first step of the residual window. */
  readonly windowStart: number;
}

export const STEPS_PER_PERIOD = 100;
/** The residual displacement is the mean over this many last seconds (Hoshikuma, Nagaya and Unjoh). */
export const RESIDUAL_WINDOW = 4;

export const stiffnessOf = (period: number): number => square((2 * Math.PI) / period);

/** The default steps are fine enough down to this damping. */
export const LIGHT_DAMPING = 0.01;

/**
 * How many times finer the step must be at lighter damping. The period error grows as the step squared, and the phase
 * error builds up over 1 / (2π h) cycles, or over the whole record if that is shorter.
 */
export function refinementFor(damping: number, period: number, seconds: number): number {
  const cycles = Math.min(seconds / period, 1 / (2 * Math.PI * damping));
  return damping >= LIGHT_DAMPING ? 1 : Math.max(1, Math.sqrt(cycles * 2 * Math.PI * LIGHT_DAMPING));
}

/** A smooth spring slips a little in every cycle. If P–Δ exceeds its hardening, the slips add up in one direction. */
export const ratchets = ({ model, postYieldRatio, stabilityCoefficient = 0 }: Oscillator): boolean =>
  isSmooth(model) && postYieldRatio < stabilityCoefficient;

/** False with very light damping or ratcheting, where even weak shaking may raise the peak. */
export const allowsEarlyStop = (oscillator: Oscillator): boolean =>
  oscillator.damping >= LIGHT_DAMPING && !ratchets(oscillator);

/** Tangent damping uses the slope of the previous step, which is a first-order error. */
const FINER_FOR_TANGENT = 4;

/** The default, for a record of this many seconds. */
export const stepsPerPeriodFor = (
  { damping, period, dampingModel }: Pick<Oscillator, "damping" | "period" | "dampingModel">,
  seconds: number,
): number =>
  STEPS_PER_PERIOD *
  Math.max(refinementFor(damping, period, seconds), dampingModel === "tangent" ? FINER_FOR_TANGENT : 1);

export const secondsOf = ({ dt, acceleration }: Motion): number => dt * acceleration.length;

export function substepsFor(oscillator: Oscillator, dt: number, stepsPerPeriod: number = STEPS_PER_PERIOD): number {
  const ratio = initialStiffnessRatio(oscillator);
  return Math.max(1, Math.ceil((stepsPerPeriod * dt * Math.sqrt(ratio)) / oscillator.period - 1e-9));
}

export const tooManySteps = (steps: number): RangeError =>
  new RangeError(`the history needs ${steps} steps; raise the period or shorten the record`);

export function timelineOf(motion: Motion, substeps: number, freeVibration: number): Timeline {
  const steps = (motion.acceleration.length - 1 + Math.round(freeVibration / motion.dt)) * substeps;
  if (steps > 2e9) throw tooManySteps(steps);
  const window = Math.max(1, Math.round(RESIDUAL_WINDOW / motion.dt)) * substeps;
  return {
    motion,
    substeps,
    step: motion.dt / substeps,
    steps,
    freeVibration,
    windowStart: Math.max(0, steps - window),
  };
}

/** The ground acceleration at a step, and zero after the record. */
export function groundAt({ motion: { acceleration }, substeps }: Timeline, index: number): number {
  const sample = Math.floor(index / substeps);
  const from = acceleration[sample] ?? 0;
  return from + (((acceleration[sample + 1] ?? 0) - from) / substeps) * (index - sample * substeps);
}

export const ductilityOf = ({ oscillator, yieldForce }: Trial, peak: number): number =>
  (peak * stiffnessOf(oscillator.period)) / yieldForce;

/** Infinite for an oscillator that cannot collapse. */
export const collapseDuctilityOf = (oscillator: Oscillator): number =>
  collapseDuctility(oscillator, oscillator.stabilityCoefficient);

export const collapseDisplacement = ({ oscillator, yieldForce }: Trial): number =>
  (collapseDuctilityOf(oscillator) * yieldForce) / stiffnessOf(oscillator.period);

/** h ω Δt, which is half the dashpot's coefficient times the step. */
export const dampingTerm = ({ damping, period }: Oscillator, step: number): number =>
  ((2 * Math.PI * damping) / period) * step;

/** The central difference method as Δu ← retention × Δu − gain × (f + ag). Δu is the increment in one step. */
export function centralDifference(oscillator: Oscillator, step: number): { retention: number; gain: number } {
  const damping = dampingTerm(oscillator, step);
  return { retention: (1 - damping) / (1 + damping), gain: (step * step) / (1 + damping) };
}
