// Arithmetic on four floats at once. A mask has all ones in each place where something holds.

export function all(value: f32): v128 {
  return f32x4.splat(value);
}

export function plus(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}

export function minus(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}

export function times(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}

export function over(a: v128, b: v128): v128 {
  return f32x4.div(a, b);
}

export function least(a: v128, b: v128): v128 {
  return f32x4.pmin(a, b);
}

export function most(a: v128, b: v128): v128 {
  return f32x4.pmax(a, b);
}

export function size(a: v128): v128 {
  return f32x4.abs(a);
}

export function below(a: v128, b: v128): v128 {
  return f32x4.lt(a, b);
}

export function both(a: v128, b: v128): v128 {
  return v128.and(a, b);
}

export function either(a: v128, b: v128): v128 {
  return v128.or(a, b);
}

export function unless(mask: v128, a: v128): v128 {
  return v128.andnot(a, mask);
}

export function any(mask: v128): bool {
  return i32x4.bitmask(mask) !== 0;
}

export function pick(mask: v128, then: v128, otherwise: v128): v128 {
  return v128.bitselect(then, otherwise, mask);
}

/** The sign bits alone. */
export function signOf(a: v128): v128 {
  return v128.and(a, all(-0));
}

export function signed(sign: v128, a: v128): v128 {
  return v128.xor(a, sign);
}

/** The value at `x` of a line. */
export function along(intercept: v128, slope: v128, x: v128): v128 {
  return plus(intercept, times(slope, x));
}

/** Adding this leaves a small number, rounded to a whole one, in the last bits. */
export const ROUNDER: f32 = 12582912;

/** A positive base to a power, within 0.01%. */
export function raised(base: v128, exponent: v128): v128 {
  const octaves = i32x4.shr_s(i32x4.sub(base, all(Mathf.SQRT1_2)), 23);
  const rest = i32x4.sub(base, i32x4.shl(octaves, 23));
  // The series of the logarithm in (m − 1) / (m + 1), and then that of the exponential.
  const ratio = over(minus(rest, all(1)), plus(rest, all(1)));
  const logarithm = along(f32x4.convert_i32x4_s(octaves), ratio, along(all(2.88539), all(0.975), times(ratio, ratio)));
  const wanted = times(exponent, logarithm);
  const rounded = plus(wanted, all(ROUNDER));
  const x = times(minus(wanted, minus(rounded, all(ROUNDER))), all(Mathf.LN2));
  const series = along(all(1), x, along(all(1), x, along(all(0.5), x, along(all(0.1676), x, all(0.0417)))));
  return i32x4.add(series, i32x4.shl(rounded, 23));
}
