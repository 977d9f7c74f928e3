// The peak-oriented rule's changes of branch on the backbone and in inner loops. This is scalar code, for one lane.

import { Lane } from "./lane";

/** Reloading towards the peak, or unloading from that line. The minimum of the two lines serves for both. */
const RELOADING: i32 = 0;
/** Loading where a reversal must raise an event. A is so steep that any reversal makes the force negative. */
const LOADING: i32 = 1;
/** Unloading after LOADING. */
const UNLOADING: i32 = 2;
const STEEP: f64 = 1e200;
/** The backbone is followed in segments up to this many times the displacement, which limits rounding error. */
const HORIZON: f64 = 4;

/** Inner points that one side can hold. */
export const STACK_DEPTH: i32 = 1024;

function forceAt(lane: Lane, displacement: f64): f64 {
  return lane.endForce - lane.slope * (lane.end - displacement);
}

/** Writes the present branch in the form that the vector loop reads. */
function writeCoefficients(lane: Lane, displacement: f64, force: f64): void {
  const unloading = lane.state === UNLOADING;
  lane.a = lane.state === LOADING ? STEEP : lane.unloading;
  lane.b = unloading ? lane.unloading : lane.slope;
  lane.c = unloading ? lane.reversalForce : lane.endForce;
  lane.d = unloading ? lane.reversal : lane.end;
  lane.isReloading = lane.state === RELOADING ? -1 : 0;
  lane.position = lane.d - displacement;
  lane.force = lane.state === LOADING ? forceAt(lane, displacement) : force;
}

/** Reads back the changes of side that the vector code has made. */
function readCoefficients(lane: Lane): void {
  if (lane.state !== RELOADING) return;
  lane.unloading = lane.a;
  lane.slope = lane.b;
  lane.nearForce = lane.endForce = lane.c;
  lane.nearPeak = lane.end = lane.d;
}

export function isYielding(lane: Lane): bool {
  return lane.state === LOADING && lane.onBackbone !== 0;
}

function flipSign(lane: Lane): void {
  lane.increment = -lane.increment;
  lane.side = -lane.side;
}

export function startPeakOriented(lane: Lane): void {
  if (lane.position < 0) flipSign(lane);
  const stiffness = lane.unloading;
  lane.nearPeak = lane.farPeak = lane.end = lane.yieldDisplacement;
  lane.nearForce = lane.farForce = lane.endForce = stiffness * lane.yieldDisplacement;
  lane.farUnloading = lane.slope = stiffness;
  lane.nearStack = <usize>lane.stackAddress;
  lane.farStack = lane.nearStack + <usize>STACK_DEPTH * 16;
  lane.nearDepth = lane.farDepth = lane.onBackbone = 0;
  // Inner points from before first yield are dropped at yield, so no reversal needs an event yet.
  lane.state = RELOADING;
  writeCoefficients(lane, abs(lane.position), stiffness * abs(lane.position));
}

function setPeak(lane: Lane, displacement: f64, force: f64): void {
  const degraded = Math.exp(-lane.unloadingExponent * Math.log(displacement / lane.yieldDisplacement));
  lane.nearPeak = displacement;
  lane.nearForce = force;
  lane.unloading = max(lane.elastic().stiffness * degraded, force / displacement);
  lane.peak = max(lane.peak, displacement);
}

export function finishPeakOriented(lane: Lane): void {
  readCoefficients(lane);
  lane.position = lane.d - lane.position;
  if (isYielding(lane)) setPeak(lane, lane.position, lane.force);
}

/** Aims at the latest inner point that lies ahead, or else at the peak. */
function reload(lane: Lane, displacement: f64, force: f64): void {
  lane.end = lane.nearPeak;
  lane.endForce = lane.nearForce;
  for (; lane.nearDepth > 0; lane.nearDepth--) {
    const point = lane.nearStack + <usize>(lane.nearDepth - 1) * 16;
    if (load<f64>(point) <= displacement) continue;
    lane.end = load<f64>(point);
    lane.endForce = load<f64>(point, 8);
    break;
  }
  lane.slope = (lane.endForce - force) / (lane.end - displacement);
}

function followBackbone(lane: Lane, displacement: f64): void {
  const stiffness = lane.elastic().stiffness;
  lane.slope = lane.postYieldRatio * stiffness;
  lane.end = min(lane.collapseDisplacement, HORIZON * displacement);
  lane.endForce = (stiffness - lane.slope) * lane.yieldDisplacement + lane.slope * lane.end;
  lane.nearDepth = lane.farDepth = 0;
  lane.onBackbone = 1;
  lane.state = LOADING;
}

function reverse(lane: Lane, displacement: f64): void {
  lane.reversal = displacement;
  lane.reversalForce = forceAt(lane, displacement);
  lane.state = UNLOADING;
  if (!lane.onBackbone) return;
  setPeak(lane, displacement, lane.reversalForce);
  if (lane.stackAddress > 0) return;
  // Without inner loops, the way back to the new peak is a reloading line like any other.
  lane.slope = lane.unloading;
  lane.end = lane.nearPeak;
  lane.endForce = lane.nearForce;
  lane.onBackbone = 0;
  lane.state = RELOADING;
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
  flipSign(lane);
}

/** Stores the last reversal of the side being left, and swaps the stacks. False if that side's stack is full. */
function swapStacks(lane: Lane): bool {
  const stack = lane.nearStack;
  let depth = lane.nearDepth;
  if (!lane.onBackbone) {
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

function finish(lane: Lane, peak: f64): void {
  lane.peak = peak;
  lane.finished = 1;
}

/** Handles an event of the vector loop. The lane may finish. */
export function changeBranch(lane: Lane): void {
  readCoefficients(lane);
  let displacement = lane.d - lane.position;
  let force = lane.force;

  if (lane.state === LOADING && lane.increment < 0) {
    reverse(lane, displacement - lane.increment);
    force = lane.reversalForce + lane.unloading * lane.increment;
  }
  if (lane.state !== LOADING && force < 0) {
    const zero = force / lane.unloading - displacement;
    const innerLoops = lane.state === UNLOADING;
    if (innerLoops && !swapStacks(lane)) {
      finish(lane, f64.NaN);
      return;
    }
    swapSides(lane);
    reload(lane, zero, 0);
    lane.state = innerLoops ? LOADING : RELOADING;
    lane.onBackbone = 0;
    displacement = -displacement;
    force = forceAt(lane, displacement);
  }
  if (lane.state === UNLOADING && displacement > lane.reversal) lane.state = LOADING;
  while (lane.state !== UNLOADING && displacement > lane.end) {
    if (displacement > lane.collapseDisplacement) {
      finish(lane, f64.POSITIVE_INFINITY);
      return;
    }
    if (lane.nearDepth > 0 && lane.end < lane.nearPeak) reload(lane, lane.end, lane.endForce);
    else followBackbone(lane, displacement);
  }
  writeCoefficients(lane, displacement, force);
}
