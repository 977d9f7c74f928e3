// Verifies the guided search's roots with whole histories, and repeats the search where that fails.

import { mapPartitioned } from "../../common/collections.ts";
import { CoarseSolver } from "../fast/coarse/coarse-solver.ts";
import { ExactSolver } from "../fast/exact-solver.ts";
import {
  extendUntilSettled,
  maxSeconds,
  needsMoreTime,
  peakDuctility,
  peakIsSettled,
  type SettlingTest,
  solveTrials,
  withMoreTime,
} from "../sdof/free-vibration.ts";
import { type Oscillator, ratchets, type Solver, type Timeline } from "../sdof/oscillator.ts";
import { guidedRoots } from "./guided-search.ts";
import { jumpsPast, type Root, type SolvedRoot, type Target } from "./targets.ts";
import { VERIFICATION } from "./tuning.ts";

const targetsOf = (roots: readonly Root[]): Target[] => roots.map(({ target }) => target);

export function solveRoots(solver: Solver, roots: readonly Root[]): SolvedRoot[] {
  const trials = roots.map(({ target, found, elasticForce }) => ({
    oscillator: target.oscillator,
    yieldForce: found?.yieldForce ?? elasticForce,
  }));
  return solveTrials(solver, trials).map(({ trial, response }, i) => {
    const { target, found, elasticForce } = roots[i];
    return { trial, response, target, found, elasticForce, aboveJump: undefined };
  });
}

/** Whether a whole history shows a later peak that the search missed by stopping early. */
function stoppedTooSoon(root: SolvedRoot): boolean {
  const { found, target, aboveJump } = root;
  if (aboveJump && peakDuctility(aboveJump) >= target.ductility) return true;
  return found !== undefined && peakDuctility(root) > found.ductility * (1 + 1e-9);
}

/** Searches with early termination, and again without it for each root that fails verification. */
export function verifiedRoots(timeline: Timeline, targets: readonly Target[], earlyStop = true): SolvedRoot[] {
  const solver = new ExactSolver(timeline);
  const roots = solveRoots(solver, guidedRoots(solver, new CoarseSolver(timeline, { earlyStop }), targets));
  const jumps = roots.filter(({ found, target }) => found && jumpsPast(found.ductility, target.ductility));
  const stronger = jumps.map(({ trial }) => ({ ...trial, yieldForce: VERIFICATION.aboveJump * trial.yieldForce }));
  for (const [i, history] of solveTrials(solver, stronger).entries()) jumps[i].aboveJump = history;
  if (!earlyStop) return roots;
  const searchAgain = (failed: SolvedRoot[]): SolvedRoot[] => verifiedRoots(timeline, targetsOf(failed), false);
  return mapPartitioned(roots, stoppedTooSoon, searchAgain, (passed) => passed);
}

export const rootMayMove = (root: SolvedRoot): boolean =>
  !peakIsSettled(root) || (root.aboveJump !== undefined && !peakIsSettled(root.aboveJump));

/** The least free vibration for a search, s. A ratcheting spring drifts until its vibration has died down. */
export function ratchetingSeconds(oscillator: Oscillator): number {
  if (!ratchets(oscillator)) return 0;
  return Math.min((VERIFICATION.decayPeriods * oscillator.period) / oscillator.damping, maxSeconds(oscillator));
}

/** Repeats the search with longer free vibration until that cannot move the root. */
export function settledRoots(timeline: Timeline, targets: readonly Target[], settled: SettlingTest): SolvedRoot[] {
  const searchLonger = (group: Target[]): SolvedRoot[] => settledRoots(withMoreTime(timeline), group, settled);
  const isTooShort = ({ oscillator }: Target): boolean => timeline.freeVibration < ratchetingSeconds(oscillator);
  return mapPartitioned(targets, isTooShort, searchLonger, (group) =>
    mapPartitioned(
      verifiedRoots(timeline, group),
      (root) => needsMoreTime(root, timeline, () => !rootMayMove(root)),
      (moving) => searchLonger(targetsOf(moving)),
      (final) => extendUntilSettled(final, timeline, settled),
    ),
  );
}
