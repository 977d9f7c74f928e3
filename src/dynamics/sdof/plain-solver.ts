// The reference solver: the central difference method (Chopra, Dynamics of Structures, section 5.3).

import { createSpring } from "../hysteresis/rules.ts";
import {
  centralDifference,
  collapseDisplacement,
  dampingTerm,
  groundAt,
  type Oscillator,
  type Response,
  type Solver,
  stiffnessOf,
  type Timeline,
  type Trial,
} from "./oscillator.ts";

export interface Instant {
  readonly time: number;
  readonly ground: number;
  readonly displacement: number;
  readonly velocity: number;
  /** The spring's force, without P–Δ. */
  readonly force: number;
}

/** The coefficients of a step. With tangent damping they change with the spring's slope. */
export class StepCoefficients {
  retention = 0;
  gain = 0;
  /** The stiffness that P–Δ subtracts. */
  readonly geometricStiffness: number = 0;
  readonly hasTangentDamping: boolean;
  readonly #squaredStep: number = 0;
  readonly #dampingPerSlope: number = 0;

  constructor(oscillator: Oscillator, step: number, slope: number) {
    const stiffness = stiffnessOf(oscillator.period);
    ({ retention: this.retention, gain: this.gain } = centralDifference(oscillator, step));
    this.geometricStiffness = (oscillator.stabilityCoefficient ?? 0) * stiffness;
    this.hasTangentDamping = oscillator.dampingModel === "tangent";
    this.#squaredStep = step * step;
    this.#dampingPerSlope = dampingTerm(oscillator, step) / stiffness;
    if (this.hasTangentDamping) this.setSlope(slope);
  }

  /** A falling branch has no damping. */
  setSlope(slope: number): void {
    const damping = this.#dampingPerSlope * Math.max(slope, 0);
    this.retention = (1 - damping) / (1 + damping);
    this.gain = this.#squaredStep / (1 + damping);
  }
}

/** Solves one history. Integrals use the trapezoidal rule. */
export function respond(trial: Trial, timeline: Timeline, observe?: (instant: Instant) => void): Response {
  const { step, steps, windowStart } = timeline;
  const spring = createSpring(trial.oscillator, stiffnessOf(trial.oscillator.period), trial.yieldForce);
  const coefficients = new StepCoefficients(trial.oscillator, step, spring.tangent);
  const { geometricStiffness, hasTangentDamping } = coefficients;
  const collapse = collapseDisplacement(trial);
  let increment = (groundAt(timeline, 0) * step * step) / 2;
  let displacement = 0;
  let force = 0;
  let peak = 0;
  let windowSum = 0;
  let inputEnergy = 0;
  let springWork = 0;
  let velocitySquared = 0;
  let velocity = 0;

  for (let index = 0; peak < collapse && !spring.hasFailed; index++) {
    const ground = groundAt(timeline, index);
    const next =
      coefficients.retention * increment - coefficients.gain * (force - geometricStiffness * displacement + ground);
    velocity = (increment + next) / (2 * step);
    const travel = velocity * (index === steps ? step / 2 : step);
    inputEnergy -= ground * travel;
    springWork += force * travel;
    velocitySquared += velocity * travel;
    observe?.({ time: index * step, ground, displacement, velocity, force });
    if (index === steps) break;

    increment = next;
    displacement += increment;
    force = spring.move(displacement);
    if (hasTangentDamping) coefficients.setSlope(spring.tangent);
    peak = Math.max(peak, Math.abs(displacement));
    if (index >= windowStart) windowSum += displacement;
  }
  return {
    peakDisplacement: peak >= collapse || spring.hasFailed ? Number.POSITIVE_INFINITY : peak,
    endDisplacement: displacement,
    endVelocity: velocity,
    endForce: force,
    unloadingStiffness: spring.unloadingStiffness,
    meanDisplacement: windowSum / (steps - windowStart),
    inputEnergy,
    springWork,
    velocitySquared,
    spring,
  };
}

/** The peak alone, which is all that a strength search needs. The history ends early once it passes `enough`. */
export function peakDisplacement(trial: Trial, timeline: Timeline, enough: number = Number.POSITIVE_INFINITY): number {
  const { step, steps, substeps } = timeline;
  const { acceleration } = timeline.motion;
  const spring = createSpring(trial.oscillator, stiffnessOf(trial.oscillator.period), trial.yieldForce);
  const coefficients = new StepCoefficients(trial.oscillator, step, spring.tangent);
  const { geometricStiffness, hasTangentDamping } = coefficients;
  const collapse = collapseDisplacement(trial);
  const limit = Math.min(collapse, enough);
  let increment = (acceleration[0] * step * step) / 2;
  let displacement = 0;
  let force = 0;
  let peak = 0;

  for (let sample = 0; sample * substeps < steps && peak < limit && !spring.hasFailed; sample++) {
    const from = sample < acceleration.length ? acceleration[sample] : 0;
    const rise = ((sample + 1 < acceleration.length ? acceleration[sample + 1] : 0) - from) / substeps;
    for (let substep = 0; substep < substeps; substep++) {
      increment =
        coefficients.retention * increment -
        coefficients.gain * (force - geometricStiffness * displacement + (from + rise * substep));
      displacement += increment;
      force = spring.move(displacement);
      if (hasTangentDamping) coefficients.setSlope(spring.tangent);
      if (Math.abs(displacement) > peak) peak = Math.abs(displacement);
    }
  }
  return peak >= collapse || spring.hasFailed ? Number.POSITIVE_INFINITY : peak;
}

export function plainSolver(timeline: Timeline): Solver {
  return {
    elasticPeaks: (oscillators) =>
      oscillators.map((each) =>
        peakDisplacement(
          { oscillator: { ...each, model: "elastic", stabilityCoefficient: 0 }, yieldForce: 1 },
          timeline,
        ),
      ),
    peaks: (trials) => trials.map((trial) => peakDisplacement(trial, timeline)),
    responses: (trials) => trials.map((trial) => respond(trial, timeline)),
  };
}
