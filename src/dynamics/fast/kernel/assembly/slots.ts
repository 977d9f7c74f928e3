// The slots hold the lanes that are being stepped, as a structure of arrays: two groups of three vectors of two
// doubles. Three vectors nearly fill the processor's pipelines, and still fit in its registers. The loops store as they
// go, which keeps V8 from loading every field first. A `vector` is an address, and an `index` counts vectors.

import { Lane } from "./lane";

export const GROUP_SLOTS: i32 = 6;
export const SLOT_COUNT: i32 = 2 * GROUP_SLOTS;
const FIELD_COUNT: usize = 16;
export const VECTOR_BYTES: usize = FIELD_COUNT * 16;
export const GROUP_BYTES: usize = 3 * VECTOR_BYTES;
export const SLOTS: usize = memory.data(<i32>(2 * GROUP_BYTES), 64);
const SLOT_LANES: usize = memory.data(SLOT_COUNT * 4, 4);

// In the order of Lane's fields.
export const POSITION: usize = 0;
export const INCREMENT: usize = 16;
export const FORCE: usize = 2 * 16;
export const SIDE: usize = 3 * 16;
export const INPUT: usize = 4 * 16;
export const SQUARES: usize = 5 * 16;
export const WINDOW_SUM: usize = 6 * 16;
export const RETENTION: usize = 7 * 16;
export const A: usize = 8 * 16;
export const B: usize = 9 * 16;
export const C: usize = 10 * 16;
export const D: usize = 11 * 16;
export const IS_RELOADING: usize = 12 * 16;
export const FAR_PEAK: usize = 13 * 16;
export const FAR_FORCE: usize = 14 * 16;
export const FAR_UNLOADING: usize = 15 * 16;

// The outputs of a loop: the peak, the energies too, or also the sum over the residual window.
export const PEAK_ONLY: i32 = 0;
export const ENERGIES: i32 = 1;
export const WINDOW: i32 = 2;

/** Fills each unused slot. With every field zero it has no events. */
export const EMPTY_LANE: Lane = changetype<Lane>(memory.data(offsetof<Lane>(), 16));

export function laneIn(slot: i32): Lane {
  return load<Lane>(SLOT_LANES + <usize>slot * 4);
}

export function assign(slot: i32, lane: Lane): void {
  store<Lane>(SLOT_LANES + <usize>slot * 4, lane);
}

function fieldsOf(slot: i32): usize {
  return changetype<usize>(laneIn(slot)) + offsetof<Lane>("position");
}

/** Two fields of two lanes are a 2 × 2 matrix, which lanes hold by row and slots by column. */
function transpose(toFirst: usize, toSecond: usize, fromFirst: usize, fromSecond: usize): void {
  const first = v128.load(fromFirst);
  const second = v128.load(fromSecond);
  v128.store(toFirst, f64x2.shuffle(first, second, 0, 2));
  v128.store(toSecond, f64x2.shuffle(first, second, 1, 3));
}

export function fillVector(index: i32): void {
  const first = fieldsOf(2 * index);
  const second = fieldsOf(2 * index + 1);
  const slots = SLOTS + <usize>index * VECTOR_BYTES;
  for (let at: usize = 0; at < FIELD_COUNT * 8; at += 16)
    inline.always(transpose(slots + 2 * at, slots + 2 * at + 16, first + at, second + at));
}

export function saveVector(index: i32): void {
  const first = fieldsOf(2 * index);
  const second = fieldsOf(2 * index + 1);
  const slots = SLOTS + <usize>index * VECTOR_BYTES;
  for (let at: usize = 0; at < FIELD_COUNT * 8; at += 16)
    inline.always(transpose(first + at, second + at, slots + 2 * at, slots + 2 * at + 16));
}

export function read(field: usize, vector: usize): v128 {
  return v128.load(vector + field);
}

export function write(field: usize, vector: usize, value: v128): void {
  v128.store(vector + field, value);
}

function add(field: usize, vector: usize, value: v128): void {
  write(field, vector, f64x2.add(read(field, vector), value));
}

/** The next Δu, before the spring's force is subtracted. */
export function inertiaAndLoad(vector: usize, increment: v128, ground: v128): v128 {
  return f64x2.sub(f64x2.mul(read(RETENTION, vector), increment), ground);
}

export function addEnergies(vector: usize, ground: v128, increment: v128, next: v128): void {
  const move = f64x2.add(increment, next);
  inline.always(add(INPUT, vector, f64x2.mul(ground, move)));
  inline.always(add(SQUARES, vector, f64x2.mul(move, move)));
}

export function addToWindow(vector: usize, displacement: v128): void {
  inline.always(add(WINDOW_SUM, vector, displacement));
}

export function storeState(vector: usize, position: v128, increment: v128, force: v128): void {
  write(POSITION, vector, position);
  write(INCREMENT, vector, increment);
  write(FORCE, vector, force);
}
