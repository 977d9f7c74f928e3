export interface Moments {
  readonly count: number;
  readonly mean: number;
  /** The sum of squared distances from the mean. */
  readonly squares: number;
  readonly min: number;
  readonly max: number;
}

const NO_MOMENTS: Moments = { count: 0, mean: 0, squares: 0, min: 0, max: 0 };

/** Welford's (1962) one-pass update. */
export function momentsOf(values: readonly number[]): Moments {
  if (values.length === 0) return NO_MOMENTS;
  let count = 0;
  let mean = 0;
  let squares = 0;
  let min = values[0];
  let max = min;
  for (const value of values) {
    const distance = value - mean;
    mean += distance / ++count;
    squares += distance * (value - mean);
    min = Math.min(min, value);
    max = Math.max(max, value);
  }
  return { count, mean, squares, min, max };
}

/** Chan, Golub and LeVeque's (1979) pairwise update. */
export function mergeMoments(a: Moments, b: Moments): Moments {
  if (a.count === 0 || b.count === 0) return a.count === 0 ? b : a;
  const count = a.count + b.count;
  const distance = b.mean - a.mean;
  return {
    count,
    mean: a.mean + (distance * b.count) / count,
    squares: a.squares + b.squares + (distance * distance * a.count * b.count) / count,
    min: Math.min(a.min, b.min),
    max: Math.max(a.max, b.max),
  };
}

/** With n − 1. NaN for fewer than two values. */
export const standardDeviation = ({ count, squares }: Moments): number =>
  count > 1 ? Math.sqrt(squares / (count - 1)) : Number.NaN;
