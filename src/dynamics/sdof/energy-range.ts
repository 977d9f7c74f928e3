// Where the energy that is left at the end of a history could take an oscillator of any rule, under any P–Δ.
// A copy of its spring is swung to and fro with no damping.

import { square } from "../../common/numbers.ts";
import { copyOf, type Spring } from "../hysteresis/spring.ts";

export interface Swings {
  /** Whether they pass the limit, or break the spring. */
  readonly passes: boolean;
  /** Where the force was last zero, and how far apart all the places that it reached are. */
  readonly rest: number;
  readonly span: number;
  /** How far a whole cycle moves it on. */
  readonly drift: number;
  /** Whether they stay on one straight line. */
  readonly isLinear: boolean;
}

export interface Start {
  readonly displacement: number;
  readonly velocity: number;
  /** The slope that P–Δ takes off. */
  readonly lean: number;
  /** A size that the swings are not much below. */
  readonly amplitude: number;
  readonly limit: number;
}

const SWINGS = 3;
/** Moves start at this share of the amplitude, and grow, since a soft branch may carry a swing much further. */
const MOVE = { first: 1 / 16, growth: 1.05 };

export function swingsOf(end: Spring, { lean, amplitude, limit, ...start }: Start): Swings {
  let spring = copyOf(end);
  let { displacement } = start;
  let force = spring.move(displacement) - lean * displacement;
  let kinetic = square(start.velocity) / 2;
  let direction = Math.sign(start.velocity) || -Math.sign(force) || 1;
  let [rest, low, high, isLinear] = [displacement, displacement, displacement, true];
  let firstTurn = displacement;

  for (let swing = 0, size = MOVE.first * amplitude; swing < SWINGS; size *= MOVE.growth) {
    const tried = copyOf(spring);
    const beyond = tried.move(displacement + direction * size) - lean * (displacement + direction * size);
    // Along the move, the force against it is `against` + `slope` × the distance.
    const [against, slope] = [direction * force, (direction * (beyond - force)) / size];
    const work = size * (against + (slope * size) / 2);
    const isLast = work >= kinetic;
    const root = Math.sqrt(Math.max(0, square(against) + 2 * slope * kinetic));
    const distance = !isLast
      ? size
      : against > 0
        ? (2 * kinetic) / (against + root)
        : slope > 0
          ? (root - against) / slope
          : 0;
    if (against < 0 && against + slope * distance >= 0) rest = displacement - (direction * against) / slope;
    displacement += direction * distance;
    if (!isLast) spring = tried;
    force = spring.move(displacement) - lean * displacement;
    [low, high] = [Math.min(low, displacement), Math.max(high, displacement)];
    isLinear &&= Math.abs(spring.tangent / end.tangent - 1) < 1e-9;
    if (!(Math.abs(displacement) <= limit) || spring.hasFailed)
      return { passes: true, rest, span: high - low, drift: 0, isLinear: false };
    kinetic = isLast ? 0 : kinetic - work;
    if (isLast && swing === 0) firstTurn = displacement;
    if (isLast) [swing, direction, size] = [swing + 1, -direction, MOVE.first * amplitude];
  }
  return { passes: false, rest, span: high - low, drift: Math.abs(displacement - firstTurn), isLinear };
}
