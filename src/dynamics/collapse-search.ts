// The largest strength at which an oscillator collapses. A stronger record may spare what a weaker one topples, so
// the scan is gone over again, more finely, wherever the oscillator came near to it.

import { power } from "../common/numbers.ts";
import { collapseDuctility } from "./hysteresis/rules.ts";
import type { Oscillator, Solver } from "./oscillator.ts";
import { firstReaching, type Root, type Sample, type Search, scansOf, together } from "./strength-search.ts";

/** A step of the scan is cut into this many, if it is among the last or either end has this share of the largest ductility. */
const CLOSER = { parts: 5, last: 4, share: 0.5 };
const WIDTH = 2e-4;

const between = (strong: Sample, weak: Sample, share: number): number =>
  strong.yieldForce * power(weak.yieldForce / strong.yieldForce, share);

function* firstCollapse(scanned: readonly Sample[]): Search<Sample | undefined> {
  const first = firstReaching(scanned, Infinity);
  if (first <= 0) return scanned[first];
  const near = CLOSER.share * Math.max(...scanned.slice(0, first).map(({ ductility }) => ductility));
  let [strong, weak] = [scanned[first - 1], scanned[first]];
  for (let i = 1; i <= first; i++) {
    const [from, to] = [scanned[i - 1], scanned[i]];
    if (i <= first - CLOSER.last && Math.max(from.ductility, to.ductility) < near) continue;
    const within = yield Array.from({ length: CLOSER.parts - 1 }, (_, k) => between(from, to, (k + 1) / CLOSER.parts));
    const closer = [from, ...within, to];
    const found = firstReaching(closer, Infinity);
    if (found < 0) continue;
    [strong, weak] = [closer[found - 1], closer[found]];
    break;
  }
  while (strong.yieldForce > (1 + WIDTH) * weak.yieldForce) {
    const [middle] = yield [between(strong, weak, 0.5)];
    if (middle.ductility === Infinity) weak = middle;
    else strong = middle;
  }
  return weak;
}

/** Each must be able to collapse. */
export function collapseStrengths(solver: Solver, oscillators: readonly Oscillator[]): Root[] {
  // No survivor reaches its ductility of collapse, so that serves the scan as a target.
  const targets = oscillators.map((each) => collapseDuctility(each, each.stabilityCoefficient) * (1 + 1e-9));
  const { elasticForces, scans } = scansOf(solver, oscillators, targets);
  return together(solver, oscillators, scans.map(firstCollapse)).map((found, i) => ({
    elasticForce: elasticForces[i],
    found,
  }));
}
