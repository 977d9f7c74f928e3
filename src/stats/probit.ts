// P = Φ((x − centre) / spread), by maximum likelihood on counts of outcomes (Baker 2015).

import { square } from "../common/numbers.ts";
import { normalHazards } from "./normal.ts";

/** At each x, in rising order: the trials, and those of them that hit. A level may have no trial. */
export interface Levels {
  readonly x: ArrayLike<number>;
  readonly trials: ArrayLike<number>;
  readonly hits: ArrayLike<number>;
}

export interface Probit {
  readonly centre: number;
  readonly spread: number;
}

/** Why the likelihood has no maximum that rises with x. A split lies between `last`, the highest miss, and `first`. */
export type NoProbit =
  | { readonly trouble: "none" | "all" | "one level" | "falling" | "unsettled" }
  | { readonly trouble: "split"; readonly last: number; readonly first: number };

const MOST_STEPS = 200;
/** Newton's method doubles its digits, so a step this small leaves no error worth having. */
const SETTLED = 1e-7;

/** The least, the greatest and the mean x of some counts. */
function spanOf(x: ArrayLike<number>, countAt: (level: number) => number) {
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
function newtonAt({ x, trials, hits }: Levels, origin: number, a: number, b: number) {
  let [byA, byB, aa, ab, bb] = [0, 0, 0, 0, 0];
  for (let i = 0; i < x.length; i++) {
    if (trials[i] === 0) continue;
    const [offset, misses] = [x[i] - origin, trials[i] - hits[i]];
    const z = a + b * offset;
    const [below, above] = normalHazards(z);
    const slope = hits[i] * below - misses * above;
    const curvature = hits[i] * below * (below + z) + misses * above * (above - z);
    byA += slope;
    byB += slope * offset;
    aa += curvature;
    ab += curvature * offset;
    bb += curvature * square(offset);
  }
  const determinant = aa * bb - ab * ab;
  return { byA, byB, stepA: (bb * byA - ab * byB) / determinant, stepB: (aa * byB - ab * byA) / determinant };
}

export function fitProbit(levels: Levels, start?: Probit): Probit | NoProbit {
  const { x, trials, hits } = levels;
  const [hit, missed] = [spanOf(x, (i) => hits[i]), spanOf(x, (i) => trials[i] - hits[i])];
  if (hit.count === 0) return { trouble: "none" };
  if (missed.count === 0) return { trouble: "all" };
  const width = Math.max(hit.high, missed.high) - Math.min(hit.low, missed.low);
  if (width === 0) return { trouble: "one level" };
  if (missed.high <= hit.low) return { trouble: "split", last: missed.high, first: hit.low };
  // The likelihood is concave, and where the curve is flat it grows with the slope only if the hits lie higher.
  if (hit.mean - missed.mean <= 1e-12 * width) return { trouble: "falling" };

  const origin = (hit.low + missed.high) / 2;
  let [a, b] = start ? [(origin - start.centre) / start.spread, 1 / start.spread] : [0, 1 / width];
  let here = newtonAt(levels, origin, a, b);
  for (let step = 0; step < MOST_STEPS; step++) {
    const { stepA, stepB } = here;
    if (Math.abs(stepA) + Math.abs(stepB / b) < SETTLED)
      return { centre: origin - (a + stepA) / (b + stepB), spread: 1 / (b + stepB) };
    const rise = here.byA * stepA + here.byB * stepB;
    if (!(rise > 0)) break;
    // A step that overshoots the crest by much is halved.
    for (let share = 1; ; share /= 2) {
      here = newtonAt(levels, origin, a + share * stepA, b + share * stepB);
      if (here.byA * stepA + here.byB * stepB < -rise / 2 && share > 1e-9) continue;
      [a, b] = [a + share * stepA, b + share * stepB];
      break;
    }
  }
  return { trouble: "unsettled" };
}
