// The yardstick: constant ductility on the plain scalar solver at T/100, with a shared 5% scan, bisection to 0.1%,
// and each history stopped once it passes its target. It runs as a plugin, in the same engine as the kernel.

import { byTimeline } from "../src/analyses/oscillator/cases.ts";
import { constantDuctility, outcomeAt } from "../src/analyses/oscillator/constant-ductility.ts";
import { groupBy } from "../src/common/collections.ts";
import { type Oscillator, stiffnessOf, type Timeline } from "../src/dynamics/sdof/oscillator.ts";
import { peakDisplacement, plainSolver } from "../src/dynamics/sdof/plain-solver.ts";
import type { Root, Target } from "../src/dynamics/search/targets.ts";
import { DUCTILITY_TOLERANCE } from "../src/dynamics/search/tuning.ts";
import { solveRoots } from "../src/dynamics/search/verified-roots.ts";

const SCAN_RATIO = 0.95;

function roots(oscillator: Oscillator, targets: readonly Target[], timeline: Timeline): Root[] {
  const stiffness = stiffnessOf(oscillator.period);
  const ductilityAt = (yieldForce: number, target: number): number =>
    (peakDisplacement(
      { oscillator, yieldForce },
      timeline,
      (target * (1 + 2 * DUCTILITY_TOLERANCE) * yieldForce) / stiffness,
    ) *
      stiffness) /
    yieldForce;
  // A bilinear or peak-oriented spring that never yields is elastic, and keeps the solver's calls monomorphic.
  const elasticForce = peakDisplacement({ oscillator, yieldForce: 1e9 }, timeline) * stiffness;
  const largest = Math.max(...targets.map(({ ductility }) => ductility));
  const scan = [{ yieldForce: elasticForce, ductility: 1 }];
  while (scan[scan.length - 1].ductility < largest) {
    const yieldForce = scan[scan.length - 1].yieldForce * SCAN_RATIO;
    scan.push({ yieldForce, ductility: ductilityAt(yieldForce, largest) });
  }
  return targets.map((each) => {
    const target = each.ductility;
    const first = scan.findIndex((sample) => sample.ductility >= target);
    let [found, strong] = [scan[first], scan[Math.max(0, first - 1)].yieldForce];
    const meets = (ductility: number): boolean => Math.abs(ductility / target - 1) <= DUCTILITY_TOLERANCE;
    while (!meets(found.ductility) && strong / found.yieldForce > 1 + DUCTILITY_TOLERANCE) {
      const yieldForce = (strong + found.yieldForce) / 2;
      const ductility = ductilityAt(yieldForce, target);
      if (ductility >= target || meets(ductility)) found = { yieldForce, ductility };
      else strong = yieldForce;
    }
    return { target: each, elasticForce, found };
  });
}

const baseline: typeof constantDuctility = {
  ...constantDuctility,
  name: "baseline",
  solve: (cases, motion) =>
    byTimeline(cases, motion, (members, timeline) => {
      const targets = members.map(({ oscillator, parameters }) => ({ oscillator, ductility: parameters.ductility }));
      const found = [...groupBy(targets, ({ oscillator }) => oscillator)].flatMap((group) => roots(...group, timeline));
      return solveRoots(plainSolver(timeline), found).map((root, i) => outcomeAt(root, members[i].parameters));
    }),
};

export default baseline;
