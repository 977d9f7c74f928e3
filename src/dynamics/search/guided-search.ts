// The guided search: a coarse curve shows where the root may be, and exact trials decide.
// All targets advance together, so that each solver gets many histories at once.

import { groupBy } from "../../common/collections.ts";
import type { CoarseSolver } from "../fast/coarse/coarse-solver.ts";
import { ductilityOf, type Solver } from "../sdof/oscillator.ts";
import { Bracket } from "./bracket.ts";
import { CoarseCurve } from "./coarse-curve.ts";
import { possibleMissedRoots } from "./missed-roots.ts";
import { elasticStrengths, type Root, type Target } from "./targets.ts";

/** The root of such a target is position 0, and needs no search. */
const isFirstYield = (curve: CoarseCurve, ductility: number): boolean => ductility === 1 && curve.startsAtYield;

function intervalsNear(curve: CoarseCurve, ductilities: readonly number[]): number[] {
  const intervals = new Set<number>();
  for (const ductility of ductilities) {
    const end = curve.firstMajorReaching(ductility);
    if (end > 0) for (let i = curve.firstIntervalNear(ductility); i < end; i++) intervals.add(i);
  }
  return [...intervals];
}

/** Solves each curve's major points, and then the intervals near its ductilities. */
function solveCurves(coarse: CoarseSolver, curves: readonly CoarseCurve[], ductilities: readonly number[][]): void {
  const largest = ductilities.map((each) => each.reduce((a, b) => Math.max(a, b), 0));
  for (;;) {
    const majors = curves.flatMap((curve, i) => (largest[i] > 0 && curve.requestMajors(largest[i])) || []);
    if (majors.length === 0) break;
    coarse.solve(majors);
  }
  const intervals = curves.map((curve, i) => intervalsNear(curve, ductilities[i]));
  const requests = curves.map((curve, i) => curve.requestIntervals(intervals[i]));
  coarse.solve(requests.filter(({ strengths }) => strengths.length > 0));
  for (const [i, curve] of curves.entries()) curve.storeIntervals(intervals[i], requests[i]);
}

/** In each round, every bracket asks for its missed-root checks and its next trial, until none asks for more. */
function findRoots(exact: Solver, brackets: readonly Bracket[]): void {
  while (brackets.length > 0) {
    const asked: { bracket: Bracket; position: number }[] = [];
    brackets = brackets.filter((bracket) => {
      const next = bracket.next();
      const positions = possibleMissedRoots(bracket, next ?? bracket.reaching?.position ?? 0);
      if (next !== undefined) positions.push(next);
      for (const position of positions) asked.push({ bracket, position });
      return positions.length > 0;
    });
    const trials = asked.map(({ bracket, position }) => bracket.curve.trialAt(position));
    const peaks = exact.peaks(trials);
    for (let i = 0; i < asked.length; i++) asked[i].bracket.add(asked[i].position, ductilityOf(trials[i], peaks[i]));
  }
}

/** A target's root never depends on the other targets. */
export function guidedRoots(exact: Solver, coarse: CoarseSolver, targets: readonly Target[]): Root[] {
  const groups = groupBy(targets, ({ oscillator }) => oscillator);
  const oscillators = [...groups.keys()];
  const { elasticForces, firstYields } = elasticStrengths(exact, oscillators);
  const curves = oscillators.map((oscillator, i) => new CoarseCurve(coarse, oscillator, firstYields[i]));
  const ductilities = [...groups.values()].map((group, i) =>
    group.map(({ ductility }) => ductility).filter((ductility) => !isFirstYield(curves[i], ductility)),
  );
  solveCurves(coarse, curves, ductilities);

  const indexOf = new Map(oscillators.map((oscillator, i) => [oscillator, i]));
  const searches = targets.map((target) => {
    const index = indexOf.get(target.oscillator) as number;
    const [curve, { ductility }] = [curves[index], target];
    const needsSearch = !isFirstYield(curve, ductility) && curve.firstMajorReaching(ductility) > 0;
    return { target, curve, index, bracket: needsSearch ? new Bracket(curve, ductility) : undefined };
  });
  findRoots(
    exact,
    searches.map(({ bracket }) => bracket).filter((bracket) => bracket !== undefined),
  );
  return searches.map(({ target, curve, index, bracket }) => {
    const root = isFirstYield(curve, target.ductility) ? { position: 0, ductility: 1 } : bracket?.reaching;
    const found = root && { yieldForce: curve.strengthAt(root.position), ductility: root.ductility };
    return { target, elasticForce: elasticForces[index], found };
  });
}
