// The kernel's scheduler. For each block of time it packs the lanes that are awake into full groups of slots.
// A lane wakes in the block where it first yields, and a search lane ends where it is told that it may.

import { finishBilinear, startBilinear } from "./bilinear";
import { blockCount, firstStep } from "./ground";
import { runSeated } from "./groups";
import { Lane } from "./lane";
import { finishPeakOriented, isYielding, STACK_DEPTH, startPeakOriented } from "./peak-events";
import { Checkpoint, Profile } from "./profile";
import { IDLE, SLOT_COUNT, seat } from "./slots";

export { setTimeline } from "./ground";
export { traceProfiles } from "./trace";

export const laneBytes: usize = offsetof<Lane>();
export const profileBytes: usize = offsetof<Profile>();
export const checkpointBytes: usize = offsetof<Checkpoint>();
export const stackBytes: i32 = STACK_DEPTH * 32;
export const heapStart: usize = __heap_base;
/** Lanes in one call, which keeps them in the processor's cache. */
export const mostLanes: i32 = 512;

/** The lanes that have not finished. */
const OPEN: usize = memory.data(mostLanes * 4, 4);

/** One that is at its peak goes on. */
function mayEnd(lane: Lane, block: i32, bilinear: bool): bool {
  return <f64>firstStep(block) >= lane.stopStep && (bilinear ? abs(lane.position) < lane.peak : !isYielding(lane));
}

/** Brings a lane to the start of a block in which it is awake. That may finish it. */
function wake(lane: Lane, block: i32, bilinear: bool, measure: bool): void {
  if (block === lane.firstBlock) {
    lane.startFrom(lane.profile().at(block));
    if (bilinear) startBilinear(lane);
    else startPeakOriented(lane);
  } else if (!measure && !lane.finished) {
    lane.finished = <i32>mayEnd(lane, block, bilinear);
  }
}

/** Runs one block of the first `count` open lanes, and returns how many stay open. */
function runBlock(count: i32, block: i32, bilinear: bool, measure: bool): i32 {
  let open = 0;
  let filled = 0;
  for (let i = 0; i < count; i++) {
    const lane = load<Lane>(OPEN + <usize>i * 4);
    const awake = block >= lane.firstBlock;
    if (awake) inline.always(wake(lane, block, bilinear, measure));
    if (lane.finished) continue;
    store<Lane>(OPEN + <usize>open * 4, lane);
    open++;
    if (!awake) continue;
    seat(filled++, lane);
    if (filled < SLOT_COUNT) continue;
    runSeated(filled, block, bilinear, measure);
    filled = 0;
  }
  if (filled) runSeated(filled, block, bilinear, measure);
  return open;
}

/** Runs `count` lanes of one rule. Without `measure`, only their peaks are found. */
export function run(lanes: usize, count: i32, bilinear: bool, measure: bool): void {
  memory.fill(changetype<usize>(IDLE), 0, laneBytes);
  let block = blockCount;
  for (let i = 0; i < count; i++) {
    const lane = changetype<Lane>(lanes + <usize>i * laneBytes);
    lane.firstBlock = lane.profile().firstBlockPast(lane.yieldDisplacement);
    lane.finished = 0;
    block = min(block, lane.firstBlock);
    store<Lane>(OPEN + <usize>i * 4, lane);
  }
  for (; block < blockCount && count > 0; block++) count = runBlock(count, block, bilinear, measure);
  for (let i = 0; i < count; i++) {
    const lane = load<Lane>(OPEN + <usize>i * 4);
    if (bilinear) finishBilinear(lane);
    else if (!lane.finished) finishPeakOriented(lane);
  }
}
