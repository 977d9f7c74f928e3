// Follows a copy of a spring through three undamped half cycles, by the balance of work and kinetic energy. That shows
// how far the remaining energy could take an oscillator of any rule, with any P–Δ.

import { square } from "../../common/numbers.ts";
import { copyOf, type Spring } from "../hysteresis/spring.ts";

export interface Cycles {
  /** Whether the displacement passes the limit, or the spring fails. */
  readonly passesLimit: boolean;
  /** The last displacement at zero force, and the range of all displacements. */
  readonly rest: number;
  readonly span: number;
  /** The net displacement in one full cycle. */
  readonly drift: number;
  readonly isLinear: boolean;
}

export interface Start {
  readonly displacement: number;
  readonly velocity: number;
  readonly geometricStiffness: number;
  /** A rough lower bound on the amplitude. */
  readonly amplitude: number;
  readonly limit: number;
}

const HALF_CYCLES = 3;
/** Steps start at this share of the amplitude. They grow, since a soft branch may be far longer. */
const STEP = { first: 1 / 16, growth: 1.05 };

/** The distance at which the work against a linear force equals `kinetic`. */
function stoppingDistance(kinetic: number, force: number, slope: number): number {
  const root = Math.sqrt(Math.max(0, square(force) + 2 * slope * kinetic));
  if (force > 0) return (2 * kinetic) / (force + root);
  return slope > 0 ? (root - force) / slope : 0;
}

export function undampedCycles(end: Spring, { geometricStiffness, amplitude, limit, ...start }: Start): Cycles {
  let spring = copyOf(end);
  let { displacement } = start;
  let force = spring.move(displacement) - geometricStiffness * displacement;
  let kinetic = square(start.velocity) / 2;
  let direction = Math.sign(start.velocity) || -Math.sign(force) || 1;
  let [rest, low, high, isLinear] = [displacement, displacement, displacement, true];
  let firstTurn = displacement;

  for (let halfCycle = 0, size = STEP.first * amplitude; halfCycle < HALF_CYCLES; size *= STEP.growth) {
    const trial = copyOf(spring);
    const beyond = trial.move(displacement + direction * size) - geometricStiffness * (displacement + direction * size);
    // Within the step, the resisting force is `resistance` + `slope` × the distance.
    const [resistance, slope] = [direction * force, (direction * (beyond - force)) / size];
    const work = size * (resistance + (slope * size) / 2);
    const isLast = work >= kinetic;
    const distance = isLast ? stoppingDistance(kinetic, resistance, slope) : size;
    if (resistance < 0 && resistance + slope * distance >= 0) rest = displacement - (direction * resistance) / slope;
    displacement += direction * distance;
    if (!isLast) spring = trial;
    force = spring.move(displacement) - geometricStiffness * displacement;
    [low, high] = [Math.min(low, displacement), Math.max(high, displacement)];
    isLinear &&= Math.abs(spring.tangent / end.tangent - 1) < 1e-9;
    if (!(Math.abs(displacement) <= limit) || spring.hasFailed)
      return { passesLimit: true, rest, span: high - low, drift: 0, isLinear: false };
    kinetic = isLast ? 0 : kinetic - work;
    if (isLast && halfCycle === 0) firstTurn = displacement;
    if (isLast) [halfCycle, direction, size] = [halfCycle + 1, -direction, STEP.first * amplitude];
  }
  return { passesLimit: false, rest, span: high - low, drift: Math.abs(displacement - firstTurn), isLinear };
}
