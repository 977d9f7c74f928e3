// One pass over the record for each oscillator. It solves the elastic history, from which the others start, and
// estimates the force that the rest of the record can cause. ../README.md derives that estimate.

import { BAND_DAMPING, LOWEST_BAND, PEAK_FACTOR, TANGENT_DAMPING_SHARE } from "../../../search/coarse-tuning";
import { add, div, line, mul, pmax, power, splat, sub } from "./f32x4";
import { BLOCK } from "./ground";
import { Checkpoint, Oscillator } from "./oscillator";

function firstLane(value: v128): f32 {
  return f32x4.extract_lane(value, 0);
}

function largest(value: v128): f32 {
  const pairs = pmax(value, f32x4.shuffle(value, value, 2, 3, 0, 1));
  return firstLane(pmax(pairs, f32x4.shuffle(pairs, pairs, 1, 0, 3, 2)));
}

function integrate(oscillator: Oscillator, ground: usize, blocks: i32, frequencies: v128, damping: f32): void {
  const mass = firstLane(oscillator.mass);
  const retention = (mass - damping) / (mass + damping);
  const gain = firstLane(oscillator.stiffness) / (mass + damping);
  const stiffness = gain * (firstLane(oscillator.initialSlope) - firstLane(oscillator.stability));
  const bandDamping = mul(splat(<f32>BAND_DAMPING), frequencies);
  const bandRetention = div(sub(splat(1), bandDamping), add(splat(1), bandDamping));
  const bandGain = div(mul(frequencies, frequencies), add(splat(1), bandDamping));
  let position: f32 = 0;
  let increment: f32 = 0;
  let peak = splat(0);
  let forces = splat(0);
  let rises = splat(0);
  for (let block = 0, at = ground; block < blocks; block++) {
    const checkpoint = oscillator.at(block);
    checkpoint.position = position;
    checkpoint.increment = increment;
    checkpoint.peak = firstLane(peak);
    let ofForces = splat(0);
    let ofRises = splat(0);
    for (const end = at + <usize>BLOCK * 4; at < end; at += 4) {
      increment = retention * increment - gain * load<f32>(at) - stiffness * position;
      position += increment;
      peak = pmax(peak, splat(abs(position)));
      rises = sub(sub(mul(bandRetention, rises), mul(bandGain, v128.load32_splat(at))), mul(bandGain, forces));
      forces = add(forces, rises);
      ofForces = line(ofForces, forces, forces);
      ofRises = line(ofRises, rises, rises);
    }
    checkpoint.bands = div(add(ofForces, div(ofRises, mul(frequencies, frequencies))), splat(<f32>BLOCK));
  }
}

/** `decay` is the exponent by which a squared amplitude falls in one block. */
function estimateForceAhead(oscillator: Oscillator, blocks: i32, frequencies: v128, decay: f32): void {
  const kept: f32 = 1 / (1 + decay + (decay * decay) / 2);
  const weight = mul(frequencies, splat(2 * <f32>BAND_DAMPING * <f32>BLOCK * kept * (1 + decay / 2)));
  const factor = <f32>PEAK_FACTOR * firstLane(oscillator.forceAheadFactor);
  let meanSquare = splat(0);
  let highest = splat(0);
  oscillator.at(blocks).forceAhead = 0;
  for (let block = blocks - 1; block >= 0; block--) {
    const checkpoint = oscillator.at(block);
    meanSquare = line(mul(splat(kept), meanSquare), weight, checkpoint.bands);
    highest = pmax(highest, pmax(meanSquare, checkpoint.bands));
    checkpoint.forceAhead = factor * sqrt(largest(highest));
  }
}

/** Completes an oscillator and its `blocks` + 1 checkpoints. They are copied from `sameHistory`, unless that is 0. */
export function solveElastic(
  oscillator: Oscillator,
  sameHistory: usize,
  ground: usize,
  blocks: i32,
  hasTangentDamping: bool,
): void {
  const slope = firstLane(oscillator.initialSlope);
  const damping = firstLane(oscillator.damping);
  oscillator.mass = line(splat(1), oscillator.stiffness, splat(slope / 12));
  oscillator.retention = div(sub(oscillator.mass, oscillator.damping), add(oscillator.mass, oscillator.damping));
  oscillator.gain = div(oscillator.stiffness, add(oscillator.mass, oscillator.damping));
  if (sameHistory) {
    const bytes = <usize>(blocks + 1) * offsetof<Checkpoint>();
    memory.copy(changetype<usize>(oscillator.at(0)), sameHistory + offsetof<Oscillator>(), bytes);
    return;
  }
  const shares = power(splat(sqrt(slope) / <f32>LOWEST_BAND), f32x4(0, 1.0 / 3, 2.0 / 3, 1));
  const frequencies = mul(shares, splat(<f32>LOWEST_BAND * sqrt(firstLane(oscillator.stiffness))));
  integrate(oscillator, ground, blocks, frequencies, hasTangentDamping ? damping * slope : damping);
  estimateForceAhead(
    oscillator,
    blocks,
    frequencies,
    2 * <f32>BLOCK * damping * (hasTangentDamping ? <f32>TANGENT_DAMPING_SHARE : 1),
  );
}
