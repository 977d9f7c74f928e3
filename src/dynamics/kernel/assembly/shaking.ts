// How hard the rest of the record can drive any spring near one frequency. ../README.md derives the bound.
// The ground motion is split as ag = slow − q′: the slow part acts as a force, and the fast part only through q,
// its velocity. Together they raise an amplitude at no more than √(slow² + ω² q²).

import { samples, steps, substeps } from "./ground";

/** The split lies at this share of the elastic frequency, near that of a spring that has yielded. */
const SPLIT: f64 = 0.8;
/** Keeps the filters off denormal numbers where the record is zero. */
const FLOOR: f64 = 1e-30;

/** A stretch of some samples. */
@unmanaged
export class Segment {
  /** The integral of √(slow² + ω² q²), at the elastic frequency and at half of it. */
  whole: f64;
  half: f64;
  /** The largest `whole` from here on. */
  mostAhead: f64;
  /** The most by which a step's Δu can differ from the velocity less q, apart from the spring's share. */
  slip: f64;
}

/** The caller fills the first two fields. The segments follow the last, and then one of zeros. */
@unmanaged
export class Shaking {
  /** In radians per step. */
  frequency: f64;
  /** In one segment. */
  samples: f64;
  count: i32;
  steps: i32;

  @inline
  at(index: i32): Segment {
    return changetype<Segment>(changetype<usize>(this) + offsetof<Shaking>() + <usize>index * offsetof<Segment>());
  }
}

/**
 * `slow` is the mean of a forward and a backward first-order filter, and q is their difference over twice the
 * filter's rate. The trapezoidal rule keeps that exact for ground motion that is linear between samples.
 * `scratch` holds one double for each sample.
 */
export function traceShaking(shaking: Shaking, scratch: usize): void {
  const last = steps / substeps;
  const interval = <f64>substeps;
  const rate = SPLIT * shaking.frequency;
  const weight = (rate * interval) / (2 + rate * interval);
  const kept = 1 - 2 * weight;

  let backward: f64 = 0;
  store<f64>(scratch + <usize>last * 8, 0);
  for (let i = last - 1; i >= 0; i--) {
    const at = samples + <usize>i * 8;
    backward = kept * backward + (weight * (load<f64>(at) + load<f64>(at, 8)) + FLOOR);
    store<f64>(scratch + <usize>i * 8, backward);
  }

  const length = <i32>shaking.samples;
  shaking.count = (last + length - 1) / length;
  shaking.steps = length * substeps;
  // The sum and the difference of the filters stand for slow and q, so these weights carry the halves.
  const reach = f64x2(1 / (SPLIT * SPLIT), 0.25 / (SPLIT * SPLIT));
  let forward: f64 = 0;
  let ground = load<f64>(samples);
  let fast = ground - backward / 2;
  let drive = driveOf(backward, backward, reach);
  let gap = abs(backward);
  for (let index = 0, i = 0; index < shaking.count; index++) {
    let total = f64x2.splat(0);
    let bends: f64 = 0;
    let widest = f64x2(gap, abs(ground));
    for (const end = min(last, i + length); i < end; ) {
      i++;
      const next = load<f64>(samples + <usize>i * 8);
      forward = kept * forward + (weight * (ground + next) + FLOOR);
      backward = load<f64>(scratch + <usize>i * 8);
      const nextDrive = driveOf(backward + forward, backward - forward, reach);
      const nextFast = next - (backward + forward) * 0.5;
      total = f64x2.add(total, f64x2.add(drive, nextDrive));
      bends += abs(nextFast - fast);
      gap = abs(backward - forward);
      widest = f64x2.pmax(widest, f64x2(gap, abs(next)));
      ground = next;
      fast = nextFast;
      drive = nextDrive;
    }
    // Between samples q is a parabola, which leaves its chord by at most an eighth of this, and a twelfth on average.
    const bulge = bends * interval;
    const bulgeDrive = (shaking.frequency * bulge * interval) / 12;
    const segment = shaking.at(index);
    segment.whole = f64x2.extract_lane(total, 0) * interval * 0.25 + bulgeDrive;
    segment.half = f64x2.extract_lane(total, 1) * interval * 0.25 + bulgeDrive * 0.5;
    segment.slip = f64x2.extract_lane(widest, 0) / (2 * rate) + bulge * 0.125 + f64x2.extract_lane(widest, 1) * 0.5;
  }

  memory.fill(changetype<usize>(shaking.at(shaking.count)), 0, offsetof<Segment>());
  let most: f64 = 0;
  for (let index = shaking.count - 1; index >= 0; index--) {
    most = max(most, shaking.at(index).whole);
    shaking.at(index).mostAhead = most;
  }
}

function driveOf(sum: f64, difference: f64, reach: v128): v128 {
  return f64x2.sqrt(f64x2.add(f64x2.splat(sum * sum), f64x2.mul(reach, f64x2.splat(difference * difference))));
}
