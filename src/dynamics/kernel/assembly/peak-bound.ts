// When a peak-oriented search can end. ../README.md derives the bound: with e the velocity less q, and
// V = e²/2 + f²/(2 ku) + ε f e, the amplitude √(2V) decays at a known rate and grows by at most the shaking.

import { Lane } from "./lane";
import { catchUp, isYielding } from "./peak-events";

/** These cover the difference between central differences and the continuous motion, down to 20 steps a period. */
const AMPLITUDE_MARGIN: f64 = 1.1;
const SHAKING_MARGIN: f64 = 1.05;
/** A look costs as much as some sixty steps. After one that fails, the next is halfway to the failure, or this far. */
const LOOK_EVERY: i32 = 768;

/** True if, from `step` on, the force can never again reach either side's peak. */
export function peakOrientedIsSettled(lane: Lane, step: i32): bool {
  if (step < lane.nextLook || isYielding(lane)) return false;
  catchUp(lane);
  const retention = lane.retention;
  // Undoes the gain's share of the damping.
  const scale = 2 / (1 + retention);
  const viscosity = scale * (1 - retention);
  const near = lane.unloading * scale;
  const far = lane.farUnloading * scale;
  const coupling = viscosity / (near + far);
  const frequency = sqrt(max(near, far));
  const cross = coupling * frequency;
  const nominal = 2 * coupling * min(near, far);
  const rate = nominal - (cross * (viscosity - nominal)) / (1 - cross);
  if (cross > 0.7 || rate < 0) return false;

  const room =
    scale *
    min(lane.nearForce * sqrt(1 / near - coupling * coupling), lane.farForce * sqrt(1 / far - coupling * coupling));
  const force = lane.force * scale;
  const velocity = lane.change + coupling * force;
  const shaking = lane.shaking();
  const first = step / shaking.steps;
  let amplitude =
    AMPLITUDE_MARGIN * (sqrt(velocity * velocity + (force * force) / near) + scale * shaking.at(first).slip);

  // The shaking is convex in the frequency, so a line between its two known values bounds it.
  const driven = frequency / sqrt(1 - cross * cross);
  const share = driven / shaking.frequency;
  const drag = viscosity / (2 * driven);
  const factor = SHAKING_MARGIN * scale * (drag + sqrt(1 + drag * drag));
  const ofWhole = factor * max(0, min(share, 2 * share - 1));
  const ofHalf = factor * min(1, max(0, 2 - 2 * share));
  const fall = 0.5 * rate * <f64>shaking.steps;
  const decay = 1 / (1 + fall + 0.5 * fall * fall);

  // Part of the first segment has passed already, so it earns no decay. Within any segment, none is counted.
  amplitude += ofWhole * shaking.at(first).whole + ofHalf * shaking.at(first).half;
  // Under segments no stronger than `harmless`, an amplitude that is below `safe` stays below the room.
  const safe = room / (2 - decay);
  const harmless = (safe * (1 - decay)) / (ofWhole + ofHalf);
  let index = first;
  let highest: f64;
  let undecided: i32;
  // The loop has one exit, or V8 would move the square roots above into it. A segment of zeros follows the last.
  do {
    const segment = shaking.at(++index);
    const rise = ofWhole * segment.whole + ofHalf * segment.half;
    const certain = <i32>(segment.mostAhead <= harmless) & <i32>(amplitude < safe);
    highest = amplitude + rise;
    amplitude = amplitude * decay + rise;
    undecided = <i32>(highest < room) & (certain ^ 1) & <i32>(index < shaking.count);
  } while (undecided);
  lane.nextLook = step + max(LOOK_EVERY, ((index - first) * shaking.steps) >> 1);
  return highest < room;
}
