// The eight lanes that are being stepped, as four vectors of two, with each field's values side by side.
// The loops store as they go: that keeps V8 from loading every field first, and running out of registers.

import { Lane } from "./lane";

export const SLOT_COUNT: i32 = 8;
const ROW: usize = 64;
const FIELD_COUNT: usize = 12;
export const SLOTS: usize = memory.data(12 * 64, 64);

// In the order of Lane's fields.
export const DISPLACEMENT: usize = 0;
export const CHANGE: usize = ROW;
export const FORCE: usize = 2 * ROW;
export const GAIN: usize = 3 * ROW;
const INPUT: usize = 4 * ROW;
const SPEED: usize = 5 * ROW;
const WINDOW_SUM: usize = 6 * ROW;
const RETENTION: usize = 7 * ROW;
export const A: usize = 8 * ROW;
export const B: usize = 9 * ROW;
export const C: usize = 10 * ROW;
export const D: usize = 11 * ROW;

/** Copies four fields, between a lane, where they are adjacent, and a slot, where they are a row apart. */
function copyFour(to: usize, toStride: usize, from: usize, fromStride: usize): void {
  store<f64>(to, load<f64>(from));
  store<f64>(to + toStride, load<f64>(from + fromStride));
  store<f64>(to + 2 * toStride, load<f64>(from + 2 * fromStride));
  store<f64>(to + 3 * toStride, load<f64>(from + 3 * fromStride));
}

export function fillSlot(slot: i32, lane: Lane): void {
  const from = changetype<usize>(lane) + offsetof<Lane>("displacement");
  const to = SLOTS + <usize>slot * 8;
  for (let field: usize = 0; field < FIELD_COUNT; field += 4)
    inline.always(copyFour(to + field * ROW, ROW, from + field * 8, 8));
}

export function saveSlot(slot: i32, lane: Lane): void {
  const to = changetype<usize>(lane) + offsetof<Lane>("displacement");
  const from = SLOTS + <usize>slot * 8;
  for (let field: usize = 0; field < FIELD_COUNT; field += 4)
    inline.always(copyFour(to + field * 8, 8, from + field * ROW, ROW));
}

/** An empty slot stays at rest and raises no event. */
export function clearSlot(slot: i32): void {
  for (let field: usize = 0; field < FIELD_COUNT; field++) store<f64>(SLOTS + <usize>slot * 8 + field * ROW, 0);
}

export function read(field: usize, vector: usize): v128 {
  return v128.load(SLOTS + field + vector * 16);
}

export function write(field: usize, vector: usize, value: v128): void {
  v128.store(SLOTS + field + vector * 16, value);
}

/** The next Δu, by central differences. With `measure` it also adds to the energy and residual sums. */
export function nextChange(vector: usize, change: v128, force: v128, ground: v128, measure: bool): v128 {
  const push = f64x2.mul(read(GAIN, vector), ground);
  const next = f64x2.sub(f64x2.sub(f64x2.mul(read(RETENTION, vector), change), push), force);
  if (measure) {
    const travel = f64x2.add(change, next);
    const position = f64x2.mul(read(GAIN, vector), f64x2.add(read(DISPLACEMENT, vector), next));
    write(INPUT, vector, f64x2.add(read(INPUT, vector), f64x2.mul(push, travel)));
    write(SPEED, vector, f64x2.add(read(SPEED, vector), f64x2.mul(travel, travel)));
    write(WINDOW_SUM, vector, f64x2.add(read(WINDOW_SUM, vector), position));
  }
  return next;
}

export function keep(vector: usize, change: v128, force: v128): void {
  write(CHANGE, vector, change);
  write(FORCE, vector, force);
}
