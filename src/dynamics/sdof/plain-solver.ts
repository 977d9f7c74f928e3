import { createSpring } from "../hysteresis/rules.ts";
import {
  centralDifference,
  collapseDisplacement,
  dragOf,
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
  /** The spring's, without P–Δ. */
  readonly force: number;
}

/** What central differences need of an oscillator's dashpot and its P–Δ. */
export class Stepping {
  retention = 0;
  gain = 0;
  /** The slope that P–Δ takes off. */
  readonly lean: number = 0;
  readonly followsTangent: boolean;
  readonly #squaredStep: number = 0;
  /** For each unit of the spring's slope. */
  readonly #drag: number = 0;

  constructor(oscillator: Oscillator, step: number, slope: number) {
    const stiffness = stiffnessOf(oscillator.period);
    ({ retention: this.retention, gain: this.gain } = centralDifference(oscillator, step));
    this.lean = (oscillator.stabilityCoefficient ?? 0) * stiffness;
    this.followsTangent = oscillator.dampingModel === "tangent";
    this.#squaredStep = step * step;
    this.#drag = dragOf(oscillator, step) / stiffness;
    if (this.followsTangent) this.follow(slope);
  }

  /** A falling branch has no damping. */
  follow(slope: number): void {
    const drag = this.#drag * Math.max(slope, 0);
    this.retention = (1 - drag) / (1 + drag);
    this.gain = this.#squaredStep / (1 + drag);
  }
}

/** One history by central differences, with integrals by the trapezoidal rule. */
export function respond(trial: Trial, timeline: Timeline, observe?: (instant: Instant) => void): Response {
  const { step, steps, windowStart } = timeline;
  const spring = createSpring(trial.oscillator, stiffnessOf(trial.oscillator.period), trial.yieldForce);
  const stepping = new Stepping(trial.oscillator, step, spring.tangent);
  const { lean, followsTangent } = stepping;
  const collapse = collapseDisplacement(trial);
  let change = (groundAt(timeline, 0) * step * step) / 2;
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
    const next = stepping.retention * change - stepping.gain * (force - lean * displacement + ground);
    velocity = (change + next) / (2 * step);
    const travel = velocity * (index === steps ? step / 2 : step);
    inputEnergy -= ground * travel;
    springWork += force * travel;
    velocitySquared += velocity * travel;
    observe?.({ time: index * step, ground, displacement, velocity, force });
    if (index === steps) break;

    change = next;
    displacement += change;
    force = spring.move(displacement);
    if (followsTangent) stepping.follow(spring.tangent);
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
  const stepping = new Stepping(trial.oscillator, step, spring.tangent);
  const { lean, followsTangent } = stepping;
  const collapse = collapseDisplacement(trial);
  const limit = Math.min(collapse, enough);
  let change = (acceleration[0] * step * step) / 2;
  let displacement = 0;
  let force = 0;
  let peak = 0;

  for (let sample = 0; sample * substeps < steps && peak < limit && !spring.hasFailed; sample++) {
    const from = sample < acceleration.length ? acceleration[sample] : 0;
    const rise = ((sample + 1 < acceleration.length ? acceleration[sample + 1] : 0) - from) / substeps;
    for (let substep = 0; substep < substeps; substep++) {
      change = stepping.retention * change - stepping.gain * (force - lean * displacement + (from + rise * substep));
      displacement += change;
      force = spring.move(displacement);
      if (followsTangent) stepping.follow(spring.tangent);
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
