// Drives a rule along a path of displacements, for ../surrogate-check.ts.

import { splat, sub } from "./f32x4";
import { GROUP_BYTES, GROUPS } from "./integrate";
import { Lanes } from "./lanes";
import { Oscillator } from "./oscillator";

/** Replaces each of `count` floats, from `path` on, by the force at that displacement. */
export function followPath<Rule extends Lanes>(oscillator: Oscillator, path: usize, count: i32): void {
  memory.fill(GROUPS, 0, GROUP_BYTES);
  const lanes = changetype<Rule>(GROUPS);
  lanes.oscillator = oscillator;
  lanes.start();
  for (let at = path; at < path + <usize>count * 4; at += 4) {
    const position = splat(load<f32>(at));
    lanes.increment = sub(position, lanes.position);
    lanes.position = position;
    if (lanes.move(position, lanes.increment)) lanes.passCorners();
    store<f32>(at, f32x4.extract_lane(lanes.force, 0));
  }
}
