// A spring as the fast solver sees it: a straight line, and the range in which that holds.

import type { Branch, RuleSpring, Spring } from "../../../dynamics/hysteresis/spring.ts";

export interface Line extends Branch {
  /** The point through which it passes. */
  deformation: number;
  force: number;
  row: number;
  /** The force of the part's old line at that point, less the spring's. */
  excess: number;
  /** The largest excess that counts as none. */
  tolerance: number;
}

/** Its numbers start as fractions, so that V8 keeps them as doubles. */
export const newLine = (): Line => ({
  low: 0.5,
  high: 0.5,
  slope: 0.5,
  intercept: 0.5,
  direction: 0,
  curved: undefined,
  deformation: 0.5,
  force: 0.5,
  row: 0,
  excess: 0.5,
  tolerance: 0.5,
});

/** Gives a line a slope that is not the spring's own. It then holds at no other point, so the spring is asked at each. */
export function approximate(line: Line, slope: number): void {
  line.slope = slope;
  line.low = Infinity;
  line.high = -Infinity;
}

/** From a spring that has just been moved. A falling branch is taken as level, which keeps the matrix positive definite. */
export function readLine(spring: Spring | RuleSpring, deformation: number, force: number, line: Line): void {
  const hasBranches = "describe" in spring;
  if (hasBranches) spring.describe(line);
  if (!hasBranches || line.curved || line.slope < 0) approximate(line, Math.max(spring.tangent, 0));
  line.deformation = deformation;
  line.force = force;
}
