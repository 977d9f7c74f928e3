// Short names for SIMD operations on four floats. A mask has all bits set in each lane where a condition holds.

export function splat(value: f32): v128 {
  return f32x4.splat(value);
}

export function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}

export function div(a: v128, b: v128): v128 {
  return f32x4.div(a, b);
}

export function pmin(a: v128, b: v128): v128 {
  return f32x4.pmin(a, b);
}

export function pmax(a: v128, b: v128): v128 {
  return f32x4.pmax(a, b);
}

export function magnitude(a: v128): v128 {
  return f32x4.abs(a);
}

export function lt(a: v128, b: v128): v128 {
  return f32x4.lt(a, b);
}

export function and(a: v128, b: v128): v128 {
  return v128.and(a, b);
}

export function or(a: v128, b: v128): v128 {
  return v128.or(a, b);
}

/** Zero in the lanes where the mask is set. */
export function clear(mask: v128, a: v128): v128 {
  return v128.andnot(a, mask);
}

export function any(mask: v128): bool {
  return i32x4.bitmask(mask) !== 0;
}

export function blend(mask: v128, then: v128, otherwise: v128): v128 {
  return v128.bitselect(then, otherwise, mask);
}

/** The sign bits alone. */
export function signOf(a: v128): v128 {
  return v128.and(a, splat(-0));
}

/** Negates the lanes that have a sign bit in `sign`. */
export function flip(sign: v128, a: v128): v128 {
  return v128.xor(a, sign);
}

/** The value at `x` of a line. */
export function line(intercept: v128, slope: v128, x: v128): v128 {
  return add(intercept, mul(slope, x));
}

/** 1.5 × 2²³. Adding it to a small float leaves the nearest integer in the last bits. */
export const ROUNDER: f32 = 12582912;

/** A positive base to a power, within 0.01%. */
export function power(base: v128, exponent: v128): v128 {
  const octaves = i32x4.shr_s(i32x4.sub(base, splat(Mathf.SQRT1_2)), 23);
  const rest = i32x4.sub(base, i32x4.shl(octaves, 23));
  // The series of the logarithm in (m − 1) / (m + 1), and then that of the exponential.
  const ratio = div(sub(rest, splat(1)), add(rest, splat(1)));
  const logarithm = line(f32x4.convert_i32x4_s(octaves), ratio, line(splat(2.88539), splat(0.975), mul(ratio, ratio)));
  const wanted = mul(exponent, logarithm);
  const rounded = add(wanted, splat(ROUNDER));
  const x = mul(sub(wanted, sub(rounded, splat(ROUNDER))), splat(Mathf.LN2));
  const series = line(splat(1), x, line(splat(1), x, line(splat(0.5), x, line(splat(0.1676), x, splat(0.0417)))));
  return i32x4.add(series, i32x4.shl(rounded, 23));
}
