// Nonlinear least squares by the Levenberg–Marquardt method, scaled by the Jacobian's columns (Moré 1978).

import { dot, rFactor, SingularFit, type Solution, solveFromRFactor } from "./least-squares.ts";

type Model = (coefficients: readonly number[]) => number[];

/**
 * `undefined`: the model has no value at the start. `singular`: the data do not determine a coefficient.
 * `runaway`: a coefficient diverges. `adrift`: it does not converge for another reason.
 */
export type FitFailure =
  | { readonly failure: "undefined" | "not converged" }
  | { readonly failure: "singular" | "diverged"; readonly term: number };

/** In a fit that fails, a coefficient has diverged if it is above this factor times max(|start|, 1). */
const DIVERGENCE_FACTOR = 1000;
const MAX_ITERATIONS = 300;
const DAMPING = { first: 1e-3, factor: 10, min: 1e-12, max: 1e12 };
/** About the cube root of the machine's precision, which suits central differences. */
const DIFFERENCE_STEP = 6e-6;
/** Converged when a Gauss–Newton step would remove less than this fraction of the sum of squares. */
const TOLERANCE = { target: 1e-14, accepted: 1e-8 };

function jacobianAt(model: Model, at: readonly number[], start: readonly number[]): number[][] {
  return at.map((value, term) => {
    const step = DIFFERENCE_STEP * Math.max(Math.abs(value), 1e-3 * Math.abs(start[term]) || 1e-3);
    const [above, below] = [step, -step].map((change) => model(at.with(term, value + change)));
    return above.map((each, row) => (each - below[row]) / (2 * step));
  });
}

/** Solves the damped problem: the R factor of [J r], with one penalty row for each coefficient. */
function dampedStep(triangle: readonly number[][], penalties: readonly number[]): readonly number[] {
  const columns = triangle.map((_, column) => [
    ...triangle.map((row) => row[column]),
    ...penalties.map((penalty, term) => (term === column ? penalty : 0)),
  ]);
  return solveFromRFactor(rFactor(columns)).coefficients;
}

function levenbergMarquardt(
  model: Model,
  observed: readonly number[],
  start: readonly number[],
  maxRelativeStep: number,
): Solution | FitFailure {
  const residualsAt = (at: readonly number[]): number[] => model(at).map((value, row) => observed[row] - value);
  // A sum of squares this small is rounding error: the model fits exactly.
  const roundoff = 1e-26 * dot(observed, observed);
  let [at, damping] = [start, DAMPING.first];
  let scales = start.map(() => 0);
  const failure = (otherwise: FitFailure): FitFailure => {
    const growths = at.map((value, term) => Math.abs(value) / Math.max(Math.abs(start[term]), 1));
    const max = Math.max(...growths);
    return max > DIVERGENCE_FACTOR ? { failure: "diverged", term: growths.indexOf(max) } : otherwise;
  };
  try {
    let residuals = residualsAt(start);
    if (!residuals.every(Number.isFinite)) return { failure: "undefined" };
    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      const [jacobian, squares] = [jacobianAt(model, at, start), dot(residuals, residuals)];
      if (!jacobian.every((column) => column.every(Number.isFinite))) return failure({ failure: "not converged" });
      const triangle = rFactor([...jacobian, residuals]);
      const projection = triangle.slice(0, -1).map((row) => row[start.length]);
      const isWithin = (fraction: number): boolean => dot(projection, projection) <= fraction * squares + roundoff;
      const solution = (): Solution => ({ ...solveFromRFactor(triangle), coefficients: at, residualSquares: squares });
      if (isWithin(TOLERANCE.target)) return solution();

      scales = scales.map((scale, term) => Math.max(scale, Math.sqrt(dot(jacobian[term], jacobian[term]))));
      for (; damping <= DAMPING.max; damping *= DAMPING.factor) {
        const step = dampedStep(
          triangle,
          scales.map((scale) => (scale || 1) * Math.sqrt(damping)),
        );
        if (step.some((change, term) => Math.abs(change) > maxRelativeStep * Math.max(Math.abs(at[term]), 1))) continue;
        const next = at.map((value, term) => value + step[term]);
        const nextResiduals = residualsAt(next);
        if (!(dot(nextResiduals, nextResiduals) < squares)) continue;
        [at, residuals] = [next, nextResiduals];
        break;
      }
      if (damping > DAMPING.max) {
        // This throws if the Jacobian is singular, which is the more exact diagnosis.
        const last = solution();
        return isWithin(TOLERANCE.accepted) ? last : failure({ failure: "not converged" });
      }
      damping = Math.max(DAMPING.min, damping / DAMPING.factor);
    }
    return failure({ failure: "not converged" });
  } catch (error) {
    if (error instanceof SingularFit) return failure({ failure: "singular", term: error.term });
    throw error;
  }
}

/** A long first step can land where a coefficient has lost its effect, so a fit that fails is tried with short ones. */
export function nonlinearFit(
  model: Model,
  observed: readonly number[],
  start: readonly number[],
): Solution | FitFailure {
  const unlimited = levenbergMarquardt(model, observed, start, Infinity);
  if (!("failure" in unlimited)) return unlimited;
  const limited = levenbergMarquardt(model, observed, start, 0.5);
  return "failure" in limited ? unlimited : limited;
}
