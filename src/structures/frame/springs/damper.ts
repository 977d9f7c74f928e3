// A viscous damper, whose force is c |v|^α, alone or in series with a spring (Maxwell's model).

import { power } from "../../../common/numbers.ts";
import type { Spring } from "../../../dynamics/hysteresis/spring.ts";

/** A solver sets the length of the step before it moves its dampers. */
export interface Clock {
  step: number;
}

export interface DamperValues {
  readonly dashpot: number;
  readonly velocityExponent: number;
  /** Of the spring in series, or 0 without one. */
  readonly flexibility: number;
}

/** Below this speed the force is linear in the velocity, because the power law can have an infinite slope at rest. */
const LINEAR_BELOW = 1e-8;

/**
 * Each `move` is one time step, by the midpoint rule. The dashpot's force is therefore the mean of the step. Newmark's
 * method averages the forces at a step's two ends, so `move` returns the end force that gives this mean.
 */
export class Damper implements Spring {
  tangent = 0;
  readonly unloadingStiffness = 0;
  /** The mean force of the last step. */
  force = 0;
  peakForce = 0;
  private readonly values: DamperValues;
  private readonly clock: Clock;
  private deformation = 0;
  private endForce = 0;

  constructor(values: DamperValues, clock: Clock, deformation: number) {
    this.values = values;
    this.clock = clock;
    this.deformation = deformation;
  }

  move(deformation: number): number {
    const { step } = this.clock;
    const { flexibility } = this.values;
    // The step's deformation is step × velocity + flexibility × (2 × force − 2 × the last end force).
    const travel = deformation - this.deformation + 2 * flexibility * this.endForce;
    const speed = this.speedFor(Math.abs(travel));
    const force = this.forceAt(speed);
    this.tangent = 2 / (step / this.slopeAt(speed, force) + 2 * flexibility);
    this.force = Math.sign(travel) * force;
    this.peakForce = Math.max(this.peakForce, force);
    this.endForce = 2 * this.force - this.endForce;
    this.deformation = deformation;
    return this.endForce;
  }

  copy(): Damper {
    const copy = new Damper(this.values, this.clock, this.deformation);
    copy.peakForce = this.peakForce;
    copy.endForce = this.endForce;
    return copy;
  }

  private forceAt(speed: number): number {
    const { dashpot, velocityExponent } = this.values;
    return dashpot * speed * power(Math.max(speed, LINEAR_BELOW), velocityExponent - 1);
  }

  private slopeAt(speed: number, force: number): number {
    return speed > LINEAR_BELOW
      ? (this.values.velocityExponent * force) / speed
      : this.forceAt(LINEAR_BELOW) / LINEAR_BELOW;
  }

  /**
   * Solves step × speed + 2 × flexibility × force = travel. On logarithmic axes the left side is convex above the linear
   * range, so Newton's method on those axes falls to the root from above, and never passes it.
   */
  private speedFor(travel: number): number {
    const { step } = this.clock;
    const { flexibility, velocityExponent } = this.values;
    let speed = travel / step;
    if (flexibility === 0) return speed;
    const ifLinear = travel / (step + 2 * flexibility * this.slopeAt(0, 0));
    if (ifLinear <= LINEAR_BELOW) return ifLinear;
    for (let i = 0; i < 100; i++) {
      const [slip, stretch] = [step * speed, 2 * flexibility * this.forceAt(speed)];
      const ratio = travel / (slip + stretch);
      if (ratio > 1 - 1e-14) break;
      speed *= power(ratio, (slip + stretch) / (slip + velocityExponent * stretch));
    }
    return speed;
  }
}
