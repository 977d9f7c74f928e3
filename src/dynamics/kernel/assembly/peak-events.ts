// The peak-oriented rule's changes of branch, one lane at a time. Between them the vector loop computes
//   force = min(force + A Δu, B u + C),
// and calls here when the force falls below zero or u passes D.

import { Lane } from "./lane";
import { Checkpoint } from "./profile";
import { A, B, C, CHANGE, clearSlot, D, DISPLACEMENT, FORCE, GAIN, SLOTS } from "./slots";

/** Loading along a line or unloading from it: the minimum serves both, so a reversal needs no event. */
const RELOADING: i32 = 0;
/** Loading where a reversal must be seen. A is so steep that any reversal sends the force below zero. */
const WATCHED: i32 = 1;
/** Unloading from a watched branch. */
const UNLOADING: i32 = 2;
const STEEP: f64 = 1e200;

/** Inner points that one side can hold. */
export const STACK_DEPTH: i32 = 1024;

export function startPeakOriented(lane: Lane): void {
  if (lane.displacement < 0) {
    lane.displacement = -lane.displacement;
    lane.change = -lane.change;
    lane.gain = -lane.gain;
  }
  const stiffness = lane.unloading;
  lane.force = stiffness * lane.displacement;
  lane.nearPeak = lane.farPeak = lane.end = lane.d = lane.yieldDisplacement;
  lane.nearForce = lane.farForce = stiffness * lane.yieldDisplacement;
  lane.farUnloading = lane.slope = lane.a = lane.b = stiffness;
  lane.intercept = lane.c = 0;
  lane.nearStack = <usize>lane.stackAddress;
  lane.farStack = lane.nearStack + <usize>STACK_DEPTH * 16;
  lane.nearDepth = lane.farDepth = lane.onBackbone = 0;
  // Inner points from before first yield are forgotten at yield, so none need be seen.
  lane.state = RELOADING;
}

function setPeak(lane: Lane, displacement: f64, force: f64): void {
  const degraded = Math.exp(-lane.unloadingExponent * Math.log(displacement / lane.yieldDisplacement));
  lane.nearPeak = displacement;
  lane.nearForce = force;
  lane.unloading = max(lane.profile().stiffness * degraded, force / displacement);
  lane.peak = max(lane.peak, displacement);
}

export function finishPeakOriented(lane: Lane): void {
  if (lane.state === WATCHED && lane.onBackbone) setPeak(lane, lane.displacement, lane.force);
}

/**
 * True if the force can never again reach either side's peak. docs/performance.md derives the bound: with
 * V = v²/2 + f²/(2 ku) + ε f v, the amplitude √(2V) decays at a known rate and grows by at most |ag|.
 */
export function peakOrientedIsSettled(lane: Lane, elastic: Checkpoint): bool {
  if (lane.state === WATCHED && lane.onBackbone) return false;
  const profile = lane.profile();
  // Undoes the gain's share of the damping, to leave forces × step².
  const scale = 2 / (1 + profile.retention);
  const viscosity = profile.viscosity();
  const near = lane.unloading * scale;
  const far = lane.farUnloading * scale;
  const coupling = viscosity / (near + far);
  const cross = coupling * sqrt(max(near, far));
  const nominal = 2 * coupling * min(near, far);
  const rate = nominal - (cross * (viscosity - nominal)) / (1 - cross);
  if (cross > 0.7 || rate < 0) return false;

  const force = lane.force * scale;
  const velocity = lane.change + coupling * force;
  const amplitude = sqrt(velocity * velocity + (force * force) / near);
  const ahead = rate > 0 ? min(elastic.impulseAhead, (elastic.shakingAhead * viscosity) / rate) : elastic.impulseAhead;
  const room = min(
    lane.nearForce * sqrt(1 / near - coupling * coupling),
    lane.farForce * sqrt(1 / far - coupling * coupling),
  );
  // The margin covers the difference between central differences and the continuous motion.
  return 1.1 * amplitude + 1.05 * scale * ahead < room * scale;
}

/** Aims at the latest inner point that lies ahead, or else at the peak. */
function reload(lane: Lane, displacement: f64, force: f64): void {
  let end = lane.nearPeak;
  let endForce = lane.nearForce;
  for (; lane.nearDepth > 0; lane.nearDepth--) {
    const point = lane.nearStack + <usize>(lane.nearDepth - 1) * 16;
    if (load<f64>(point) <= displacement) continue;
    end = load<f64>(point);
    endForce = load<f64>(point, 8);
    break;
  }
  lane.slope = (endForce - force) / (end - displacement);
  lane.intercept = force - lane.slope * displacement;
  lane.end = end;
}

function swapSides(lane: Lane): void {
  const peak = lane.nearPeak;
  const force = lane.nearForce;
  const unloading = lane.unloading;
  lane.nearPeak = lane.farPeak;
  lane.nearForce = lane.farForce;
  lane.unloading = lane.farUnloading;
  lane.farPeak = peak;
  lane.farForce = force;
  lane.farUnloading = unloading;
}

/** Remembers the last reversal on the side being left, and swaps the stacks. False if that side's is full. */
function swapStacks(lane: Lane): bool {
  const stack = lane.nearStack;
  let depth = lane.nearDepth;
  if (lane.state === UNLOADING && !lane.onBackbone) {
    if (depth === STACK_DEPTH) return false;
    store<f64>(stack + <usize>depth * 16, lane.reversal);
    store<f64>(stack + <usize>depth * 16, lane.reversalForce, 8);
    depth++;
  }
  lane.nearStack = lane.farStack;
  lane.nearDepth = lane.farDepth;
  lane.farStack = stack;
  lane.farDepth = depth;
  return true;
}

function abandon(lane: Lane, slot: i32, peak: f64): void {
  lane.peak = peak;
  lane.finished = 1;
  clearSlot(slot);
}

export function changeBranch(lane: Lane, slot: i32): void {
  const at = SLOTS + <usize>slot * 8;
  let displacement = load<f64>(at + DISPLACEMENT);
  let force = load<f64>(at + FORCE);
  const change = load<f64>(at + CHANGE);

  if (lane.state === WATCHED && change < 0) {
    lane.reversal = displacement - change;
    lane.reversalForce = lane.intercept + lane.slope * lane.reversal;
    if (lane.onBackbone) setPeak(lane, lane.reversal, lane.reversalForce);
    lane.state = UNLOADING;
    force = lane.reversalForce + lane.unloading * change;
  }
  if (lane.state !== WATCHED && force < 0) {
    const zero = force / lane.unloading - displacement;
    const innerLoops = lane.stackAddress > 0 && lane.peak > lane.yieldDisplacement;
    if (innerLoops && !swapStacks(lane)) {
      abandon(lane, slot, f64.NaN);
      return;
    }
    swapSides(lane);
    inline.always(reload(lane, zero, 0));
    lane.state = innerLoops ? WATCHED : RELOADING;
    lane.onBackbone = 0;
    displacement = -displacement;
    force = lane.intercept + lane.slope * displacement;
    store<f64>(at + DISPLACEMENT, displacement);
    store<f64>(at + CHANGE, -change);
    store<f64>(at + GAIN, -load<f64>(at + GAIN));
  }
  if (lane.state === UNLOADING && displacement > lane.reversal) lane.state = WATCHED;
  while (lane.state !== UNLOADING && displacement > lane.end) {
    if (lane.onBackbone) {
      abandon(lane, slot, f64.POSITIVE_INFINITY);
      return;
    }
    if (lane.nearDepth > 0 && lane.end < lane.nearPeak) {
      reload(lane, lane.end, lane.intercept + lane.slope * lane.end);
    } else {
      const stiffness = lane.profile().stiffness;
      lane.slope = lane.postYieldRatio * stiffness;
      lane.intercept = (stiffness - lane.slope) * lane.yieldDisplacement;
      lane.end = lane.collapseDisplacement;
      lane.nearDepth = lane.farDepth = 0;
      lane.onBackbone = 1;
      lane.state = WATCHED;
    }
  }

  const unloading = lane.state === UNLOADING;
  if (lane.state === WATCHED) force = lane.intercept + lane.slope * displacement;
  store<f64>(at + FORCE, force);
  store<f64>(at + A, lane.state === WATCHED ? STEEP : lane.unloading);
  store<f64>(at + B, unloading ? lane.unloading : lane.slope);
  store<f64>(at + C, unloading ? lane.reversalForce - lane.unloading * lane.reversal : lane.intercept);
  store<f64>(at + D, unloading ? lane.reversal : lane.end);
}
