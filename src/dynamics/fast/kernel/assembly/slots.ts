// The lanes that are being stepped: two groups, each of three vectors of two. Three nearly fill the processor's
// pipelines, and their state still fits its registers. The loops store as they go, which keeps V8 from loading every
// field first. A `vector` is an address, and an `index` counts vectors.

import { Lane } from "./lane";

export const GROUP_SLOTS: i32 = 6;
export const SLOT_COUNT: i32 = 2 * GROUP_SLOTS;
const FIELD_COUNT: usize = 16;
export const VECTOR_BYTES: usize = FIELD_COUNT * 16;
export const GROUP_BYTES: usize = 3 * VECTOR_BYTES;
export const SLOTS: usize = memory.data(<i32>(2 * GROUP_BYTES), 64);
const SEATED: usize = memory.data(SLOT_COUNT * 4, 4);

// In the order of Lane's fields.
export const POSITION: usize = 0;
export const INCREMENT: usize = 16;
export const FORCE: usize = 2 * 16;
export const SIDE: usize = 3 * 16;
export const INPUT: usize = 4 * 16;
export const SPEED: usize = 5 * 16;
export const WINDOW_SUM: usize = 6 * 16;
export const RETENTION: usize = 7 * 16;
export const A: usize = 8 * 16;
export const B: usize = 9 * 16;
export const C: usize = 10 * 16;
export const D: usize = 11 * 16;
export const SIMPLE: usize = 12 * 16;
export const FAR_PEAK: usize = 13 * 16;
export const FAR_FORCE: usize = 14 * 16;
export const FAR_UNLOADING: usize = 15 * 16;

// What a loop adds up: nothing, the energies, or those and the residual window's displacements.
export const PEAK_ONLY: i32 = 0;
export const ENERGIES: i32 = 1;
export const WINDOW: i32 = 2;

/** Sits in each empty slot. With every field zero it raises no alarm. */
export const IDLE: Lane = changetype<Lane>(memory.data(offsetof<Lane>(), 16));

export function seated(slot: i32): Lane {
  return load<Lane>(SEATED + <usize>slot * 4);
}

export function seat(slot: i32, lane: Lane): void {
  store<Lane>(SEATED + <usize>slot * 4, lane);
}

function fieldsOf(slot: i32): usize {
  return changetype<usize>(seated(slot)) + offsetof<Lane>("position");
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

/** What central differences keep of the last Δu, with the ground's push. The spring's force is still to come off. */
export function coasting(vector: usize, increment: v128, push: v128): v128 {
  return f64x2.sub(f64x2.mul(read(RETENTION, vector), increment), push);
}

export function addEnergies(vector: usize, push: v128, increment: v128, next: v128): void {
  const travel = f64x2.add(increment, next);
  inline.always(add(INPUT, vector, f64x2.mul(push, travel)));
  inline.always(add(SPEED, vector, f64x2.mul(travel, travel)));
}

export function addToWindow(vector: usize, displacement: v128): void {
  inline.always(add(WINDOW_SUM, vector, displacement));
}

export function keep(vector: usize, position: v128, increment: v128, force: v128): void {
  write(POSITION, vector, position);
  write(INCREMENT, vector, increment);
  write(FORCE, vector, force);
}
