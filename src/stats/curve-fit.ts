import { leastSquares, SingularFit } from "./least-squares.ts";
import { momentsOf } from "./moments.ts";

/** Gauss–Newton with step halving, for a few parameters of about unit size. Undefined if they cannot be told apart. */
export function fitCurve(
  model: (parameters: readonly number[]) => number[],
  observed: readonly number[],
  start: readonly number[],
): { parameters: readonly number[]; r2: number } | undefined {
  const misfit = (parameters: readonly number[]): number =>
    model(parameters).reduce((total, value, i) => total + (observed[i] - value) * (observed[i] - value), 0);
  let [parameters, least] = [start, Number.NaN];
  try {
    least = misfit(start);
    for (let iteration = 0, gained = true; iteration < 100 && gained; iteration++) {
      const [from, values] = [parameters, model(parameters)];
      const nudged = from.map((_, j) => model(from.map((value, k) => value + (j === k ? 1e-7 : 0))));
      const { coefficients } = leastSquares(
        values.map((value, i) => nudged.map((each) => (each[i] - value) / 1e-7)),
        values.map((value, i) => observed[i] - value),
      );
      gained = false;
      for (let share = 1; share > 1e-4 && !gained; share /= 2) {
        const next = from.map((value, j) => value + share * coefficients[j]);
        gained = misfit(next) < least * (1 - 1e-10);
        if (gained) [parameters, least] = [next, misfit(next)];
      }
    }
  } catch (error) {
    if (error instanceof SingularFit) return undefined;
    throw error;
  }
  return { parameters, r2: 1 - least / momentsOf(observed).squares };
}
