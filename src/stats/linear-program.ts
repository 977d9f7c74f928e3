// A linear program of few variables and many constraints, by the dual simplex method.

import { addMultiple } from "./co-moments.ts";
import { dot } from "./least-squares.ts";

/** row · x ≥ least. */
export interface Constraint {
  readonly row: readonly number[];
  readonly least: number;
}

export interface Optimum {
  readonly x: number[];
  /** False if a constraint that holds the optimum has no price. Other points may then be as good. */
  readonly isUnique: boolean;
}

/** For variables and rows that are scaled to about 1. */
const NEGLIGIBLE = 1e-10;
const MOST_PIVOTS = 2000;

/**
 * Minimises cost · x. Each variable lies between its `bounds`, of which the cheaper must be finite. A constraint may be
 * missed by `tolerance`. Undefined if there is no solution.
 */
export function minimize(
  cost: readonly number[],
  bounds: readonly (readonly [number, number])[],
  given: readonly Constraint[],
  tolerance: number,
): Optimum | undefined {
  const along = (axis: number, sign: number): number[] => cost.map((_, i) => (i === axis ? sign : 0));
  const limits = bounds.map(([low, high], i) => [
    { row: along(i, 1), least: low },
    { row: along(i, -1), least: -high },
  ]);
  const constraints = [...limits.flat(), ...given];
  // The basis holds the constraints that meet at x. Moving along an edge loosens one of them alone.
  const basis = limits.map((pair, i) => pair[Number(cost[i] < 0)]) as Constraint[];
  const edges = basis.map(({ row }) => row.slice());
  for (let pivot = 0; pivot < MOST_PIVOTS; pivot++) {
    const x = cost.map(() => 0);
    for (const [k, edge] of edges.entries()) addMultiple(x, edge, basis[k].least);
    const prices = edges.map((edge) => dot(cost, edge));
    let [entering, shortfall]: [Constraint | undefined, number] = [undefined, tolerance];
    for (const each of constraints) {
      const missed = each.least - dot(each.row, x);
      if (missed > shortfall && !basis.includes(each)) [entering, shortfall] = [each, missed];
    }
    if (!entering) return { x, isUnique: prices.every((price) => price > NEGLIGIBLE) };

    const gains = edges.map((edge) => dot(entering.row, edge));
    const ratios = gains.map((gain, k) => (gain > NEGLIGIBLE ? Math.max(0, prices[k]) / gain : Infinity));
    const leaving = ratios.indexOf(Math.min(...ratios));
    if (ratios[leaving] === Infinity) return undefined;
    basis[leaving] = entering;
    edges[leaving] = edges[leaving].map((value) => value / gains[leaving]);
    for (const [k, edge] of edges.entries()) if (k !== leaving) addMultiple(edge, edges[leaving], -gains[k]);
  }
  return undefined;
}
