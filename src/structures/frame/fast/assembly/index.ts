// One step of two histories of a frame, while every part stays on a straight line. ../README.md has the equations.

import { substituteBackward, substituteForward } from "./factors";
import { COLUMN_BYTES, Column, MASS_BYTES, Mass, model, ROW_BYTES, Row } from "./structures";

export { stiffen } from "./factors";

export const heapStart: usize = __heap_base;
export const modelAddress: usize = changetype<usize>(model);

function pair(first: f64, second: f64): v128 {
  return f64x2.replace_lane(f64x2.splat(first), 1, second);
}

/**
 * Solves a step with each part on its present line. The arguments are each history's sum of the ground accelerations at
 * the step's two ends. It returns a bit for each history in which some part has left its line.
 */
export function predict(firstGround: f64, secondGround: f64): i32 {
  const ground = pair(firstGround, secondGround);
  const inertia = f64x2.splat(model.inertia);
  const twiceRate = f64x2.splat(2 * model.rate);
  for (let at = model.masses, end = model.massesEnd; at < end; at += MASS_BYTES) {
    const mass = changetype<Mass>(at);
    const motion = f64x2.add(f64x2.mul(inertia, mass.position), f64x2.mul(twiceRate, mass.velocity));
    const shaking = f64x2.mul(f64x2.splat(mass.horizontalMass), ground);
    mass.scatter(f64x2.sub(f64x2.mul(f64x2.splat(mass.mass), motion), shaking));
  }
  const kept = f64x2.splat(1 + model.carried);
  for (let at = model.rows, end = model.rowsEnd; at < end; at += ROW_BYTES) {
    const row = changetype<Row>(at);
    const perDeformation = f64x2.sub(f64x2.splat(row.viscous), f64x2.mul(kept, row.slope));
    const force = f64x2.sub(f64x2.mul(perDeformation, row.deformation), f64x2.add(row.intercept, row.intercept));
    row.scatter(force);
  }
  inline.always(substituteForward(true));
  inline.always(substituteBackward(true));

  let hasLeft = f64x2.splat(0);
  for (let at = model.rows, end = model.rowsEnd; at < end; at += ROW_BYTES) {
    const row = changetype<Row>(at);
    const trial = row.gather(false);
    row.trial = trial;
    const hasTurned = f64x2.lt(f64x2.mul(f64x2.sub(trial, row.deformation), row.direction), f64x2.splat(0));
    hasLeft = v128.or(hasLeft, v128.or(hasTurned, v128.or(f64x2.lt(trial, row.low), f64x2.gt(trial, row.high))));
  }
  return i64x2.bitmask(hasLeft);
}

/** Adds a pair of forces on a row's part to one history's load. */
export function addLoad(row: Row, lane: i32, force: f64): void {
  row.scatter(lane === 0 ? pair(force, 0) : pair(0, force));
}

/** Solves for the loads that have been added, and writes how much that changes each row. */
export function solveCorrection(): void {
  inline.always(substituteForward(false));
  inline.always(substituteBackward(false));
  for (let at = model.rows, change = model.changes, end = model.rowsEnd; at < end; at += ROW_BYTES, change += 16) {
    const row = changetype<Row>(at);
    v128.store(change, row.gather(true));
  }
}

/** Moves each history by this fraction of the latest correction. */
export function applyCorrection(first: f64, second: f64): void {
  const fraction = pair(first, second);
  for (let at = model.columns, end = model.columnsEnd; at < end; at += COLUMN_BYTES) {
    const column = changetype<Column>(at);
    column.displacement = f64x2.add(column.displacement, f64x2.mul(fraction, column.solution));
  }
  for (let at = model.rows, change = model.changes, end = model.rowsEnd; at < end; at += ROW_BYTES, change += 16) {
    const row = changetype<Row>(at);
    row.trial = f64x2.add(row.trial, f64x2.mul(fraction, v128.load(change)));
  }
}

/** Ends a step. It returns a bit for each history in which some row has a new extreme. */
export function commit(): i32 {
  const rate = f64x2.splat(model.rate);
  for (let at = model.masses, end = model.massesEnd; at < end; at += MASS_BYTES) {
    const mass = changetype<Mass>(at);
    const position = mass.gather(false);
    mass.velocity = f64x2.sub(f64x2.mul(rate, f64x2.sub(position, mass.position)), mass.velocity);
    mass.position = position;
  }
  let isNew = f64x2.splat(0);
  for (let at = model.rows, end = model.rowsEnd; at < end; at += ROW_BYTES) {
    const row = changetype<Row>(at);
    const deformation = row.trial;
    const force = f64x2.abs(f64x2.add(row.intercept, f64x2.mul(row.slope, deformation)));
    const isFurther = v128.or(f64x2.gt(deformation, row.largest), f64x2.lt(deformation, row.smallest));
    isNew = v128.or(isNew, v128.or(isFurther, f64x2.gt(force, row.peakForce)));
    row.deformation = deformation;
    row.largest = f64x2.pmax(row.largest, deformation);
    row.smallest = f64x2.pmin(row.smallest, deformation);
    row.peakForce = f64x2.pmax(row.peakForce, force);
  }
  return i64x2.bitmask(isNew);
}
