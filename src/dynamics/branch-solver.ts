// The plain solver's history, for a spring that describes its straight branches. It is asked only where one ends.

import { createSpring } from "./hysteresis/rules.ts";
import type { Branch } from "./hysteresis/spring.ts";
import { collapseDisplacement, groundAt, type Response, stiffnessOf, type Timeline, type Trial } from "./oscillator.ts";
import { peakDisplacement, respond, Stepping } from "./plain-solver.ts";

/** A history between two steps. Its sums are of the move over two steps, which is the velocity times twice the step. */
class Progress {
  displacement = 0;
  change = 0;
  peak = 0;
  sample = 0;
  substep = 0;
  byGround = 0;
  byForce = 0;
  squares = 0;
  windowSum = 0;
}

/** Steps on until the next step would leave the branch. That step's `change` is worked out, but not yet added. */
function coast(now: Progress, branch: Branch, { retention, gain, lean }: Stepping, timeline: Timeline): boolean {
  const { low, high, heading, slope, intercept } = branch;
  const { substeps } = timeline;
  const { acceleration } = timeline.motion;
  const [samples, windowStart] = [timeline.steps / substeps, timeline.windowStart / substeps];
  const stiffness = gain * (slope - lean);
  // Adding zero tells V8 that each is a number.
  let displacement = now.displacement + 0;
  let change = now.change + 0;
  let peak = now.peak + 0;
  let byGround = now.byGround + 0;
  let byForce = now.byForce + 0;
  let squares = now.squares + 0;
  let windowSum = now.windowSum + 0;
  let { sample, substep } = now;
  record: for (; sample < samples; sample++, substep = 0) {
    const from = sample < acceleration.length ? acceleration[sample] : 0;
    const rise = ((sample + 1 < acceleration.length ? acceleration[sample + 1] : 0) - from) / substeps;
    for (; substep < substeps; substep++) {
      const ground = from + rise * substep;
      const before = change;
      change = retention * change - gain * (intercept + ground) - stiffness * displacement;
      const move = before + change;
      byGround += ground * move;
      byForce += (intercept + slope * displacement) * move;
      squares += move * move;
      const next = displacement + change;
      if (sample >= windowStart) windowSum += next;
      if (next < low || next >= high || heading * change < 0) break record;
      displacement = next;
      if (Math.abs(next) > peak) peak = Math.abs(next);
    }
  }
  now.displacement = displacement;
  now.change = change;
  now.peak = peak;
  now.sample = sample;
  now.substep = substep + 1;
  now.byGround = byGround;
  now.byForce = byForce;
  now.squares = squares;
  now.windowSum = windowSum;
  return sample < samples;
}

/** Undefined for any other spring. */
function byBranches(trial: Trial, timeline: Timeline): Response | undefined {
  const { step, steps, windowStart } = timeline;
  const spring = createSpring(trial.oscillator, stiffnessOf(trial.oscillator.period), trial.yieldForce);
  if (!spring.describe) return undefined;
  const stepping = new Stepping(trial.oscillator, step, spring.tangent);
  const collapse = collapseDisplacement(trial);
  const branch: Branch = { low: 0, high: 0, slope: 0, intercept: 0, heading: 0 };
  const now = new Progress();
  now.change = (timeline.motion.acceleration[0] * step * step) / 2;
  while (now.peak < collapse && !spring.hasFailed) {
    spring.describe(branch);
    branch.low = Math.max(branch.low, -collapse);
    branch.high = Math.min(branch.high, collapse);
    if (!coast(now, branch, stepping, timeline)) break;
    spring.move(now.displacement);
    now.displacement += now.change;
    spring.move(now.displacement);
    now.peak = Math.max(now.peak, Math.abs(now.displacement));
    if (stepping.followsTangent) stepping.follow(spring.tangent);
  }
  const [ground, force] = [groundAt(timeline, steps), spring.move(now.displacement)];
  const move =
    (1 + stepping.retention) * now.change - stepping.gain * (force - stepping.lean * now.displacement + ground);
  return {
    peakDisplacement: now.peak >= collapse || spring.hasFailed ? Infinity : now.peak,
    endDisplacement: now.displacement,
    endVelocity: move / (2 * step),
    endForce: force,
    unloadingStiffness: spring.unloadingStiffness,
    meanDisplacement: now.windowSum / (steps - windowStart),
    inputEnergy: -(now.byGround + (ground * move) / 2) / 2,
    springWork: (now.byForce + (force * move) / 2) / 2,
    velocitySquared: (now.squares + (move * move) / 2) / (4 * step),
    spring,
  };
}

export const respondByBranches = (trial: Trial, timeline: Timeline): Response =>
  byBranches(trial, timeline) ?? respond(trial, timeline);

export const peakByBranches = (trial: Trial, timeline: Timeline): number =>
  byBranches(trial, timeline)?.peakDisplacement ?? peakDisplacement(trial, timeline);
