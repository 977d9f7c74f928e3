// The Bouc–Wen variable z on loading from zero: dz/ds = 1 − z^n, with s in yield displacements. Every loading follows
// this curve, so it is integrated once, by fourth-order Runge–Kutta, and stored as a cubic Hermite spline.

import { power } from "../../common/numbers.ts";

/** The nodes' spacing times n, which keeps z within a millionth. A fractional power is not smooth at zero. */
const SPACING = { whole: 0.0625, fractional: 0.02 };
const SATURATED = 1 - 1e-12;
const CACHE_SIZE = 32;

/** A whole exponent needs no logarithm. */
export function rateAt(z: number, sharpness: number): number {
  if (!Number.isInteger(sharpness)) return z > 0 ? 1 - power(z, sharpness) : 1;
  let product = 1;
  for (let base = z, bits = sharpness; bits > 0; bits >>= 1, base *= base) if (bits & 1) product *= base;
  return 1 - product;
}

export class LoadingCurve {
  readonly sharpness: number = 0;
  /** Nodes in one yield displacement. */
  readonly density: number = 0;
  /** Four coefficients for each node. After the last node z is constant. */
  readonly cubics: Float64Array;
  readonly last: number = 0;

  constructor(sharpness: number) {
    const step = SPACING[Number.isInteger(sharpness) ? "whole" : "fractional"] / sharpness;
    const cubics: number[] = [];
    let [z, first] = [0, step];
    while (z < SATURATED) {
      const second = step * rateAt(z + first / 2, sharpness);
      const third = step * rateAt(z + second / 2, sharpness);
      const rise = (first + 2 * (second + third) + step * rateAt(z + third, sharpness)) / 6;
      const next = step * rateAt(z + rise, sharpness);
      cubics.push(z, first, 3 * rise - 2 * first - next, first + next - 2 * rise);
      [z, first] = [z + rise, next];
    }
    this.sharpness = sharpness;
    this.density = 1 / step;
    this.last = cubics.length / 4;
    this.cubics = Float64Array.from([...cubics, z, 0, 0, 0]);
  }

  /** z at a position, which is counted in nodes. */
  at(position: number): number {
    const cubics = this.cubics;
    const node = position < this.last ? position | 0 : this.last;
    const share = position - node;
    const i = 4 * node;
    return cubics[i] + share * cubics[i + 1] + share * share * (cubics[i + 2] + share * cubics[i + 3]);
  }

  /** The inverse of `at`, by binary search and then Newton's method. */
  positionOf(z: number): number {
    const cubics = this.cubics;
    let low = 0;
    for (let high = this.last; low < high; ) {
      const middle = (low + high + 1) >> 1;
      if (cubics[4 * middle] <= z) low = middle;
      else high = middle - 1;
    }
    if (low === this.last) return low;
    const i = 4 * low;
    let share = 0;
    for (let round = 0; round < 4; round++)
      share += (z - this.at(low + share)) / (cubics[i + 1] + share * (2 * cubics[i + 2] + 3 * share * cubics[i + 3]));
    return low + share;
  }
}

const curves = new Map<number, LoadingCurve>();

export function loadingCurve(sharpness: number): LoadingCurve {
  const curve = curves.get(sharpness) ?? new LoadingCurve(sharpness);
  if (curves.size >= CACHE_SIZE && !curves.has(sharpness)) curves.clear();
  curves.set(sharpness, curve);
  return curve;
}
