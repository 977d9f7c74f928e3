// The kernel's scheduler. For each block of time it packs the lanes that are awake into full groups of slots.
// A lane wakes in the block where it first yields, and a search lane ends once its peak is certain.

import { bilinearIsSettled, startBilinear, stepBilinear } from "./bilinear";
import { blockCount, GROUND, loadBlock, windowBlock } from "./ground";
import { Lane } from "./lane";
import { changeBranch, finishPeakOriented, peakOrientedIsSettled, STACK_DEPTH, startPeakOriented } from "./peak-events";
import { alarms, stepPeakOriented } from "./peak-oriented";
import { Checkpoint, NEGLIGIBLE, Profile } from "./profile";
import { clearSlot, fillSlot, SLOT_COUNT, saveSlot } from "./slots";

export { setTimeline } from "./ground";
export { traceProfiles } from "./profile";

export const laneBytes: usize = offsetof<Lane>();
export const profileBytes: usize = offsetof<Profile>();
export const checkpointBytes: usize = offsetof<Checkpoint>();
export const stackBytes: i32 = STACK_DEPTH * 32;
export const heapStart: usize = __heap_base;

/** The lanes in the slots. */
const SEATED: usize = memory.data(SLOT_COUNT * 4, 4);

function seated(slot: i32): Lane {
  return load<Lane>(SEATED + <usize>slot * 4);
}

function runPeakOriented(count: i32, end: usize, measure: bool, wide: bool): void {
  for (let at = GROUND; at < end; ) {
    at = inline.always(stepPeakOriented(at, end, measure, wide));
    for (let pending = inline.always(alarms()) & ((1 << count) - 1); pending; pending &= pending - 1) {
      const lane = seated(ctz(pending));
      if (!lane.finished) inline.always(changeBranch(lane, ctz(pending)));
    }
  }
}

function runRule(count: i32, end: usize, bilinear: bool, measure: bool, wide: bool): void {
  if (bilinear) inline.always(stepBilinear(end, measure, wide));
  else inline.always(runPeakOriented(count, end, measure, wide));
}

/** Inlining makes a loop of its own for each pair of flags, with no test of them inside. */
function runSlots(count: i32, end: usize, bilinear: bool, measure: bool): void {
  const wide = count > SLOT_COUNT / 2;
  if (measure && wide) inline.always(runRule(count, end, bilinear, true, true));
  else if (measure) inline.always(runRule(count, end, bilinear, true, false));
  else if (wide) inline.always(runRule(count, end, bilinear, false, true));
  else inline.always(runRule(count, end, bilinear, false, false));
}

function runGroup(count: i32, end: usize, bilinear: bool, measure: bool): void {
  for (let slot = 0; slot < SLOT_COUNT; slot++) {
    if (slot < count) fillSlot(slot, seated(slot));
    else clearSlot(slot);
  }
  runSlots(count, end, bilinear, measure);

  for (let slot = 0; slot < count; slot++) {
    const lane = seated(slot);
    saveSlot(slot, lane);
    if (abs(lane.change) < NEGLIGIBLE && abs(lane.force) < NEGLIGIBLE) lane.change = lane.force = 0;
    if (!bilinear) continue;
    lane.finished = <i32>(lane.d >= lane.collapseDisplacement);
    lane.peak = lane.finished ? f64.POSITIVE_INFINITY : lane.d;
  }
}

/** Brings a lane to a block's start. False if it has nothing to do there. */
function wake(lane: Lane, block: i32, bilinear: bool, measure: bool): bool {
  if (lane.finished || block < lane.firstBlock) return false;
  const elastic = lane.profile().at(block);
  if (block === lane.firstBlock) {
    lane.startFrom(elastic);
    if (bilinear) startBilinear(lane);
    else startPeakOriented(lane);
  } else if (!measure) {
    lane.finished = <i32>(bilinear ? bilinearIsSettled(lane, elastic) : peakOrientedIsSettled(lane, elastic));
  }
  if (block === windowBlock) lane.windowSum = 0;
  return !lane.finished;
}

/** Runs `count` lanes of one rule. Without `measure`, only their peaks are found. */
export function run(lanes: usize, count: i32, bilinear: bool, measure: bool): void {
  const last = lanes + <usize>count * laneBytes;
  for (let address = lanes; address < last; address += laneBytes) {
    const lane = changetype<Lane>(address);
    lane.firstBlock = lane.profile().firstBlockPast(lane.yieldDisplacement);
    lane.finished = 0;
  }
  for (let block = 0; block < blockCount; block++) {
    let end: usize = 0;
    let filled = 0;
    for (let address = lanes; address < last; address += laneBytes) {
      if (!wake(changetype<Lane>(address), block, bilinear, measure)) continue;
      if (!end) end = loadBlock(block);
      store<usize>(SEATED + <usize>filled * 4, address);
      if (++filled < SLOT_COUNT) continue;
      runGroup(filled, end, bilinear, measure);
      filled = 0;
    }
    if (filled) runGroup(filled, end, bilinear, measure);
  }
  for (let address = lanes; address < last; address += laneBytes) {
    const lane = changetype<Lane>(address);
    if (bilinear) lane.force += lane.a * lane.displacement;
    else if (!lane.finished) finishPeakOriented(lane);
  }
}
