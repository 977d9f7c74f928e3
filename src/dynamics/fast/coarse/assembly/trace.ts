// One pass over the record for each oscillator. It follows the linear history, from which all others start, and
// judges the shaking to come. ../README.md derives that estimate.

import { all, along, minus, most, over, plus, raised, times } from "./fours";
import { BLOCK } from "./ground";
import { Checkpoint, Setting } from "./setting";

/** The bands lie evenly from the first frequency down to this share of the elastic one. */
const LOWEST_BAND: f32 = 0.3;
const BAND_DAMPING: f32 = 0.2;
/** The largest amplitude of an oscillator over the root mean square that its band's shaking gives it. */
const CREST: f32 = 3;
/** A dashpot that follows the tangent may do as little as this share. */
const TANGENT_SHARE: f32 = 0.25;

function first(value: v128): f32 {
  return f32x4.extract_lane(value, 0);
}

function largest(value: v128): f32 {
  const pairs = most(value, f32x4.shuffle(value, value, 2, 3, 0, 1));
  return first(most(pairs, f32x4.shuffle(pairs, pairs, 1, 0, 3, 2)));
}

function follow(setting: Setting, ground: usize, blocks: i32, frequencies: v128, drag: f32): void {
  const mass = first(setting.mass);
  const retention = (mass - drag) / (mass + drag);
  const gain = first(setting.stiffness) / (mass + drag);
  const stiffness = gain * (first(setting.firstSlope) - first(setting.stability));
  const bandDrag = times(all(BAND_DAMPING), frequencies);
  const bandRetention = over(minus(all(1), bandDrag), plus(all(1), bandDrag));
  const bandGain = over(times(frequencies, frequencies), plus(all(1), bandDrag));
  let position: f32 = 0;
  let increment: f32 = 0;
  let peak = all(0);
  let forces = all(0);
  let rises = all(0);
  for (let block = 0, at = ground; block < blocks; block++) {
    const checkpoint = setting.at(block);
    checkpoint.position = position;
    checkpoint.increment = increment;
    checkpoint.peak = first(peak);
    let ofForces = all(0);
    let ofRises = all(0);
    for (const end = at + <usize>BLOCK * 4; at < end; at += 4) {
      increment = retention * increment - gain * load<f32>(at) - stiffness * position;
      position += increment;
      peak = most(peak, all(abs(position)));
      rises = minus(
        minus(times(bandRetention, rises), times(bandGain, v128.load32_splat(at))),
        times(bandGain, forces),
      );
      forces = plus(forces, rises);
      ofForces = along(ofForces, forces, forces);
      ofRises = along(ofRises, rises, rises);
    }
    checkpoint.bands = over(plus(ofForces, over(ofRises, times(frequencies, frequencies))), all(<f32>BLOCK));
  }
}

/** `decay` is that of an amplitude's square, over one block. */
function lookAhead(setting: Setting, blocks: i32, frequencies: v128, decay: f32): void {
  const kept: f32 = 1 / (1 + decay + (decay * decay) / 2);
  const weight = times(frequencies, all(2 * BAND_DAMPING * <f32>BLOCK * kept * (1 + decay / 2)));
  const factor = CREST * first(setting.caution);
  let gathered = all(0);
  let highest = all(0);
  setting.at(blocks).forceAhead = 0;
  for (let block = blocks - 1; block >= 0; block--) {
    const checkpoint = setting.at(block);
    gathered = along(times(all(kept), gathered), weight, checkpoint.bands);
    highest = most(highest, most(gathered, checkpoint.bands));
    checkpoint.forceAhead = factor * sqrt(largest(highest));
  }
}

/** Fills in the rest of a setting, and its `blocks` + 1 checkpoints. `twin` is 0, or a setting that has the same ones. */
export function trace(setting: Setting, twin: usize, ground: usize, blocks: i32, hasTangentDamping: bool): void {
  const slope = first(setting.firstSlope);
  const drag = first(setting.drag);
  setting.mass = along(all(1), setting.stiffness, all(slope / 12));
  setting.retention = over(minus(setting.mass, setting.drag), plus(setting.mass, setting.drag));
  setting.gain = over(setting.stiffness, plus(setting.mass, setting.drag));
  if (twin) {
    const bytes = <usize>(blocks + 1) * offsetof<Checkpoint>();
    memory.copy(changetype<usize>(setting.at(0)), twin + offsetof<Setting>(), bytes);
    return;
  }
  const shares = raised(all(sqrt(slope) / LOWEST_BAND), f32x4(0, 1.0 / 3, 2.0 / 3, 1));
  const frequencies = times(shares, all(LOWEST_BAND * sqrt(first(setting.stiffness))));
  follow(setting, ground, blocks, frequencies, hasTangentDamping ? drag * slope : drag);
  lookAhead(setting, blocks, frequencies, 2 * <f32>BLOCK * drag * (hasTangentDamping ? TANGENT_SHARE : 1));
}
