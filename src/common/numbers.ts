import { exp, log } from "./elementary.ts";

/** Standard gravity, m/s². */
export const GRAVITY = 9.80665;

export const square = (x: number): number => x * x;

/** base^exponent for base > 0, the same on every platform. */
export const power = (base: number, exponent: number): number => exp(exponent * log(base));

export const clamp = (x: number, low: number, high: number): number => Math.min(high, Math.max(low, x));

/** Rounds to significant digits, which also removes the rounding error of values such as 0.1 + 0.2. */
export const significant = (x: number, digits: number): number => Number(x.toPrecision(digits));

export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

export function largestMagnitude(values: ArrayLike<number>): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) largest = Math.max(largest, Math.abs(values[i]));
  return largest;
}

export function logSpaced(from: number, to: number, count: number): number[] {
  return Array.from({ length: count }, (_, i) => significant(from * power(to / from, i / Math.max(1, count - 1)), 12));
}

/** Linear interpolation in ascending `xs`, held at the end values outside them. */
export function interpolate(xs: readonly number[], ys: readonly number[], x: number): number {
  const above = xs.findIndex((value) => value >= x);
  if (above <= 0) return ys[above === 0 ? 0 : ys.length - 1];
  const share = (x - xs[above - 1]) / (xs[above] - xs[above - 1]);
  return ys[above - 1] * (1 - share) + ys[above] * share;
}
