// Nonlinear least squares by the Levenberg–Marquardt method, scaled by the Jacobian's columns (Moré 1978). The caller
// evaluates the model, so that each evaluation may be a pass over rows that are not in memory.

import { square } from "../common/numbers.ts";
import { dot, rFactor, SingularFit, solveFromRFactor, transposed } from "./least-squares.ts";

/**
 * `undefined`: the model has no value at the start. `singular`: the data do not determine a coefficient.
 * `diverged`: a coefficient grows without end. `faded`: the best fit is where one has no effect, as h in √(r² + h²) at 0.
 */
export type FitFailure =
  | { readonly failure: "undefined" | "not converged" }
  | { readonly failure: "singular" | "diverged" | "faded"; readonly term: number };

/** The model at some coefficients. */
export interface Evaluation {
  /** The sum of squares, or any other measure of misfit that falls with it. */
  readonly misfit: number;
  /** The R factor of [J r]: the Jacobian, and the residuals. */
  readonly triangle: readonly number[][];
  /** A sum of squares this small is rounding error. */
  readonly roundoff: number;
}

type Point = Evaluation & { readonly at: readonly number[] };

/** The state of a search, as plain JSON. */
export interface Search {
  /** The coefficients to evaluate next. */
  readonly trial: readonly number[];
  readonly best?: Point;
  readonly scales: readonly number[];
  readonly damping: number;
  readonly evaluations: number;
  /** Set if `trial` is the solution, and is evaluated only so that the caller has its sums. */
  readonly isLast?: boolean;
  /** A long first step can land where a coefficient has lost its effect. So a fit that fails is tried with short ones. */
  readonly firstFailure?: FitFailure;
}

export interface SearchSettings {
  readonly start: readonly number[];
  /** For each of the two tries. */
  readonly mostEvaluations: number;
}

/** In a fit that fails, a coefficient has diverged if it is above this factor times max(|start|, 1). */
const DIVERGENCE_FACTOR = 1000;
/** A coefficient has faded if its slopes have fallen to this fraction of their largest in the search. */
const FADED = 0.02;
const DAMPING = { first: 1e-3, factor: 10, min: 1e-12, max: 1e12 };
/** In the second try, as a fraction of max(|coefficient|, 1). */
const SHORT_STEP = 0.5;
/**
 * Converged when a Gauss–Newton step would remove less than this fraction of the sum of squares: at once, after one
 * step that gained nothing, or when the search can go no further.
 */
const TOLERANCE = { target: 1e-14, stalled: 1e-11, accepted: 1e-8 };

export const searchFrom = (start: readonly number[], firstFailure?: FitFailure): Search => ({
  trial: start,
  scales: start.map(() => 0),
  damping: DAMPING.first,
  evaluations: 0,
  firstFailure,
});

/** Solves the damped problem: the R factor of [J r], with one penalty row for each coefficient. */
function dampedStep(triangle: readonly number[][], penalties: readonly number[]): readonly number[] {
  const columns = triangle.map((_, column) => [
    ...triangle.map((row) => row[column]),
    ...penalties.map((penalty, term) => (term === column ? penalty : 0)),
  ]);
  return solveFromRFactor(rFactor(columns)).coefficients;
}

const residualsOf = ({ triangle }: Evaluation): number[] => triangle.map((row) => row[row.length - 1]);

function isWithin(evaluation: Evaluation, fraction: number): boolean {
  const residuals = residualsOf(evaluation);
  const projection = residuals.slice(0, -1);
  return dot(projection, projection) <= fraction * dot(residuals, residuals) + evaluation.roundoff;
}

/** The damping falls after a step that gained what the linearised model promised, and rises if it gained little (Nielsen 1999). */
function factorAfterGain(before: Point, after: Point): number {
  const along = [...before.at.map((value, term) => value - after.at[term]), 1];
  const left = before.triangle.map((row) => dot(row, along));
  const residuals = residualsOf(before);
  const promised = 1 - dot(left, left) / dot(residuals, residuals);
  const gain = promised > 0 ? (1 - after.misfit / before.misfit) / promised : 1;
  return Math.max(1 / DAMPING.factor, 1 - square(2 * gain - 1) * (2 * gain - 1));
}

/** It throws SingularFit. */
function stepFrom(search: Search, evaluation: Evaluation | undefined, most: number): Search | FitFailure | "converged" {
  const isBetter = evaluation !== undefined && evaluation.misfit < (search.best?.misfit ?? Infinity);
  const best = isBetter ? { ...evaluation, at: search.trial } : search.best;
  if (!best) return { failure: "undefined" };
  const endAtBest = (): Search | "converged" => {
    solveFromRFactor(best.triangle);
    return isBetter ? "converged" : { ...search, trial: best.at, isLast: true };
  };
  if (isWithin(best, isBetter ? TOLERANCE.target : TOLERANCE.stalled)) return endAtBest();
  const slopes = transposed(best.triangle);
  const scales = search.scales.map((scale, term) => Math.max(scale, Math.sqrt(dot(slopes[term], slopes[term]))));
  const shares = scales.map((scale, term) => Math.sqrt(dot(slopes[term], slopes[term])) / scale);
  const faded = shares.findIndex((share) => share < FADED);
  const failure: FitFailure = faded < 0 ? { failure: "not converged" } : { failure: "faded", term: faded };
  const hasStalled = isBetter && search.best && best.misfit > (1 - TOLERANCE.stalled) * search.best.misfit;
  if (search.evaluations >= most) return isWithin(best, TOLERANCE.accepted) ? endAtBest() : failure;
  if (hasStalled && faded >= 0 && !isWithin(best, TOLERANCE.accepted)) return failure;
  const factor = !search.best ? 1 : isBetter ? factorAfterGain(search.best, best) : DAMPING.factor;
  const longest = search.firstFailure ? SHORT_STEP : Infinity;
  for (
    let damping = Math.max(DAMPING.min, search.damping * factor);
    damping <= DAMPING.max;
    damping *= DAMPING.factor
  ) {
    const step = dampedStep(
      best.triangle,
      scales.map((scale) => (scale || 1) * Math.sqrt(damping)),
    );
    if (step.some((change, term) => Math.abs(change) > longest * Math.max(Math.abs(best.at[term]), 1))) continue;
    const trial = best.at.map((value, term) => value + step[term]);
    return { ...search, trial, best, scales, damping, evaluations: search.evaluations + 1 };
  }
  // A singular Jacobian is the more exact diagnosis, so this comes first.
  const ending = endAtBest();
  return isWithin(best, TOLERANCE.accepted) ? ending : failure;
}

/** What follows the evaluation of `search.trial`, which is undefined if the model has no value there. */
export function nextInSearch(
  search: Search,
  evaluation: Evaluation | undefined,
  { start, mostEvaluations }: SearchSettings,
): Search | FitFailure | "converged" {
  if (search.isLast) return "converged";
  let next: Search | FitFailure | "converged";
  try {
    next = stepFrom(search, evaluation, mostEvaluations);
  } catch (error) {
    if (!(error instanceof SingularFit)) throw error;
    next = { failure: "singular", term: error.term };
  }
  if (next === "converged" || !("failure" in next) || next.failure === "undefined") return next;
  if (search.firstFailure) return search.firstFailure;
  const growths = (search.best?.at ?? start).map((value, term) => Math.abs(value) / Math.max(Math.abs(start[term]), 1));
  const most = Math.max(...growths);
  return searchFrom(start, most > DIVERGENCE_FACTOR ? { failure: "diverged", term: growths.indexOf(most) } : next);
}

/** The model's value at each row. */
type Model = (coefficients: readonly number[]) => number[];

/** About the cube root of the machine's precision, which suits central differences. */
const DIFFERENCE_STEP = 6e-6;

/** A column of derivatives for each coefficient. */
export function jacobianAt(model: Model, at: readonly number[], start: readonly number[]): number[][] {
  return at.map((value, term) => {
    const step = DIFFERENCE_STEP * Math.max(Math.abs(value), 1e-3 * Math.abs(start[term]) || 1e-3);
    const [above, below] = [step, -step].map((change) => model(at.with(term, value + change)));
    return above.map((each, row) => (each - below[row]) / (2 * step));
  });
}

/** For rows that are in memory, where an evaluation costs little. */
export const MOST_EVALUATIONS = 600;

/** `squares` is the sum of the observed values' squares. */
export const roundoffOf = (squares: number): number => 1e-26 * squares;

/** The whole search, for rows that are in memory. */
export function nonlinearFit(
  model: Model,
  observed: readonly number[],
  start: readonly number[],
): { coefficients: readonly number[]; residualSquares: number } | FitFailure {
  const roundoff = roundoffOf(dot(observed, observed));
  for (let search = searchFrom(start); ; ) {
    const residuals = model(search.trial).map((value, row) => observed[row] - value);
    const [misfit, triangle] = [
      dot(residuals, residuals),
      rFactor([...jacobianAt(model, search.trial, start), residuals]),
    ];
    const evaluation = triangle.flat().every(Number.isFinite) ? { misfit, triangle, roundoff } : undefined;
    const next = nextInSearch(search, evaluation, { start, mostEvaluations: MOST_EVALUATIONS });
    if (next === "converged") return { coefficients: search.trial, residualSquares: misfit };
    if ("failure" in next) return next;
    search = next;
  }
}
