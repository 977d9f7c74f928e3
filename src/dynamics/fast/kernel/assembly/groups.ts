// Steps the seated lanes through one block, and answers their alarms.

import { stepBilinear } from "./bilinear";
import { blockBytes, groundOf, windowBlock } from "./ground";
import { changeBranch } from "./peak-events";
import { alarms, changeSides, stepPeakOriented } from "./peak-oriented";
import { NEGLIGIBLE } from "./profile";
import {
  ENERGIES,
  fillVector,
  GROUP_BYTES,
  GROUP_SLOTS,
  IDLE,
  PEAK_ONLY,
  SLOT_COUNT,
  SLOTS,
  saveVector,
  seat,
  seated,
  VECTOR_BYTES,
  WINDOW,
} from "./slots";

/** `lanes` has a bit for each of the vector's two. */
function changeBranches(index: i32, lanes: i32): void {
  saveVector(index);
  for (; lanes; lanes &= lanes - 1) {
    const slot = 2 * index + ctz(lanes);
    changeBranch(seated(slot));
    if (seated(slot).finished) seat(slot, IDLE);
  }
  fillVector(index);
}

/** Two groups take turns, so that one steps while the other's change of side is still being worked out. */
function runPeakOriented(start: usize, end: usize, both: bool, sums: i32): void {
  let group = SLOTS;
  let at = start;
  let waiting = both ? start : end;
  do {
    const reached = inline.always(stepPeakOriented(group, at, end, sums));
    for (let pending = alarms; pending; ) {
      const index = ctz(pending) >> 1;
      pending &= ~(3 << (2 * index));
      const vector = group + <usize>index * VECTOR_BYTES;
      const left = inline.always(changeSides(vector));
      if (left) changeBranches(<i32>((vector - SLOTS) / VECTOR_BYTES), left);
    }
    const turns = waiting < end;
    at = select(waiting, reached, turns);
    waiting = select(reached, waiting, turns);
    group = select(2 * SLOTS + GROUP_BYTES - group, group, turns);
  } while (at < end);
}

function runSlots(start: usize, end: usize, both: bool, bilinear: bool, sums: i32): void {
  if (!bilinear) inline.always(runPeakOriented(start, end, both, sums));
  else
    for (let group = SLOTS; group <= (both ? SLOTS + GROUP_BYTES : SLOTS); group += GROUP_BYTES)
      inline.always(stepBilinear(group, start, end, sums));
}

// Each kind of sums has its own copy of the loops, with no test inside. Within one function Binaryen would merge them.

function runForPeak(start: usize, end: usize, both: bool, bilinear: bool): void {
  inline.always(runSlots(start, end, both, bilinear, PEAK_ONLY));
}

function runForEnergies(start: usize, end: usize, both: bool, bilinear: bool): void {
  inline.always(runSlots(start, end, both, bilinear, ENERGIES));
}

function runForWindow(start: usize, end: usize, both: bool, bilinear: bool): void {
  inline.always(runSlots(start, end, both, bilinear, WINDOW));
}

/** Runs the lanes in the first `count` slots. */
export function runSeated(count: i32, block: i32, bilinear: bool, measure: bool): void {
  const both = count > GROUP_SLOTS;
  const slots = both ? SLOT_COUNT : GROUP_SLOTS;
  for (let slot = count; slot < slots; slot++) seat(slot, IDLE);
  for (let index = 0; 2 * index < slots; index++) fillVector(index);
  const start = groundOf(block);
  const end = start + blockBytes(block);
  if (!measure) runForPeak(start, end, both, bilinear);
  else if (block < windowBlock) runForEnergies(start, end, both, bilinear);
  else runForWindow(start, end, both, bilinear);
  for (let index = 0; 2 * index < count; index++) saveVector(index);

  for (let slot = 0; slot < count; slot++) {
    const lane = seated(slot);
    if (abs(lane.increment) + abs(lane.force) < NEGLIGIBLE) lane.increment = lane.force = 0;
    if (!bilinear) continue;
    lane.finished = <i32>(lane.d >= lane.collapseDisplacement);
    lane.peak = lane.finished ? f64.POSITIVE_INFINITY : lane.d;
  }
}
