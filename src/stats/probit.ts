// Probit regression, P = Φ((x − centre) / spread), by maximum likelihood (Baker 2015) and Newton–Raphson iteration.

import { square } from "../common/numbers.ts";
import { normalHazards } from "./normal.ts";

/** At each x, in rising order: the number of trials, and of hits among them. A level may have no trial. */
export interface Levels {
  readonly x: ArrayLike<number>;
  readonly trials: ArrayLike<number>;
  readonly hits: ArrayLike<number>;
}

export interface Probit {
  readonly centre: number;
  readonly spread: number;
}

/** Why there is no fit. `split` is complete separation: `last` is the highest miss, and `first` the lowest hit. */
export type ProbitFailure =
  | { readonly failure: "none" | "all" | "one level" | "falling" | "not converged" }
  | { readonly failure: "separated"; readonly last: number; readonly first: number };

const MAX_ITERATIONS = 200;
/** Convergence is quadratic, so after a step this small the error is negligible. */
const TOLERANCE = 1e-7;

/** The least, the greatest and the mean x of some counts. */
function rangeAndMean(x: ArrayLike<number>, countAt: (level: number) => number) {
  const span = { low: Infinity, high: -Infinity, count: 0, total: 0 };
  for (let i = 0; i < x.length; i++) {
    const count = countAt(i);
    if (count === 0) continue;
    span.low = Math.min(span.low, x[i]);
    span.high = x[i];
    span.count += count;
    span.total += count * x[i];
  }
  return { ...span, mean: span.total / span.count };
}

/** The log-likelihood's gradient and Newton's step, where z = a + b (x − origin). */
function newtonStep({ x, trials, hits }: Levels, origin: number, a: number, b: number) {
  let [gradientA, gradientB, aa, ab, bb] = [0, 0, 0, 0, 0];
  for (let i = 0; i < x.length; i++) {
    if (trials[i] === 0) continue;
    const [offset, misses] = [x[i] - origin, trials[i] - hits[i]];
    const z = a + b * offset;
    const [below, above] = normalHazards(z);
    const slope = hits[i] * below - misses * above;
    const curvature = hits[i] * below * (below + z) + misses * above * (above - z);
    gradientA += slope;
    gradientB += slope * offset;
    aa += curvature;
    ab += curvature * offset;
    bb += curvature * square(offset);
  }
  const determinant = aa * bb - ab * ab;
  return {
    gradientA,
    gradientB,
    stepA: (bb * gradientA - ab * gradientB) / determinant,
    stepB: (aa * gradientB - ab * gradientA) / determinant,
  };
}

export function fitProbit(levels: Levels, start?: Probit): Probit | ProbitFailure {
  const { x, trials, hits } = levels;
  const [hit, missed] = [rangeAndMean(x, (i) => hits[i]), rangeAndMean(x, (i) => trials[i] - hits[i])];
  if (hit.count === 0) return { failure: "none" };
  if (missed.count === 0) return { failure: "all" };
  const width = Math.max(hit.high, missed.high) - Math.min(hit.low, missed.low);
  if (width === 0) return { failure: "one level" };
  if (missed.high <= hit.low) return { failure: "separated", last: missed.high, first: hit.low };
  // The log-likelihood is concave, so the fitted slope is positive only if the hits' mean is above the misses'.
  if (hit.mean - missed.mean <= 1e-12 * width) return { failure: "falling" };

  const origin = (hit.low + missed.high) / 2;
  let [a, b] = start ? [(origin - start.centre) / start.spread, 1 / start.spread] : [0, 1 / width];
  let newton = newtonStep(levels, origin, a, b);
  for (let step = 0; step < MAX_ITERATIONS; step++) {
    const { stepA, stepB } = newton;
    if (Math.abs(stepA) + Math.abs(stepB / b) < TOLERANCE)
      return { centre: origin - (a + stepA) / (b + stepB), spread: 1 / (b + stepB) };
    const ascent = newton.gradientA * stepA + newton.gradientB * stepB;
    if (!(ascent > 0)) break;
    // Line search: a step that goes far past the maximum is halved.
    for (let stepLength = 1; ; stepLength /= 2) {
      newton = newtonStep(levels, origin, a + stepLength * stepA, b + stepLength * stepB);
      if (newton.gradientA * stepA + newton.gradientB * stepB < -ascent / 2 && stepLength > 1e-9) continue;
      [a, b] = [a + stepLength * stepA, b + stepLength * stepB];
      break;
    }
  }
  return { failure: "not converged" };
}
