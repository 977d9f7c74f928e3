// Solves elastic histories in the slots, six at once. In a slot, A is the stiffness and D is the peak so far.
// FORCE is not read.

import { Checkpoint, ElasticHistory, NEGLIGIBLE } from "./elastic-history";
import { blockBytes, blockCount, groundBlock, windowBlock } from "./ground";
import {
  A,
  addEnergies,
  addToWindow,
  D,
  GROUP_SLOTS,
  INCREMENT,
  INPUT,
  inertiaAndLoad,
  POSITION,
  RETENTION,
  read,
  SLOTS,
  SQUARES,
  storeState,
  VECTOR_BYTES,
  WINDOW_SUM,
  write,
} from "./slots";

/** The address of a slot's first field. */
function slotAt(slot: i32): usize {
  return SLOTS + <usize>(slot >> 1) * VECTOR_BYTES + <usize>(slot & 1) * 8;
}

function nextIncrement(vector: usize, displacement: v128, increment: v128, ground: v128): v128 {
  const next = f64x2.sub(inertiaAndLoad(vector, increment, ground), f64x2.mul(read(A, vector), displacement));
  inline.always(addEnergies(vector, ground, increment, next));
  return next;
}

function nextDisplacement(vector: usize, from: v128, increment: v128, inWindow: bool): v128 {
  const displacement = f64x2.add(from, increment);
  write(D, vector, f64x2.pmax(read(D, vector), f64x2.abs(displacement)));
  if (inWindow) inline.always(addToWindow(vector, displacement));
  return displacement;
}

function step(v0: usize, start: usize, end: usize, inWindow: bool, allVectors: bool): void {
  const v1 = v0 + VECTOR_BYTES;
  const v2 = v1 + VECTOR_BYTES;
  let u0 = read(POSITION, v0);
  let u1 = read(POSITION, v1);
  let u2 = read(POSITION, v2);
  let d0 = read(INCREMENT, v0);
  let d1 = read(INCREMENT, v1);
  let d2 = read(INCREMENT, v2);
  for (let at = start; at < end; at += 8) {
    const ground = v128.load64_splat(at);
    d0 = inline.always(nextIncrement(v0, u0, d0, ground));
    u0 = inline.always(nextDisplacement(v0, u0, d0, inWindow));
    if (!allVectors) continue;
    d1 = inline.always(nextIncrement(v1, u1, d1, ground));
    u1 = inline.always(nextDisplacement(v1, u1, d1, inWindow));
    d2 = inline.always(nextIncrement(v2, u2, d2, ground));
    u2 = inline.always(nextDisplacement(v2, u2, d2, inWindow));
  }
  storeState(v0, u0, d0, u0);
  storeState(v1, u1, d1, u1);
  storeState(v2, u2, d2, u2);
}

// Each of these is a copy of the loop with no test inside.

function stepBeforeWindow(start: usize, end: usize): void {
  inline.always(step(SLOTS, start, end, false, true));
}

function stepInWindow(start: usize, end: usize): void {
  inline.always(step(SLOTS, start, end, true, true));
}

/** A period of a grid often has a timeline to itself, and then one vector is enough. */
function stepFirstVector(start: usize, end: usize, inWindow: bool): void {
  inline.always(step(SLOTS, start, end, inWindow, false));
}

function beginBlock(slot: usize, checkpoint: Checkpoint): void {
  if (!(abs(load<f64>(slot + POSITION)) + abs(load<f64>(slot + INCREMENT)) > NEGLIGIBLE)) {
    store<f64>(slot + POSITION, 0);
    store<f64>(slot + INCREMENT, 0);
  }
  checkpoint.displacement = load<f64>(slot + POSITION);
  checkpoint.increment = load<f64>(slot + INCREMENT);
  checkpoint.input = load<f64>(slot + INPUT);
  checkpoint.squares = load<f64>(slot + SQUARES);
  checkpoint.windowSum = load<f64>(slot + WINDOW_SUM);
}

function historyAt(first: usize, bytes: usize, index: i32): ElasticHistory {
  return changetype<ElasticHistory>(first + <usize>index * bytes);
}

function solveGroup(first: usize, bytes: usize, count: i32): void {
  memory.fill(SLOTS, 0, 3 * VECTOR_BYTES);
  for (let i = 0; i < count; i++) {
    const elastic = historyAt(first, bytes, i);
    store<f64>(slotAt(i) + RETENTION, elastic.retention);
    store<f64>(slotAt(i) + A, elastic.stiffness);
    store<f64>(slotAt(i) + INCREMENT, elastic.firstIncrement);
  }
  for (let block = 0; block < blockCount; block++) {
    for (let i = 0; i < count; i++) inline.always(beginBlock(slotAt(i), historyAt(first, bytes, i).at(block)));
    const start = groundBlock(block);
    if (count <= 2) stepFirstVector(start, start + blockBytes(block), block >= windowBlock);
    else if (block < windowBlock) stepBeforeWindow(start, start + blockBytes(block));
    else stepInWindow(start, start + blockBytes(block));
    for (let i = 0; i < count; i++) historyAt(first, bytes, i).at(block).peakSoFar = load<f64>(slotAt(i) + D);
  }
  for (let i = 0; i < count; i++) historyAt(first, bytes, i).peak = load<f64>(slotAt(i) + D);
}

/** Solves `count` histories, which are `bytes` apart in memory. */
export function solveElastic(first: usize, bytes: usize, count: i32): void {
  for (let i = 0; i < count; i += GROUP_SLOTS) solveGroup(first + <usize>i * bytes, bytes, min(GROUP_SLOTS, count - i));
}
