// A linear model with a random intercept, y = Xβ + η + ε, by maximum likelihood. Each group has one η, of variance τ².
// Each row has its own ε, of variance φ² / weight. For a given θ = τ² / φ² the best β and φ follow by generalised least
// squares, so only θ is searched for: the profiled deviance of Bates, Mächler, Bolker and Walker (2015).

import { exp, log } from "../common/elementary.ts";
import { square, sum } from "../common/numbers.ts";
import { addMultiple, addOuterProduct, type CoMoments } from "./co-moments.ts";
import { studentT } from "./intervals.ts";
import { choleskyFactor } from "./least-squares.ts";

/** All that the likelihood needs of the rows of [X y]. Groups of the same total weight are added together. */
export class GroupedSums {
  count = 0;
  groups = 0;
  readonly width: number;
  readonly #within: number[];
  readonly #between = new Map<number, { groups: number; products: number[] }>();

  constructor(width: number) {
    this.width = width;
    this.#within = new Array<number>(width * width).fill(0);
  }

  /** Adds `times` groups that are alike. With −1 it takes one away. */
  add({ count, weight, means, products }: CoMoments, times = 1): this {
    if (count === 0 || times === 0) return this;
    this.count += times * count;
    this.groups += times;
    addMultiple(this.#within, products, times);
    const alike = this.#between.get(weight) ?? { groups: 0, products: this.#within.map(() => 0) };
    this.#between.set(weight, alike);
    alike.groups += times;
    addOuterProduct(alike.products, means, times);
    return this;
  }

  copy(): GroupedSums {
    const copy = Object.assign(new GroupedSums(this.width), { count: this.count, groups: this.groups });
    addMultiple(copy.#within, this.#within, 1);
    for (const [weight, { groups, products }] of this.#between)
      copy.#between.set(weight, { groups, products: products.slice() });
    return copy;
  }

  get meanWeight(): number {
    return sum([...this.#between].map(([weight, { groups }]) => weight * groups)) / this.groups;
  }

  /** The R factor of [X y] after its rows are made independent, and the log determinant of their covariance over φ². */
  whitened(ratio: number): Whitened {
    const total = this.#within.slice();
    let logDeterminant = 0;
    for (const [weight, { groups, products }] of this.#between) {
      addMultiple(total, products, weight / (1 + ratio * weight));
      logDeterminant += groups * log(1 + ratio * weight);
    }
    return { ratio, triangle: choleskyFactor(total, this.width), logDeterminant };
  }
}

export interface Whitened {
  /** θ. It is infinite if the rows do not scatter within their groups. */
  readonly ratio: number;
  readonly triangle: number[][];
  readonly logDeterminant: number;
}

/** The sum of squares of y with β at its best, and with β zero. */
export const leastSquaresIn = (triangle: readonly number[][]): number => square(triangle.at(-1)?.at(-1) as number);
export const totalSquaresIn = (triangle: readonly number[][]): number =>
  sum(triangle.map((row) => square(row[row.length - 1])));

/** The values of ln(θ × a group's mean weight) that are scanned. At the first, τ is negligible beside φ. */
const SCAN = Array.from({ length: 37 }, (_, i) => i - 12);
const GOLDEN = (Math.sqrt(5) - 1) / 2;
const GOLDEN_STEPS = 32;

function goldenSection(valueAt: (x: number) => number, from: number, to: number): number {
  let [low, high] = [from, to];
  let [left, right] = [high - GOLDEN * (high - low), low + GOLDEN * (high - low)];
  let [atLeft, atRight] = [valueAt(left), valueAt(right)];
  for (let step = 0; step < GOLDEN_STEPS; step++) {
    if (atLeft < atRight) {
      [high, right, atRight] = [right, left, atLeft];
      left = high - GOLDEN * (high - low);
      atLeft = valueAt(left);
    } else {
      [low, left, atLeft] = [left, right, atRight];
      right = low + GOLDEN * (high - low);
      atRight = valueAt(right);
    }
  }
  return (low + high) / 2;
}

/** The fit, and −2 ln(likelihood) less a constant, as functions of a value such as those of `SCAN`. */
function profileOf(sums: GroupedSums, squaresIn: typeof leastSquaresIn) {
  const { meanWeight } = sums;
  const whitenedAt = (x: number): Whitened => sums.whitened(exp(x) / meanWeight);
  const devianceAt = (x: number): number => {
    const { triangle, logDeterminant } = whitenedAt(x);
    return sums.count * log(squaresIn(triangle)) + logDeterminant;
  };
  return { whitenedAt, devianceAt };
}

/** At the θ of greatest likelihood. The scan finds the best of several peaks, and the golden section refines it. */
export function mostLikely(sums: GroupedSums, squaresIn = leastSquaresIn): Whitened {
  const { whitenedAt, devianceAt } = profileOf(sums, squaresIn);
  const deviances = SCAN.map(devianceAt);
  const best = deviances.indexOf(Math.min(...deviances));
  if (best <= 0) return sums.whitened(0);
  if (best === SCAN.length - 1 || deviances[best] === -Infinity) return { ...sums.whitened(0), ratio: Infinity };
  return whitenedAt(goldenSection(devianceAt, SCAN[best - 1], SCAN[best + 1]));
}

/**
 * τ at the two ends of θ's 95% profile-likelihood interval, by bisection. Unlike a bootstrap's, it holds where τ is
 * estimated as zero. Student's t takes the place of the normal point, since the groups may be few.
 */
export function profileInterval(sums: GroupedSums, { ratio }: Whitened): number[] {
  const { whitenedAt, devianceAt } = profileOf(sums, leastSquaresIn);
  const best = Math.max(SCAN[0], log(ratio * sums.meanWeight));
  const limit = devianceAt(best) + square(studentT(sums.groups - 1));
  return [SCAN[0], SCAN[SCAN.length - 1]].map((far) => {
    if (far < 0 && devianceAt(far) <= limit) return 0;
    let [inside, outside] = [best, far];
    for (let step = 0; step < GOLDEN_STEPS; step++) {
      const middle = (inside + outside) / 2;
      if (devianceAt(middle) <= limit) inside = middle;
      else outside = middle;
    }
    const end = whitenedAt(inside);
    return Math.sqrt((end.ratio * leastSquaresIn(end.triangle)) / sums.count);
  });
}
