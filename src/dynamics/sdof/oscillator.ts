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
  /** P–Δ takes this share of the elastic force k u off the spring's. The period and the strength are without it. */
  readonly stabilityCoefficient?: number;
  /** With `tangent`, the dashpot is in proportion to the spring's present slope. */
  readonly dampingModel?: "initial" | "tangent";
};

/** Whether its spring and a constant dashpot are all that it has. */
export const isBare = ({ stabilityCoefficient, dampingModel }: Oscillator): boolean =>
  !stabilityCoefficient && dampingModel !== "tangent";

/** The kernel's loop for it. None has P–Δ or tangent damping. */
export const loopOf = (oscillator: Oscillator): Rule["kernel"] =>
  isBare(oscillator) ? rules[oscillator.model].kernel : undefined;

/** An oscillator at one strength, in m/s². */
export interface Trial {
  readonly oscillator: Oscillator;
  readonly yieldForce: number;
  /** Where only its peak is wanted, a step after which that is not likely to rise. A solver may end there. */
  readonly until?: number;
}

/** A whole history. Energies are per unit mass. Past a collapse the peak is infinite and the rest has no meaning. */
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
  /** The spring as the history left it, unless that ran on the kernel. */
  readonly spring?: Spring;
}

/** Runs histories under one motion at one time step. The plain solver and the kernel both are one. */
export interface Solver {
  /** The peak displacement if the spring never yielded, and without P–Δ. */
  elasticPeaks(oscillators: readonly Oscillator[]): number[];
  /** Peak displacements alone, infinite where the oscillator collapses. */
  peaks(trials: readonly Trial[]): number[];
  responses(trials: readonly Trial[]): Response[];
}

/** The steps of a history: the record, divided, and then free vibration. */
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
 * How many times finer a step must be at lighter damping. A step shifts the period as its square, and the error in
 * phase builds up over the cycles that the structure remembers: 1 / (2π h), or all that the record holds.
 */
export function refinementFor(damping: number, period: number, seconds: number): number {
  const remembered = Math.min(seconds / period, 1 / (2 * Math.PI * damping));
  return damping >= LIGHT_DAMPING ? 1 : Math.max(1, Math.sqrt(remembered * 2 * Math.PI * LIGHT_DAMPING));
}

/** Every swing moves a smooth spring a little, and where it leans outwards they all add up. */
export const creeps = ({ model, postYieldRatio, stabilityCoefficient = 0 }: Oscillator): boolean =>
  isSmooth(model) && postYieldRatio < stabilityCoefficient;

/** Whether weak shaking leaves its peak as it is. With next to no damping, that can build up for ever. */
export const calmsDown = (oscillator: Oscillator): boolean =>
  oscillator.damping >= LIGHT_DAMPING && !creeps(oscillator);

/** A dashpot that follows the tangent does so one step late, which is an error of the first order. */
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

/** As a ductility. It is infinite for one that cannot collapse. */
export const collapseOf = (oscillator: Oscillator): number =>
  collapseDuctility(oscillator, oscillator.stabilityCoefficient);

export const collapseDisplacement = ({ oscillator, yieldForce }: Trial): number =>
  (collapseOf(oscillator) * yieldForce) / stiffnessOf(oscillator.period);

/** h ω Δt, which is half the dashpot's coefficient times the step. */
export const dragOf = ({ damping, period }: Oscillator, step: number): number =>
  ((2 * Math.PI * damping) / period) * step;

/** Central differences as Δu ← retention × Δu − gain × (f + ag), with Δu the change over one step. */
export function centralDifference(oscillator: Oscillator, step: number): { retention: number; gain: number } {
  const drag = dragOf(oscillator, step);
  return { retention: (1 - drag) / (1 + drag), gain: (step * step) / (1 + drag) };
}
