// The kernel's scheduler. For each block of time it packs the running lanes into the slots. A lane starts in the block
// where it first yields. If only its peak is wanted, it may stop at its `stopStep`.

import { finishBilinear, startBilinear } from "./bilinear";
import { Checkpoint, ElasticHistory } from "./elastic-history";
import { blockCount, firstStep } from "./ground";
import { runAssigned } from "./groups";
import { Lane } from "./lane";
import { finishPeakOriented, isYielding, STACK_DEPTH, startPeakOriented } from "./peak-oriented-events";
import { assign, EMPTY_LANE, SLOT_COUNT } from "./slots";

export { solveElastic } from "./elastic";
export { setTimeline } from "./ground";

export const laneBytes: usize = offsetof<Lane>();
export const elasticBytes: usize = offsetof<ElasticHistory>();
export const checkpointBytes: usize = offsetof<Checkpoint>();
export const stackBytes: i32 = STACK_DEPTH * 32;
export const heapStart: usize = __heap_base;
/** This many lanes in one call fit in the processor's cache. */
export const maxLanes: i32 = 512;

/** The lanes that have not finished. */
const RUNNING: usize = memory.data(maxLanes * 4, 4);

/** A lane that is setting a new peak continues. */
function mayStop(lane: Lane, block: i32, bilinear: bool): bool {
  return <f64>firstStep(block) >= lane.stopStep && (bilinear ? abs(lane.position) < lane.peak : !isYielding(lane));
}

/** Starts a lane in its first block, or stops it in a later one. */
function beginBlock(lane: Lane, block: i32, bilinear: bool, withIntegrals: bool): void {
  if (block === lane.firstBlock) {
    lane.startFrom(lane.elastic().at(block));
    if (bilinear) startBilinear(lane);
    else startPeakOriented(lane);
  } else if (!withIntegrals && !lane.finished) {
    lane.finished = <i32>mayStop(lane, block, bilinear);
  }
}

/** Runs one block of the `count` running lanes, and returns how many are left. */
function runBlock(count: i32, block: i32, bilinear: bool, withIntegrals: bool): i32 {
  let running = 0;
  let filled = 0;
  for (let i = 0; i < count; i++) {
    const lane = load<Lane>(RUNNING + <usize>i * 4);
    const hasStarted = block >= lane.firstBlock;
    if (hasStarted) inline.always(beginBlock(lane, block, bilinear, withIntegrals));
    if (lane.finished) continue;
    store<Lane>(RUNNING + <usize>running * 4, lane);
    running++;
    if (!hasStarted) continue;
    assign(filled++, lane);
    if (filled < SLOT_COUNT) continue;
    runAssigned(filled, block, bilinear, withIntegrals);
    filled = 0;
  }
  if (filled) runAssigned(filled, block, bilinear, withIntegrals);
  return running;
}

/** Runs `count` lanes of one rule. Without `withIntegrals`, only their peaks are found. */
export function run(lanes: usize, count: i32, bilinear: bool, withIntegrals: bool): void {
  memory.fill(changetype<usize>(EMPTY_LANE), 0, laneBytes);
  let block = blockCount;
  for (let i = 0; i < count; i++) {
    const lane = changetype<Lane>(lanes + <usize>i * laneBytes);
    lane.firstBlock = lane.elastic().firstBlockPast(lane.yieldDisplacement);
    lane.finished = 0;
    block = min(block, lane.firstBlock);
    store<Lane>(RUNNING + <usize>i * 4, lane);
  }
  for (; block < blockCount && count > 0; block++) count = runBlock(count, block, bilinear, withIntegrals);
  for (let i = 0; i < count; i++) {
    const lane = load<Lane>(RUNNING + <usize>i * 4);
    if (bilinear) finishBilinear(lane);
    else if (!lane.finished) finishPeakOriented(lane);
  }
}
