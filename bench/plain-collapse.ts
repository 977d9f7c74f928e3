// The yardstick for collapse: the plain solver, with a 5% scan that is gone over again in steps of 1% wherever the
// oscillator came near to collapse, and then bisection to 0.02%. That takes fewer histories than a survey would.

import { power } from "../src/common/numbers.ts";
import { ductilityOf, type Oscillator, type Timeline } from "../src/dynamics/oscillator.ts";
import { peakDisplacement, plainSolver } from "../src/dynamics/plain-solver.ts";
import { startsOf } from "../src/dynamics/search/strength-search.ts";

const RATIO = 0.95;
/** A step is cut into this many, if it is among the last or either end has this share of the largest ductility. */
const CLOSER = { parts: 5, last: 4, share: 0.5 };

/** The largest strength at which it collapses. */
export function plainCollapse(oscillator: Oscillator, timeline: Timeline): number {
  const [start] = startsOf(plainSolver(timeline), [oscillator]).starts;
  const strengthAt = (steps: number): number => start * power(RATIO, steps);
  const ductilityAt = (steps: number): number => {
    const trial = { oscillator, yieldForce: strengthAt(steps) };
    return ductilityOf(trial, peakDisplacement(trial, timeline));
  };
  const scan = [1];
  while (scan.at(-1) !== Infinity) scan.push(ductilityAt(scan.length));
  const last = scan.length - 1;
  const near = CLOSER.share * Math.max(...scan.slice(0, last));
  let weak = last;
  for (let i = 1; i <= last && weak === last; i++) {
    if (i <= last - CLOSER.last && Math.max(scan[i - 1], scan[i]) < near) continue;
    for (let k = 1; k < CLOSER.parts && weak === last; k++)
      if (ductilityAt(i - 1 + k / CLOSER.parts) === Infinity) weak = i - 1 + k / CLOSER.parts;
  }
  for (let strong = weak - 1 / CLOSER.parts; strengthAt(strong) > 1.0002 * strengthAt(weak); ) {
    const middle = (strong + weak) / 2;
    if (ductilityAt(middle) === Infinity) weak = middle;
    else strong = middle;
  }
  return strengthAt(weak);
}
