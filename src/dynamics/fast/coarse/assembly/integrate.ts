// Central differences for many groups of lanes, interleaved to hide the latency of each step. A group that passes a
// corner of its rule is marked during the step, and corrected after it.

import { NEAR_PEAK } from "../../../search/coarse-tuning";
import { add, and, any, blend, clear, div, line, lt, magnitude, mul, pmax, pmin, splat, sub } from "./f32x4";
import { BLOCK } from "./ground";
import { Lanes } from "./lanes";

/** Enough for the largest rule. */
export const GROUP_BYTES: usize = 496;
/** This many fit in the processor's L1 cache. */
export const MAX_GROUPS: i32 = 48;
export const GROUPS: usize = memory.data(MAX_GROUPS * <i32>GROUP_BYTES, 64);
/** The addresses of the groups that run in this block. */
const RUNNING: usize = memory.data(MAX_GROUPS * 4, 4);

function lanesAt(index: i32): Lanes {
  return changetype<Lanes>(GROUPS + <usize>index * GROUP_BYTES);
}

/** Starts from the last checkpoint at which all four lanes are still elastic. */
function startFromElastic(lanes: Lanes, blocks: i32): void {
  const oscillator = lanes.oscillator;
  let block = 0;
  for (let last = blocks - 1; block < last; ) {
    const middle = (block + last + 1) >> 1;
    if (any(lt(oscillator.elasticLimit, mul(lanes.scale, splat(oscillator.at(middle).peak))))) last = middle - 1;
    else block = middle;
  }
  const checkpoint = oscillator.at(block);
  lanes.firstBlock = block;
  lanes.position = mul(lanes.scale, splat(checkpoint.position));
  lanes.increment = mul(lanes.scale, splat(checkpoint.increment));
  lanes.peak = mul(lanes.scale, splat(checkpoint.peak));
  lanes.force = mul(oscillator.initialSlope, lanes.position);
  lanes.lastForce = sub(lanes.force, mul(oscillator.initialSlope, lanes.increment));
  lanes.blockPeak = splat(0);
  lanes.activeBlocks = splat(0);
}

function nextIncrement(lanes: Lanes, acceleration: v128, hasTangentDamping: bool): v128 {
  const oscillator = lanes.oscillator;
  const force = add(sub(mul(lanes.scale, acceleration), mul(oscillator.stability, lanes.position)), lanes.force);
  if (!hasTangentDamping) return sub(mul(oscillator.retention, lanes.increment), mul(oscillator.gain, force));
  const slope = div(sub(lanes.force, lanes.lastForce), lanes.increment);
  const damping = mul(
    oscillator.damping,
    and(lt(splat(0), slope), pmin(slope, mul(splat(2), oscillator.initialSlope))),
  );
  return div(
    sub(mul(sub(oscillator.mass, damping), lanes.increment), mul(oscillator.stiffness, force)),
    add(oscillator.mass, damping),
  );
}

function stepBlock<Rule extends Lanes>(ground: usize, runningEnd: usize, hasTangentDamping: bool): void {
  for (let at = ground; at < ground + <usize>BLOCK * 4; at += 4) {
    const acceleration = v128.load32_splat(at);
    let entry = RUNNING;
    // One bit for each group, with the last group lowest. A list in memory would stall the loads after it.
    let atCorner: u64 = 0;
    do {
      const lanes = load<Rule>(entry);
      const force = lanes.force;
      const increment = inline.always(nextIncrement(lanes, acceleration, hasTangentDamping));
      const position = add(lanes.position, increment);
      const isAtCorner = lanes.move(position, increment);
      if (hasTangentDamping) lanes.lastForce = force;
      lanes.increment = increment;
      lanes.position = position;
      lanes.blockPeak = pmax(lanes.blockPeak, magnitude(position));
      atCorner = 2 * atCorner + <u64>isAtCorner;
      entry += 4;
    } while (entry < runningEnd);
    for (; atCorner; atCorner &= atCorner - 1) load<Rule>(runningEnd - 4 - 4 * <usize>ctz(atCorner)).passCorners();
  }
}

// Each kind of dashpot has its own copy of the loop.

function stepWithInitial<Rule extends Lanes>(ground: usize, runningEnd: usize): void {
  inline.always(stepBlock<Rule>(ground, runningEnd, false));
}

function stepWithTangent<Rule extends Lanes>(ground: usize, runningEnd: usize): void {
  inline.always(stepBlock<Rule>(ground, runningEnd, true));
}

/** Updates the peaks, and stops the group if the remaining shaking is too weak to raise any. See ../README.md. */
function endBlock(lanes: Lanes, next: i32, blocks: i32): void {
  const oscillator = lanes.oscillator;
  const peak = pmax(lanes.peak, lanes.blockPeak);
  const wasStanding = lt(lanes.peak, oscillator.collapseDuctility);
  // NaN counts as a collapse, so the search will check it with the exact solver.
  const isStanding = and(lt(peak, oscillator.collapseDuctility), f32x4.eq(lanes.position, lanes.position));
  const capacity = mul(pmin(peak, splat(1)), sub(splat(1), div(peak, oscillator.collapseDuctility)));
  // The force is taken half a step back, where the velocity is known.
  const net = sub(
    line(lanes.force, mul(splat(-0.5), oscillator.initialSlope), lanes.increment),
    mul(oscillator.stability, lanes.position),
  );
  const kinetic = div(mul(oscillator.initialSlope, mul(lanes.increment, lanes.increment)), oscillator.stiffness);
  const cannotPassPeak = lt(
    line(f32x4.sqrt(line(kinetic, net, net)), lanes.scale, splat(oscillator.at(next).forceAhead)),
    capacity,
  );

  const isLow = lt(lanes.blockPeak, mul(splat(<f32>NEAR_PEAK), peak));
  const isActive = clear(isLow, wasStanding);
  lanes.activeBlocks = blend(isActive, splat(<f32>next), lanes.activeBlocks);
  if (any(isActive)) lanes.lastBlock = max(lanes.lastBlock, min(blocks, next + 1));
  lanes.peak = blend(isStanding, peak, splat(f32.POSITIVE_INFINITY));
  lanes.blockPeak = splat(0);
  if (!any(clear(cannotPassPeak, isStanding))) lanes.lastBlock = 0;
}

export function integrate<Rule extends Lanes>(count: i32, ground: usize, blocks: i32, hasTangentDamping: bool): void {
  if (offsetof<Rule>() > GROUP_BYTES) ERROR("GROUP_BYTES is too small for this rule");
  let block = blocks;
  for (let i = 0; i < count; i++) {
    startFromElastic(lanesAt(i), blocks);
    changetype<Rule>(lanesAt(i)).start();
    block = min(block, lanesAt(i).firstBlock);
  }
  for (let anyUnfinished = true; anyUnfinished; block++) {
    let runningEnd = RUNNING;
    anyUnfinished = false;
    for (let i = 0; i < count; i++) {
      const lanes = lanesAt(i);
      if (block >= lanes.lastBlock) continue;
      anyUnfinished = true;
      if (block < lanes.firstBlock) continue;
      store<Lanes>(runningEnd, lanes);
      runningEnd += 4;
    }
    if (runningEnd === RUNNING) continue;
    const start = ground + <usize>(block * BLOCK) * 4;
    if (hasTangentDamping) stepWithTangent<Rule>(start, runningEnd);
    else stepWithInitial<Rule>(start, runningEnd);
    for (let entry = RUNNING; entry < runningEnd; entry += 4) endBlock(load<Lanes>(entry), block + 1, blocks);
  }
}
