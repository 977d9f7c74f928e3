// The elastic history of one period and damping. Lanes start from it at first yield.
// Time is counted in steps and displacement in units of the gain, so that Δu ← retention Δu − ag − force.

import { blockBytes, blockCount, groundOf, windowBlock } from "./ground";

/** The elastic state at a block's start. */
@unmanaged
export class Checkpoint {
  displacement: f64;
  change: f64;
  input: f64;
  speed: f64;
  windowSum: f64;
  /** The largest |u| up to this block's end. */
  peakSoFar: f64;
  /** The largest |u| from this block on. */
  peakAhead: f64;
}

/** The caller fills the first three fields. The checkpoints follow the last. */
@unmanaged
export class Profile {
  retention: f64;
  stiffness: f64;
  firstChange: f64;
  peak: f64;

  @inline
  at(block: i32): Checkpoint {
    return changetype<Checkpoint>(
      changetype<usize>(this) + offsetof<Profile>() + <usize>block * offsetof<Checkpoint>(),
    );
  }

  /** The first block in which |u| passes `displacement`, or else the last. */
  firstBlockPast(displacement: f64): i32 {
    let low = 0;
    let high = blockCount - 1;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.at(middle).peakSoFar > displacement) high = middle;
      else low = middle + 1;
    }
    return low;
  }
}

/** A decaying tail is set to rest long before it reaches the slow, denormal numbers. */
export const NEGLIGIBLE: f64 = 1e-100;

function put(first: Checkpoint, second: Checkpoint, offset: usize, pair: v128): void {
  store<f64>(changetype<usize>(first) + offset, f64x2.extract_lane(pair, 0));
  store<f64>(changetype<usize>(second) + offset, f64x2.extract_lane(pair, 1));
}

function lookAhead(profile: Profile): void {
  let peak: f64 = 0;
  for (let block = 0; block < blockCount; block++) {
    peak = max(peak, profile.at(block).peakAhead);
    profile.at(block).peakSoFar = peak;
  }
  profile.peak = peak;
  for (let block = blockCount - 2; block >= 0; block--)
    profile.at(block).peakAhead = max(profile.at(block).peakAhead, profile.at(block + 1).peakAhead);
}

/** Runs two elastic histories side by side. They may be the same one. */
export function traceProfiles(first: Profile, second: Profile): void {
  const zero = f64x2.splat(0);
  const retention = f64x2(first.retention, second.retention);
  const stiffness = f64x2(first.stiffness, second.stiffness);
  let change = f64x2(first.firstChange, second.firstChange);
  let displacement = zero;
  let input = zero;
  let speed = zero;
  let windowSum = zero;

  for (let block = 0; block < blockCount; block++) {
    const a = first.at(block);
    const b = second.at(block);
    if (block <= windowBlock) windowSum = zero;
    const moving = f64x2.gt(f64x2.add(f64x2.abs(displacement), f64x2.abs(change)), f64x2.splat(NEGLIGIBLE));
    displacement = v128.and(displacement, moving);
    change = v128.and(change, moving);
    put(a, b, offsetof<Checkpoint>("displacement"), displacement);
    put(a, b, offsetof<Checkpoint>("change"), change);
    put(a, b, offsetof<Checkpoint>("input"), input);
    put(a, b, offsetof<Checkpoint>("speed"), speed);
    put(a, b, offsetof<Checkpoint>("windowSum"), windowSum);

    let peak = f64x2.abs(displacement);
    const start = groundOf(block);
    for (let at = start, end = start + blockBytes(block); at < end; at += 8) {
      const ground = v128.load64_splat(at);
      const next = f64x2.sub(f64x2.sub(f64x2.mul(retention, change), ground), f64x2.mul(stiffness, displacement));
      const travel = f64x2.add(change, next);
      input = f64x2.add(input, f64x2.mul(ground, travel));
      speed = f64x2.add(speed, f64x2.mul(travel, travel));
      change = next;
      displacement = f64x2.add(displacement, change);
      windowSum = f64x2.add(windowSum, displacement);
      peak = f64x2.pmax(peak, f64x2.abs(displacement));
    }
    put(a, b, offsetof<Checkpoint>("peakAhead"), peak);
  }
  lookAhead(first);
  if (first !== second) lookAhead(second);
}
