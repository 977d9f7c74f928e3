// Steps the lanes in the slots through one block, and handles their changes of branch.

import { stepBilinear } from "./bilinear";
import { NEGLIGIBLE } from "./elastic-history";
import { blockBytes, groundBlock, windowBlock } from "./ground";
import { changeSides, events, stepPeakOriented } from "./peak-oriented";
import { changeBranch } from "./peak-oriented-events";
import {
  assign,
  EMPTY_LANE,
  ENERGIES,
  fillVector,
  GROUP_BYTES,
  GROUP_SLOTS,
  laneIn,
  PEAK_ONLY,
  SLOT_COUNT,
  SLOTS,
  saveVector,
  VECTOR_BYTES,
  WINDOW,
} from "./slots";

/** `lanes` has one bit for each of the vector's two lanes. */
function changeBranches(index: i32, lanes: i32): void {
  saveVector(index);
  for (; lanes; lanes &= lanes - 1) {
    const slot = 2 * index + ctz(lanes);
    changeBranch(laneIn(slot));
    if (laneIn(slot).finished) assign(slot, EMPTY_LANE);
  }
  fillVector(index);
}

/** Two groups alternate, so the processor can step one while it finishes the other's change of side. */
function runPeakOriented(start: usize, end: usize, twoGroups: bool, outputs: i32): void {
  let group = SLOTS;
  let at = start;
  let waiting = twoGroups ? start : end;
  do {
    const reached = inline.always(stepPeakOriented(group, at, end, outputs));
    for (let pending = events; pending; ) {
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

function runSlots(start: usize, end: usize, twoGroups: bool, bilinear: bool, outputs: i32): void {
  if (!bilinear) inline.always(runPeakOriented(start, end, twoGroups, outputs));
  else
    for (let group = SLOTS; group <= (twoGroups ? SLOTS + GROUP_BYTES : SLOTS); group += GROUP_BYTES)
      inline.always(stepBilinear(group, start, end, outputs));
}

// Each set of outputs has its own copy of the loops, with no test inside. In one function Binaryen would merge them.

function runForPeak(start: usize, end: usize, twoGroups: bool, bilinear: bool): void {
  inline.always(runSlots(start, end, twoGroups, bilinear, PEAK_ONLY));
}

function runForEnergies(start: usize, end: usize, twoGroups: bool, bilinear: bool): void {
  inline.always(runSlots(start, end, twoGroups, bilinear, ENERGIES));
}

function runForWindow(start: usize, end: usize, twoGroups: bool, bilinear: bool): void {
  inline.always(runSlots(start, end, twoGroups, bilinear, WINDOW));
}

/** Runs the lanes in the first `count` slots. */
export function runAssigned(count: i32, block: i32, bilinear: bool, withIntegrals: bool): void {
  const twoGroups = count > GROUP_SLOTS;
  const slots = twoGroups ? SLOT_COUNT : GROUP_SLOTS;
  for (let slot = count; slot < slots; slot++) assign(slot, EMPTY_LANE);
  for (let index = 0; 2 * index < slots; index++) fillVector(index);
  const start = groundBlock(block);
  const end = start + blockBytes(block);
  if (!withIntegrals) runForPeak(start, end, twoGroups, bilinear);
  else if (block < windowBlock) runForEnergies(start, end, twoGroups, bilinear);
  else runForWindow(start, end, twoGroups, bilinear);
  for (let index = 0; 2 * index < count; index++) saveVector(index);

  for (let slot = 0; slot < count; slot++) {
    const lane = laneIn(slot);
    if (abs(lane.increment) + abs(lane.force) < NEGLIGIBLE) lane.increment = lane.force = 0;
    if (!bilinear) continue;
    lane.finished = <i32>(lane.d >= lane.collapseDisplacement);
    lane.peak = lane.finished ? f64.POSITIVE_INFINITY : lane.d;
  }
}
