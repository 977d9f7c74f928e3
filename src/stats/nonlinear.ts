// Least squares by Levenberg and Marquardt, with each coefficient scaled by its column of the Jacobian (Moré, 1978).

import { dot, SingularFit, type Solution, solveTriangle, triangleOf } from "./least-squares.ts";

export type Model = (coefficients: readonly number[]) => number[];

/**
 * `undefined` is a model without a value, `singular` a coefficient that the rows cannot tell, `runaway` one that grows
 * without end, and `adrift` no minimum for any other cause.
 */
export type Trouble =
  { readonly trouble: "undefined" | "adrift" } | { readonly trouble: "singular" | "runaway"; readonly term: number };

/** A fit that fails with a coefficient at this many times its start, or 1 if that is more, has run away. */
const RUNAWAY = 1000;
const MOST_STEPS = 300;
const DAMPING = { first: 1e-3, factor: 10, least: 1e-12, most: 1e12 };
/** About the cube root of the machine's precision, which suits central differences. */
const NUDGE = 6e-6;
/** At a minimum, an undamped step would gain less than this share of the misfit. */
const OFFSET = { sought: 1e-14, accepted: 1e-8 };

function jacobianAt(model: Model, at: readonly number[], start: readonly number[]): number[][] {
  return at.map((value, term) => {
    const step = NUDGE * Math.max(Math.abs(value), 1e-3 * Math.abs(start[term]) || 1e-3);
    const [above, below] = [step, -step].map((change) => model(at.with(term, value + change)));
    return above.map((each, row) => (each - below[row]) / (2 * step));
  });
}

/** The step from the triangle of [J r], with a further row for each coefficient that holds it back. */
function dampedStep(triangle: readonly number[][], holds: readonly number[]): readonly number[] {
  const columns = triangle.map((_, column) => [
    ...triangle.map((row) => row[column]),
    ...holds.map((hold, term) => (term === column ? hold : 0)),
  ]);
  return solveTriangle(triangleOf(columns)).coefficients;
}

/** No step changes a coefficient by more than `stride` times its size. */
function descend(
  model: Model,
  observed: readonly number[],
  start: readonly number[],
  stride: number,
): Solution | Trouble {
  const residualsAt = (at: readonly number[]): number[] => model(at).map((value, row) => observed[row] - value);
  // A misfit this small is rounding, and the model is exact.
  const exact = 1e-26 * dot(observed, observed);
  let [at, damping] = [start, DAMPING.first];
  let scales = start.map(() => 0);
  const failure = (otherwise: Trouble): Trouble => {
    const growths = at.map((value, term) => Math.abs(value) / Math.max(Math.abs(start[term]), 1));
    const most = Math.max(...growths);
    return most > RUNAWAY ? { trouble: "runaway", term: growths.indexOf(most) } : otherwise;
  };
  try {
    let residuals = residualsAt(start);
    if (!residuals.every(Number.isFinite)) return { trouble: "undefined" };
    for (let steps = 0; steps < MOST_STEPS; steps++) {
      const [jacobian, misfit] = [jacobianAt(model, at, start), dot(residuals, residuals)];
      if (!jacobian.every((column) => column.every(Number.isFinite))) return failure({ trouble: "adrift" });
      const triangle = triangleOf([...jacobian, residuals]);
      const reachable = triangle.slice(0, -1).map((row) => row[start.length]);
      const isWithin = (share: number): boolean => dot(reachable, reachable) <= share * misfit + exact;
      const found = (): Solution => ({ ...solveTriangle(triangle), coefficients: at, residualSquares: misfit });
      if (isWithin(OFFSET.sought)) return found();

      scales = scales.map((scale, term) => Math.max(scale, Math.sqrt(dot(jacobian[term], jacobian[term]))));
      for (; damping <= DAMPING.most; damping *= DAMPING.factor) {
        const step = dampedStep(
          triangle,
          scales.map((scale) => (scale || 1) * Math.sqrt(damping)),
        );
        if (step.some((change, term) => Math.abs(change) > stride * Math.max(Math.abs(at[term]), 1))) continue;
        const next = at.map((value, term) => value + step[term]);
        const left = residualsAt(next);
        if (!(dot(left, left) < misfit)) continue;
        [at, residuals] = [next, left];
        break;
      }
      if (damping > DAMPING.most) {
        const solution = found();
        return isWithin(OFFSET.accepted) ? solution : failure({ trouble: "adrift" });
      }
      damping = Math.max(DAMPING.least, damping / DAMPING.factor);
    }
    return failure({ trouble: "adrift" });
  } catch (error) {
    if (error instanceof SingularFit) return failure({ trouble: "singular", term: error.term });
    throw error;
  }
}

/** A long first step can land where a coefficient has lost its effect, so a fit that fails is tried with short ones. */
export function nonlinearFit(model: Model, observed: readonly number[], start: readonly number[]): Solution | Trouble {
  const bold = descend(model, observed, start, Infinity);
  if (!("trouble" in bold)) return bold;
  const cautious = descend(model, observed, start, 0.5);
  return "trouble" in cautious ? bold : cautious;
}
