// Steps many quads together, so that each works while the others wait for their results. Those that pass a corner are
// noted without a branch, and mended after the step.

import { all, along, any, below, both, least, minus, most, over, pick, plus, size, times, unless } from "./fours";
import { BLOCK } from "./ground";
import { Quad } from "./quad";

/** Room for the largest rule. */
export const QUAD_BYTES: usize = 496;
/** So many fit in the processor's first cache. */
export const MOST_QUADS: i32 = 48;
export const QUADS: usize = memory.data(MOST_QUADS * <i32>QUAD_BYTES, 64);
/** The addresses of those that run in this block. */
const AWAKE: usize = memory.data(MOST_QUADS * 4, 4);

/** A history is near its peak within this share of it. */
const NEAR: f32 = 0.85;

function quadAt(index: i32): Quad {
  return changetype<Quad>(QUADS + <usize>index * QUAD_BYTES);
}

/** Starts it at the last checkpoint up to which all four are linear. */
function prepare(quad: Quad, blocks: i32): void {
  const setting = quad.setting;
  let block = 0;
  for (let high = blocks - 1; block < high; ) {
    const middle = (block + high + 1) >> 1;
    if (any(below(setting.linearReach, times(quad.scale, all(setting.at(middle).peak))))) high = middle - 1;
    else block = middle;
  }
  const checkpoint = setting.at(block);
  quad.firstBlock = block;
  quad.position = times(quad.scale, all(checkpoint.position));
  quad.increment = times(quad.scale, all(checkpoint.increment));
  quad.peak = times(quad.scale, all(checkpoint.peak));
  quad.force = times(setting.firstSlope, quad.position);
  quad.lastForce = minus(quad.force, times(setting.firstSlope, quad.increment));
  quad.high = all(0);
  quad.busyFor = all(0);
}

function nextIncrement(quad: Quad, shaking: v128, hasTangentDamping: bool): v128 {
  const setting = quad.setting;
  const push = plus(minus(times(quad.scale, shaking), times(setting.stability, quad.position)), quad.force);
  if (!hasTangentDamping) return minus(times(setting.retention, quad.increment), times(setting.gain, push));
  const slope = over(minus(quad.force, quad.lastForce), quad.increment);
  const drag = times(setting.drag, both(below(all(0), slope), least(slope, times(all(2), setting.firstSlope))));
  return over(
    minus(times(minus(setting.mass, drag), quad.increment), times(setting.stiffness, push)),
    plus(setting.mass, drag),
  );
}

function stepBlock<Rule extends Quad>(ground: usize, awakeEnd: usize, hasTangentDamping: bool): void {
  for (let at = ground; at < ground + <usize>BLOCK * 4; at += 4) {
    const shaking = v128.load32_splat(at);
    let awake = AWAKE;
    // A bit for each quad, the last lowest. A list in memory would hold up the loads that follow it.
    let cornered: u64 = 0;
    do {
      const quad = load<Rule>(awake);
      const force = quad.force;
      const increment = inline.always(nextIncrement(quad, shaking, hasTangentDamping));
      const position = plus(quad.position, increment);
      const isCornered = quad.move(position, increment);
      if (hasTangentDamping) quad.lastForce = force;
      quad.increment = increment;
      quad.position = position;
      quad.high = most(quad.high, size(position));
      cornered = 2 * cornered + <u64>isCornered;
      awake += 4;
    } while (awake < awakeEnd);
    for (; cornered; cornered &= cornered - 1) load<Rule>(awakeEnd - 4 - 4 * <usize>ctz(cornered)).passCorners();
  }
}

// Each kind of dashpot has its own copy of the loop.

function stepWithInitial<Rule extends Quad>(ground: usize, awakeEnd: usize): void {
  inline.always(stepBlock<Rule>(ground, awakeEnd, false));
}

function stepWithTangent<Rule extends Quad>(ground: usize, awakeEnd: usize): void {
  inline.always(stepBlock<Rule>(ground, awakeEnd, true));
}

/** Takes note of a block's peaks, and ends the quad if the shaking to come is too weak to raise any of them. */
function review(quad: Quad, next: i32, blocks: i32): void {
  const setting = quad.setting;
  const peak = most(quad.peak, quad.high);
  const stood = below(quad.peak, setting.collapseDuctility);
  // One that is no number any more counts as fallen, which sends the solver to look.
  const stands = both(below(peak, setting.collapseDuctility), f32x4.eq(quad.position, quad.position));
  const room = times(least(peak, all(1)), minus(all(1), over(peak, setting.collapseDuctility)));
  // The force is taken half a step back, where the velocity is known.
  const net = minus(
    along(quad.force, times(all(-0.5), setting.firstSlope), quad.increment),
    times(setting.stability, quad.position),
  );
  const kinetic = over(times(setting.firstSlope, times(quad.increment, quad.increment)), setting.stiffness);
  const isCalm = below(along(f32x4.sqrt(along(kinetic, net, net)), quad.scale, all(setting.at(next).forceAhead)), room);

  const isLow = below(quad.high, times(all(NEAR), peak));
  const isBusy = unless(isLow, stood);
  quad.busyFor = pick(isBusy, all(<f32>next), quad.busyFor);
  if (any(isBusy)) quad.lastBlock = max(quad.lastBlock, min(blocks, next + 1));
  quad.peak = pick(stands, peak, all(f32.POSITIVE_INFINITY));
  quad.high = all(0);
  if (!any(unless(isCalm, stands))) quad.lastBlock = 0;
}

export function march<Rule extends Quad>(count: i32, ground: usize, blocks: i32, hasTangentDamping: bool): void {
  if (offsetof<Rule>() > QUAD_BYTES) ERROR("QUAD_BYTES is too small for this rule");
  let block = blocks;
  for (let i = 0; i < count; i++) {
    prepare(quadAt(i), blocks);
    changetype<Rule>(quadAt(i)).start();
    block = min(block, quadAt(i).firstBlock);
  }
  for (let isOpen = true; isOpen; block++) {
    let awakeEnd = AWAKE;
    isOpen = false;
    for (let i = 0; i < count; i++) {
      const quad = quadAt(i);
      if (block >= quad.lastBlock) continue;
      isOpen = true;
      if (block < quad.firstBlock) continue;
      store<Quad>(awakeEnd, quad);
      awakeEnd += 4;
    }
    if (awakeEnd === AWAKE) continue;
    const start = ground + <usize>(block * BLOCK) * 4;
    if (hasTangentDamping) stepWithTangent<Rule>(start, awakeEnd);
    else stepWithInitial<Rule>(start, awakeEnd);
    for (let awake = AWAKE; awake < awakeEnd; awake += 4) review(load<Quad>(awake), block + 1, blocks);
  }
}
