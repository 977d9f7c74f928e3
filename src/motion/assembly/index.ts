// Loops over a record's samples. See samples.ts.

export const heapStart: usize = __heap_base;

function at(values: usize, i: i32): f64 {
  return load<f64>(values + 8 * <usize>i);
}

export function peak(values: usize, length: i32): f64 {
  let largest: f64 = 0;
  // Written so that a NaN gets through.
  for (let i = 0; i < length; i++) if (!(abs(at(values, i)) <= largest)) largest = max(largest, abs(at(values, i)));
  return largest;
}

/** Adding zero turns −0 into 0, so that equal records have equal hashes. */
export function scale(values: usize, length: i32, factor: f64): void {
  for (let i = 0; i < length; i++) store<f64>(values + 8 * <usize>i, at(values, i) * factor + 0);
}

export function peakIntegral(values: usize, length: i32, dt: f64): f64 {
  let integral: f64 = 0;
  let largest: f64 = 0;
  for (let i = 1; i < length; i++) {
    integral += ((at(values, i - 1) + at(values, i)) * dt) / 2;
    if (abs(integral) > largest) largest = abs(integral);
  }
  return largest;
}

/** Replaces the values by the running integral of their squares (trapezoidal rule), and returns the total. */
export function accumulateSquares(values: usize, length: i32, dt: f64): f64 {
  let total: f64 = 0;
  let before: f64 = 0;
  for (let i = 0; i < length; i++) {
    const square = at(values, i) * at(values, i);
    if (i > 0) total += ((before + square) * dt) / 2;
    store<f64>(values + 8 * <usize>i, total);
    before = square;
  }
  return total;
}

/** The largest rise over this many samples, which need not be a whole number. */
export function steepestRise(values: usize, length: i32, samples: f64): f64 {
  const last = length - 1;
  const whole = <i32>min(floor(samples), <f64>length);
  const part = samples - floor(samples);
  let steepest: f64 = 0;
  for (let i = 0; i < last; i++) {
    const before = at(values, min(last, i + whole));
    const rise = before + part * (at(values, min(last, i + whole + 1)) - before) - at(values, i);
    if (rise > steepest) steepest = rise;
  }
  return steepest;
}

/** The interpolated index at which increasing values reach a level. */
export function crossingIndex(values: usize, length: i32, level: f64): f64 {
  let i = 0;
  while (i < length && !(at(values, i) >= level)) i++;
  return i > 0 && i < length ? i - (at(values, i) - level) / (at(values, i) - at(values, i - 1)) : 0;
}

/** Subtracts the least-squares line, and returns that line's largest magnitude. */
export function detrend(values: usize, length: i32): f64 {
  const middle = <f64>(length - 1) / 2;
  let total: f64 = 0;
  let moment: f64 = 0;
  let inertia: f64 = 0;
  for (let i = 0; i < length; i++) {
    total += at(values, i);
    moment += at(values, i) * (i - middle);
    inertia += (i - middle) * (i - middle);
  }
  const mean = total / length;
  const slope = moment / inertia;
  for (let i = 0; i < length; i++) store<f64>(values + 8 * <usize>i, at(values, i) - mean - slope * (i - middle));
  return abs(mean) + abs(slope * middle);
}
